using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

internal abstract record QueryBody
{
    public Span Span { get; init; }
}

/// <summary>A query with the clauses that apply to its whole result.</summary>
internal sealed record Query(QueryBody Body) : QueryBody
{
    public IReadOnlyList<CommonTable> With { get; init; } = [];

    public bool IsRecursive { get; init; }

    public IReadOnlyList<SortKey> OrderBy { get; init; } = [];

    public Expression? Limit { get; init; }

    public Expression? Offset { get; init; }
}

internal sealed record SortKey(Expression Value, bool IsDescending);

/// <param name="Name">Its name.</param>
/// <param name="Columns">The names given to its columns, if any.</param>
/// <param name="Query">Its query.</param>
/// <param name="Added">The columns that SEARCH and CYCLE clauses add.</param>
internal sealed record CommonTable(Name Name, IReadOnlyList<Name> Columns, Query Query, IReadOnlyList<SelectItem> Added);

internal sealed record SelectItem(Expression Value, Name? Alias = null);

internal sealed record Select(IReadOnlyList<SelectItem> Items, IReadOnlyList<FromItem> From) : QueryBody
{
    public bool IsDistinct { get; init; }

    public IReadOnlyList<Expression> DistinctOn { get; init; } = [];

    public Expression? Where { get; init; }

    public IReadOnlyList<Expression> GroupBy { get; init; } = [];

    /// <summary>It uses ROLLUP, CUBE, GROUPING SETS or <c>()</c>, which put nulls in the place of grouped values.</summary>
    public bool HasGroupingSets { get; init; }

    public Expression? Having { get; init; }

    /// <summary>The expressions in its WINDOW clause.</summary>
    public IReadOnlyList<Expression> Windows { get; init; } = [];
}

internal sealed record ValuesList(IReadOnlyList<IReadOnlyList<Expression>> Rows) : QueryBody;

/// <summary>Queries combined from left to right by <c>union</c>, <c>intersect</c> and <c>except</c>.</summary>
internal sealed record SetOperation(QueryBody First, IReadOnlyList<(string Operator, QueryBody Query)> Rest) : QueryBody;

internal sealed record Alias(Name Name, IReadOnlyList<Name> Columns);

internal sealed record DeclaredColumn(Name Name, TypeName Type);

internal abstract record FromItem
{
    public Alias? Alias { get; init; }
}

internal sealed record TableSource(ObjectName Name) : FromItem;

internal sealed record SubquerySource(Query Query, bool IsLateral) : FromItem;

/// <summary>A call in FROM, with the columns that the query declares for its result, if it does.</summary>
internal sealed record TableCall(Expression Call, IReadOnlyList<DeclaredColumn> Columns);

internal sealed record FunctionSource(IReadOnlyList<TableCall> Calls, bool WithOrdinality) : FromItem;

internal enum JoinKind
{
    Inner,
    Left,
    Right,
    Full,
}

internal sealed record JoinStep(JoinKind Kind, FromItem Right)
{
    public bool IsNatural { get; init; }

    public Expression? On { get; init; }

    public IReadOnlyList<Name> Using { get; init; } = [];

    public Name? UsingAlias { get; init; }
}

/// <summary>Sources joined from left to right.</summary>
internal sealed record JoinedSources(FromItem First, IReadOnlyList<JoinStep> Steps) : FromItem;
