using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

internal abstract record QueryBody : SyntaxNode;

/// <summary>A query with the clauses that apply to its whole result.</summary>
internal sealed record Query(QueryBody Body) : QueryBody
{
    public IReadOnlyList<CommonTable> With { get; init; } = [];

    public bool IsRecursive { get; init; }

    public IReadOnlyList<SortKey> OrderBy { get; init; } = [];

    public Expression? Limit { get; init; }

    public Expression? Offset { get; init; }

    /// <summary>The rows that sort like the last one within the limit are given too.</summary>
    public bool WithTies { get; init; }

    public IReadOnlyList<RowLock> Locks { get; init; } = [];
}

/// <summary>FOR UPDATE or the like.</summary>
/// <param name="Strength">Its first words in lower case, such as <c>for no key update</c>.</param>
/// <param name="Sources">The sources that it is limited to.</param>
/// <param name="Waiting"><c>nowait</c> or <c>skip locked</c>.</param>
internal sealed record RowLock(string Strength, IReadOnlyList<ObjectName> Sources, string? Waiting);

internal sealed record SortKey(Expression Value, bool IsDescending)
{
    /// <summary>Where nulls go, if it says.</summary>
    public bool? NullsFirst { get; init; }

    /// <summary>The operator after USING.</summary>
    public string? Operator { get; init; }
}

/// <param name="Name">Its name.</param>
/// <param name="Columns">The names given to its columns, if any.</param>
/// <param name="Query">Its query.</param>
/// <param name="Added">The columns that SEARCH and CYCLE clauses add.</param>
internal sealed record CommonTable(Name Name, IReadOnlyList<Name> Columns, Query Query, IReadOnlyList<SelectItem> Added)
{
    /// <summary>Whether it is to be worked out once by itself, if it says.</summary>
    public bool? IsMaterialized { get; init; }
}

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

    public IReadOnlyList<NamedWindow> Windows { get; init; } = [];
}

internal sealed record NamedWindow(Name Name, Window Window);

internal sealed record ValuesList(IReadOnlyList<IReadOnlyList<Expression>> Rows) : QueryBody;

/// <summary>Queries combined from left to right by <c>union</c>, <c>intersect</c> and <c>except</c>.</summary>
internal sealed record SetOperation(QueryBody First, IReadOnlyList<SetStep> Rest) : QueryBody;

/// <summary>A side of a set operation other than the first. With ALL, rows that repeat are kept.</summary>
internal sealed record SetStep(string Operator, bool KeepsRepeats, QueryBody Query);

internal sealed record Alias(Name Name, IReadOnlyList<Name> Columns);

internal sealed record DeclaredColumn(Name Name, TypeName Type);

internal abstract record FromItem : SyntaxNode
{
    public Alias? Alias { get; init; }
}

internal sealed record TableSource(ObjectName Name) : FromItem
{
    /// <summary>It leaves out the tables that inherit from it.</summary>
    public bool Only { get; init; }
}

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
    /// <summary>Where the word NATURAL stands.</summary>
    public Span? Natural { get; init; }

    public bool IsNatural => Natural is not null;

    public Expression? On { get; init; }

    public IReadOnlyList<Name> Using { get; init; } = [];

    public Name? UsingAlias { get; init; }
}

/// <summary>Sources joined from left to right.</summary>
internal sealed record JoinedSources(FromItem First, IReadOnlyList<JoinStep> Steps) : FromItem;
