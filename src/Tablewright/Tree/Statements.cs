namespace Tablewright.Tree;

internal abstract record StatementNode
{
    /// <summary>Common tables that are to be run even if nothing reads them.</summary>
    public DerivedNode[] With { get; init; } = [];

    /// <summary>Whether a column can be NULL although the expression that it takes its type from cannot.</summary>
    public virtual bool MayAddNulls(int column) => false;
}

internal sealed record SelectNode(IReadOnlyList<IExpr> Fields) : StatementNode
{
    // The node is copied for each clause that is added, so the clauses that most queries lack are kept apart.
    private Rare _rare = Rare.None;

    public JoinNode[] From { get; init; } = [];

    public Node? Where { get; init; }

    public SortKey[] OrderBy { get; init; } = [];

    public Node? Limit { get; init; }

    public Node? Offset { get => _rare.Offset; init => _rare = _rare with { Offset = value }; }

    public bool IsDistinct { get => _rare.IsDistinct; init => _rare = _rare with { IsDistinct = value }; }

    public Node[] DistinctOn { get => _rare.DistinctOn; init => _rare = _rare with { DistinctOn = value }; }

    public Node[] GroupBy { get => _rare.GroupBy; init => _rare = _rare with { GroupBy = value }; }

    /// <summary>Keys that follow those of <see cref="GroupBy"/>, and are left out one by one for subtotals.</summary>
    public Node[] Rollup { get => _rare.Rollup; init => _rare = _rare with { Rollup = value }; }

    public Node? Having { get => _rare.Having; init => _rare = _rare with { Having = value }; }

    public RowLock? Lock { get => _rare.Lock; init => _rare = _rare with { Lock = value }; }

    /// <summary>For a query over a set operation, that source: its clauses speak of it by the first query's expressions.</summary>
    public DerivedNode? Combined { get => _rare.Combined; init => _rare = _rare with { Combined = value }; }

    /// <summary>
    /// The rows after which pages start. Where their conditions go depends on all other clauses, so the renderer places them.
    /// </summary>
    public Seek[] Seeks { get => _rare.Seeks; init => _rare = _rare with { Seeks = value }; }

    /// <summary>What it selected before that was given another type, and may still be sorted by under DISTINCT.</summary>
    public Node[] Replaced { get => _rare.Replaced; init => _rare = _rare with { Replaced = value }; }

    private sealed record Rare(
        Node? Offset, bool IsDistinct, Node[] DistinctOn, Node[] GroupBy, Node[] Rollup, Node? Having, RowLock? Lock, DerivedNode? Combined,
        Seek[] Seeks, Node[] Replaced)
    {
        public static readonly Rare None = new(null, false, [], [], [], null, null, null, [], []);
    }
}

/// <summary>The values that the sort keys have in the last row of a page.</summary>
internal sealed record Seek(SortKey[] Keys, ParameterNode[] Last);

internal sealed record RowLock(bool IsExclusive, LockWait Wait, SourceNode[] Of);

internal sealed record SetNode(string Operator, SelectNode Left, SelectNode Right) : StatementNode
{
    /// <summary>Its second side reads the rows that it has given so far.</summary>
    public bool IsRecursive { get; init; }

    public override bool MayAddNulls(int column) => Left.Fields[column].Node.CanBeNull || Right.Fields[column].Node.CanBeNull;
}

internal sealed record ValuesNode(IReadOnlyList<Node[]> Rows) : StatementNode
{
    public override bool MayAddNulls(int column) => Rows.Any(row => row[column].CanBeNull);
}

internal sealed record PlainStatement(FragmentNode Text) : StatementNode
{
    public bool IsWrite { get; init; } = true;

    /// <summary>The table whose excluded row it can read, if it is a dialect's form of an upsert.</summary>
    public TableNode? Upserted { get; init; }

    /// <summary>The table being written, if the engine lets its subqueries read only a copy of it.</summary>
    public TableNode? Copied { get; init; }

    /// <summary>For the call of a procedure, the arguments that are outputs, each with the column that it becomes.</summary>
    public IReadOnlyList<(Node Argument, IExpr Column)> Outputs { get; init; } = [];
}

internal sealed record Assignment(ColumnNode Column, Node Value);

internal abstract record WriteNode(TableNode Table) : StatementNode
{
    public IReadOnlyList<IExpr> Returning { get; init; } = [];
}

/// <summary>An insert of rows, in which a null is a value left to its default, or of a query.</summary>
internal sealed record InsertNode(TableNode Table, IReadOnlyList<ColumnNode> Columns) : WriteNode(Table)
{
    public IReadOnlyList<Node?[]> Rows { get; init; } = [];

    public SelectNode? Query { get; init; }

    public Conflict? Conflict { get; init; }
}

/// <summary>What an upsert does.</summary>
internal sealed record Conflict(ColumnNode[] Target)
{
    public bool Updates { get; init; }

    public Node? TargetWhere { get; init; }

    public Assignment[] Set { get; init; } = [];

    public Node? Where { get; init; }
}

internal sealed record UpdateNode(TableNode Table) : WriteNode(Table)
{
    public Assignment[] Set { get; init; } = [];

    public JoinNode[] From { get; init; } = [];

    public Node? Where { get; init; }
}

internal sealed record DeleteNode(TableNode Table) : WriteNode(Table)
{
    public JoinNode[] Using { get; init; } = [];

    public Node? Where { get; init; }
}

internal sealed record MergeNode(TableNode Table, SourceNode Source, Node On) : WriteNode(Table)
{
    public MergeBranch[] Branches { get; init; } = [];
}

internal enum MergeAction
{
    Insert,
    Update,
    Delete,
}

internal sealed record MergeBranch(MergeAction Action, Node? When, Assignment[] Set);
