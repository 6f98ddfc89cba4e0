using System.Data;
using System.Data.Common;
using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>A statement that is ready to be sent. Its placeholders are <c>$1</c>, <c>$2</c> and so on.</summary>
internal readonly record struct RenderedSql(Dialect Dialect, string Text, IReadOnlyList<ParameterNode> Parameters, bool IsWrite)
{
    /// <summary>The arguments of a compiled query.</summary>
    public object?[]? Arguments { get; init; }

    /// <summary>Its rows hold large values, and can be read without going back.</summary>
    public bool IsSequential { get; init; }

    public CommandBehavior Behavior => IsSequential ? CommandBehavior.SequentialAccess : CommandBehavior.Default;

    /// <summary>What the renderer noticed, if diagnostics are on.</summary>
    public Observing.QueryNotes? Notes { get; init; }

    public int ParameterCount => Parameters.Count;

    public DbParameter CreateParameter(int index) => Parameters[index].CreateParameter(Dialect, Arguments);

    public SqlText Show()
    {
        var arguments = Arguments;
        return new(Text, [.. Parameters.Select(parameter => parameter.GetValue(arguments))]);
    }
}
