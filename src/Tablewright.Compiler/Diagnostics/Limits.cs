using System.Runtime.CompilerServices;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Diagnostics;

/// <summary>Bounds that keep any input from hanging or crashing the editor. docs/schemas.md states them.</summary>
internal static class Limits
{
    public const int FileLength = 256 * 1024 * 1024;
    public const int Nesting = 500;
    public const int Columns = 2000;
    public const int DiagnosticsPerFile = 100;

    /// <summary>Statements run and catalog rows read for one top-level statement, such as a DO block.</summary>
    public const int ProceduralSteps = 2_000_000;
    public const int CallDepth = 32;
    public const int ComputedTextLength = 1024 * 1024;

    /// <summary>Guards every recursion: the host may call on a thread with little stack left.</summary>
    public static void EnsureStack(Span at)
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
        catch (InsufficientExecutionStackException)
        {
            throw new SchemaException(SchemaRules.Limit, "This statement nests too deeply to compile. Split it up.", at);
        }
    }

    public static void EnsureColumns(int count, Span at)
    {
        if (count > Columns)
        {
            throw new SchemaException(SchemaRules.Limit, $"A table or query can have at most {Columns} columns.", at);
        }
    }
}
