using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A statement that changes rows. Like a query it may stand in WITH, and its columns are those of RETURNING.</summary>
internal abstract record Write : QueryBody
{
    /// <summary>The way out of a conflict in lower case: SQLite's <c>OR IGNORE</c> and the like, MySQL's IGNORE, or REPLACE.</summary>
    public string? Resolution { get; init; }

    /// <summary>MySQL's words on how it takes its turn, in lower case, such as <c>low_priority</c>.</summary>
    public IReadOnlyList<string> Hints { get; init; } = [];

    public IReadOnlyList<SortKey> OrderBy { get; init; } = [];

    public Expression? Limit { get; init; }

    public Expression? Offset { get; init; }

    public IReadOnlyList<SelectItem> Returning { get; init; } = [];

    /// <summary>The names that RETURNING WITH gives to the <c>old</c> and the <c>new</c> row.</summary>
    public IReadOnlyList<KeywordClause> ReturningNames { get; init; } = [];
}

/// <summary>A write to one table.</summary>
internal abstract record TableWrite(TableSource Table) : Write;

/// <summary>A column that is written.</summary>
internal sealed record WriteTarget(Name Column)
{
    /// <summary>The table or alias before it, which only MySQL allows.</summary>
    public ObjectName? Table { get; init; }

    /// <summary>The column with the subscripts and fields after it, if only a part of it is written.</summary>
    public Expression? Part { get; init; }
}

/// <summary><c>a = 1</c>, or <c>(a, b) = (1, 2)</c>.</summary>
internal sealed record SetClause(IReadOnlyList<WriteTarget> Targets, Expression Value);

/// <summary>The rows that an insert gives to its columns. Without a query they are DEFAULT VALUES.</summary>
internal sealed record NewRows(IReadOnlyList<WriteTarget> Columns, Query? Query)
{
    /// <summary>Whose value an identity does not get: <c>system</c> or <c>user</c>.</summary>
    public string? Overriding { get; init; }
}

internal sealed record Insert(TableSource Table, NewRows Rows, IReadOnlyList<ConflictClause> Conflicts) : TableWrite(Table)
{
    /// <summary>MySQL's name for the new row in ON DUPLICATE KEY UPDATE.</summary>
    public Alias? RowAlias { get; init; }
}

/// <summary>ON CONFLICT, which does nothing if it has no changes. MySQL's ON DUPLICATE KEY UPDATE is one without a key.</summary>
internal sealed record ConflictClause(IReadOnlyList<KeyElement> Key, Expression? KeyCondition, Name? Constraint)
{
    public IReadOnlyList<SetClause> Changes { get; init; } = [];

    public Expression? Where { get; init; }
}

internal sealed record Update(TableSource Table, IReadOnlyList<SetClause> Changes, IReadOnlyList<FromItem> From, Expression? Where)
    : TableWrite(Table);

internal sealed record Delete(TableSource Table, IReadOnlyList<FromItem> Using, Expression? Where) : TableWrite(Table);

/// <summary>MySQL's UPDATE of a join, in which each change may be to another of the tables.</summary>
internal sealed record JoinedUpdate(IReadOnlyList<FromItem> Sources, IReadOnlyList<SetClause> Changes, Expression? Where) : Write;

/// <summary>MySQL's DELETE from some of the tables of a join, which it names as the join does.</summary>
internal sealed record JoinedDelete(IReadOnlyList<ObjectName> Targets, IReadOnlyList<FromItem> Sources, Expression? Where) : Write;

internal sealed record Merge(TableSource Table, FromItem Source, Expression On, IReadOnlyList<MergeBranch> Branches) : TableWrite(Table);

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

/// <summary>The condition <c>CURRENT OF cursor</c>.</summary>
internal sealed record CurrentRow(Name Cursor) : Expression;
