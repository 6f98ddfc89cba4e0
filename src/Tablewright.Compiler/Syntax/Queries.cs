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
/// <param name="Waiting"><c>nowait</c>, <c>skip locked</c>, or <c>wait</c> and its seconds.</param>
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

    /// <summary>The rest of SEARCH and CYCLE: the columns that they go by, and the mark of a row that closes no cycle.</summary>
    public IReadOnlyList<KeywordClause> Clauses { get; init; } = [];
}

internal sealed record SelectItem(Expression Value, Name? Alias = null);

internal sealed record Select(IReadOnlyList<SelectItem> Items, IReadOnlyList<FromItem> From) : QueryBody
{
    public bool IsDistinct { get; init; }

    public IReadOnlyList<Expression> DistinctOn { get; init; } = [];

    /// <summary>MySQL's other words before the columns, in lower case, such as <c>sql_calc_found_rows</c>.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>The variables that MySQL's INTO stores the row in.</summary>
    public IReadOnlyList<Expression> Into { get; init; } = [];

    public Expression? Where { get; init; }

    /// <summary>Each is a key, a <see cref="Grouping"/>, or a <see cref="RowConstructor"/> of keys, which may be empty.</summary>
    public IReadOnlyList<Expression> GroupBy { get; init; } = [];

    /// <summary>GROUP BY DISTINCT, which makes a grouping set that repeats only once.</summary>
    public bool GroupsDistinctly { get; init; }

    /// <summary>The values that it groups by, in any of its sets.</summary>
    public IEnumerable<Expression> GroupKeys => GroupBy.SelectMany(Grouping.KeysIn);

    /// <summary>It uses ROLLUP, CUBE, GROUPING SETS or <c>()</c>, which put nulls in the place of grouped values.</summary>
    public bool HasGroupingSets =>
        GroupBy.Any(item => item is Grouping { Kind: not GroupingKind.Descending } or RowConstructor { Items: [] });

    public Expression? Having { get; init; }

    public IReadOnlyList<NamedWindow> Windows { get; init; } = [];
}

internal enum GroupingKind
{
    /// <summary>ROLLUP, or MySQL's WITH ROLLUP around all keys.</summary>
    Rollup,
    Cube,
    Sets,

    /// <summary>One key with MySQL's DESC, which sorts the groups.</summary>
    Descending,
}

/// <summary>An item of GROUP BY that holds others.</summary>
internal sealed record Grouping(GroupingKind Kind, IReadOnlyList<Expression> Items) : Expression
{
    public static IEnumerable<Expression> KeysIn(Expression item) => item switch
    {
        Grouping grouping => grouping.Items.SelectMany(KeysIn),
        RowConstructor row => row.Items,
        _ => [item],
    };
}

internal sealed record NamedWindow(Name Name, Window Window);

internal sealed record ValuesList(IReadOnlyList<IReadOnlyList<Expression>> Rows) : QueryBody;

/// <summary>Queries combined from left to right by <c>union</c>, <c>intersect</c> and <c>except</c>.</summary>
internal sealed record SetOperation(QueryBody First, IReadOnlyList<SetStep> Rest) : QueryBody;

/// <summary>A side of a set operation other than the first. With ALL, rows that repeat are kept.</summary>
internal sealed record SetStep(string Operator, bool KeepsRepeats, QueryBody Query);

internal sealed record Alias(Name Name, IReadOnlyList<Name> Columns);

/// <summary>What a query declares of the result of a call in FROM.</summary>
internal abstract record ColumnDeclaration
{
    /// <summary>Its collation, or where in a document its values are and what stands in for missing ones.</summary>
    public IReadOnlyList<KeywordClause> Clauses { get; init; } = [];
}

internal sealed record DeclaredColumn(Name Name, TypeName Type) : ColumnDeclaration;

/// <summary>NESTED PATH of JSON_TABLE.</summary>
internal sealed record NestedColumns(IReadOnlyList<ColumnDeclaration> Declarations) : ColumnDeclaration;

internal abstract record FromItem : SyntaxNode
{
    public Alias? Alias { get; init; }
}

internal sealed record TableSource(ObjectName Name) : FromItem
{
    /// <summary>It leaves out the tables that inherit from it.</summary>
    public bool Only { get; init; }

    /// <summary>Which of its rows are read, and how: partitions, a point in time, a sample, the choice of an index.</summary>
    public IReadOnlyList<KeywordClause> Clauses { get; init; } = [];
}

internal sealed record SubquerySource(Query Query, bool IsLateral) : FromItem;

/// <summary>A call in FROM, with the columns that the query declares for its result, if it does, in the order of the result.</summary>
internal sealed record TableCall(Expression Call, IReadOnlyList<ColumnDeclaration> Declarations)
{
    public IReadOnlyList<DeclaredColumn> Columns => [.. Flatten(Declarations).OfType<DeclaredColumn>()];

    /// <summary>The paths and defaults in the declarations.</summary>
    public IEnumerable<Expression> DeclaredValues => Flatten(Declarations).SelectMany(declaration => declaration.Clauses.Values());

    private static IEnumerable<ColumnDeclaration> Flatten(IEnumerable<ColumnDeclaration> declarations) =>
        declarations.SelectMany(item => item is NestedColumns nested ? Flatten(nested.Declarations).Prepend(item) : [item]);
}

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

    /// <summary>CROSS JOIN or STRAIGHT_JOIN, which on some engines keep the planner from reading the right side first.</summary>
    public bool KeepsOrder { get; init; }
}

/// <summary>Sources joined from left to right.</summary>
internal sealed record JoinedSources(FromItem First, IReadOnlyList<JoinStep> Steps) : FromItem;
