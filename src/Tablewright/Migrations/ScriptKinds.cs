#if COMPILER
namespace Tablewright.Compiler.Project;
#else
namespace Tablewright.Migrations;
#endif

/// <summary>
/// What the compiler tells the migrator about when a file runs. Both are built from this file. Compiled programs hold these words, so
/// none can change its meaning.
/// </summary>
internal static class ScriptKinds
{
    /// <summary>Again whenever it changes.</summary>
    public const string Repeatable = "repeatable";

    /// <summary>First in every run that applies something.</summary>
    public const string Before = "before";

    /// <summary>Last in every run that applies something.</summary>
    public const string After = "after";

    /// <summary>Only on a new database, in place of the files before it.</summary>
    public const string Checkpoint = "checkpoint";
}
