using System.Data;
using System.Data.Common;
using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>A statement that is ready to be sent. Its placeholders are <c>$1</c>, <c>$2</c> and so on.</summary>
internal readonly record struct RenderedSql(Dialect Dialect, string Text, ParameterNode[] Parameters, bool IsWrite)
{
    /// <summary>The arguments of a compiled query.</summary>
    public object?[]? Arguments { get; init; }

    /// <summary>Its rows hold large values, and can be read without going back.</summary>
    public bool IsSequential { get; init; }

    /// <summary>It is to be planned anew each time.</summary>
    public bool IsUnprepared { get; init; }

    /// <summary>It is the user's own text, and may do anything.</summary>
    public bool IsPlain => Statement is PlainStatement or CheckedStatement { IsOpaque: true };

    public CommandBehavior Behavior => IsSequential ? CommandBehavior.SequentialAccess : CommandBehavior.Default;

    /// <summary>What the renderer noticed, if diagnostics are on.</summary>
    public Observing.QueryNotes? Notes { get; init; }

    /// <summary>What it was rendered from, for a driver that has to run it in several steps.</summary>
    public StatementNode? Statement { get; init; }

    public int ParameterCount => Parameters.Length;

    public DbParameter CreateParameter(int index) => Parameters[index].CreateParameter(Dialect, Arguments);

    public void AddParameters(DbParameterCollection parameters)
    {
        for (var index = 0; index < ParameterCount; index++)
        {
            parameters.Add(CreateParameter(index));
        }
    }

    public SqlText Show()
    {
        var values = new object?[ParameterCount];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = Parameters[index].GetValue(Arguments);
        }

        return new(Text, values);
    }
}
