using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A statement that changes rows. Like a query it may stand in WITH, and its columns are those of RETURNING.</summary>
internal abstract record Write(TableSource Table) : QueryBody
{
    /// <summary>SQLite's way out of a conflict, as in <c>OR IGNORE</c>, in lower case.</summary>
    public string? Resolution { get; init; }

    public IReadOnlyList<SelectItem> Returning { get; init; } = [];
}

/// <summary>A column that is written, with the subscripts and fields after it, if only a part of it is.</summary>
internal sealed record WriteTarget(Name Column, Span? Part);

/// <summary><c>a = 1</c>, or <c>(a, b) = (1, 2)</c>.</summary>
internal sealed record SetClause(IReadOnlyList<WriteTarget> Targets, Expression Value);

/// <summary>The rows that an insert gives to its columns. Without a query they are DEFAULT VALUES.</summary>
internal sealed record NewRows(IReadOnlyList<WriteTarget> Columns, Query? Query)
{
    /// <summary>Whose value an identity does not get: <c>system</c> or <c>user</c>.</summary>
    public string? Overriding { get; init; }
}

internal sealed record Insert(TableSource Table, NewRows Rows, IReadOnlyList<ConflictClause> Conflicts) : Write(Table);

/// <summary>ON CONFLICT, which does nothing if it has no changes.</summary>
internal sealed record ConflictClause(IReadOnlyList<KeyElement> Key, Expression? KeyCondition, Name? Constraint)
{
    public IReadOnlyList<SetClause> Changes { get; init; } = [];

    public Expression? Where { get; init; }
}

internal sealed record Update(TableSource Table, IReadOnlyList<SetClause> Changes, IReadOnlyList<FromItem> From, Expression? Where)
    : Write(Table);

internal sealed record Delete(TableSource Table, IReadOnlyList<FromItem> Using, Expression? Where) : Write(Table);

internal sealed record Merge(TableSource Table, FromItem Source, Expression On, IReadOnlyList<MergeBranch> Branches) : Write(Table);

internal enum MergeCase
{
    Matched,
    OnlyInSource,
    OnlyInTarget,
}

/// <summary>A WHEN clause of MERGE, which does nothing unless it inserts, changes or deletes.</summary>
internal sealed record MergeBranch(MergeCase Case, Expression? Condition)
{
    public NewRows? Rows { get; init; }

    public IReadOnlyList<SetClause> Changes { get; init; } = [];

    public bool Deletes { get; init; }
}

/// <summary>DEFAULT in the place of a value.</summary>
internal sealed record DefaultValue : Expression;
