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
    public bool IsDistinct { get; init; }

    public Node[] DistinctOn { get; init; } = [];

    public JoinNode[] From { get; init; } = [];

    public Node? Where { get; init; }

    public Node[] GroupBy { get; init; } = [];

    /// <summary>Keys that follow those of <see cref="GroupBy"/>, and are left out one by one for subtotals.</summary>
    public Node[] Rollup { get; init; } = [];

    public Node? Having { get; init; }

    public SortKey[] OrderBy { get; init; } = [];

    public Node? Limit { get; init; }

    public Node? Offset { get; init; }

    public RowLock? Lock { get; init; }

    /// <summary>For a query over a set operation, that source: its clauses speak of it by the first query's expressions.</summary>
    public DerivedNode? Combined { get; init; }
}

internal sealed record RowLock(bool IsExclusive, LockWait Wait, SourceNode[] Of);

internal sealed record SetNode(string Operator, SelectNode Left, SelectNode Right) : StatementNode
{
    public override bool MayAddNulls(int column) => Left.Fields[column].Node.CanBeNull || Right.Fields[column].Node.CanBeNull;
}

internal sealed record ValuesNode(IReadOnlyList<Node[]> Rows) : StatementNode
{
    public override bool MayAddNulls(int column) => Rows.Any(row => row[column].CanBeNull);
}

internal sealed record PlainStatement(FragmentNode Text) : StatementNode;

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
