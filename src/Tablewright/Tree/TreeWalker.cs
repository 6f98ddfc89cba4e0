namespace Tablewright.Tree;

/// <summary>
/// The one place that knows which parts each kind of node has. It hands each part to <c>Visit</c>, and makes a copy of what comes back.
/// <see cref="NodeWalk"/> searches with it, and <see cref="Rewriter"/> replaces.
/// </summary>
internal abstract class TreeWalker
{
    public abstract Node Visit(Node node);

    public IExpr Visit(IExpr value) => Visit(value.Node) is var node && node == value.Node ? value : value.WithNode(node);

    public SortKey Visit(SortKey key) => Visit(key.Value) is var value && value == key.Value ? key : key.With(value);

    public Node? VisitClause(Node? clause) => clause is null ? null : Visit(clause);

    protected abstract SourceNode Visit(SourceNode source);

    protected abstract StatementNode Visit(StatementNode statement);

    /// <summary>Visits a source that stands in a hole of plain SQL.</summary>
    protected virtual SourceNode VisitInText(SourceNode source) => Visit(source);

    protected Node VisitParts(Node node) => node switch
    {
        TypedColumnNode column => new TypedColumnNode(column.Declared, column.Model, Visit(column.Cells)),
        BinaryNode binary => new BinaryNode(binary.Symbol, Visit(binary.Left), Visit(binary.Right)),
        FunctionNode call when !call.Is(Functions.Excluded) => call.Function.Of(Visit(call.Arguments)),
        OrNullNode wrapper => new OrNullNode(Visit(wrapper.Value)),
        CastNode cast => new CastNode(Visit(cast.Value), cast.Type) { From = cast.From },
        CaseNode choice => new CaseNode(Visit(choice.Conditions), Visit(choice.Results)),
        CallNode { Call: var call } => new CallNode(call with
        {
            Arguments = Visit(call.Arguments),
            OrderBy = Visit(call.OrderBy),
            Filter = VisitClause(call.Filter),
            Over = call.Over?.With(Visit(call.Over.Partition), Visit(call.Over.Order)),
        }),
        FragmentNode fragment => new FragmentNode(fragment.Texts, Array.ConvertAll(fragment.Holes, VisitHole), fragment.IsExpression)
        {
            IsOpaque = fragment.IsOpaque,
            IsWrite = fragment.IsWrite,
        },
        SubqueryNode subquery => new SubqueryNode(VisitQuery(subquery.Query), subquery.IsScalar),
        NestedNode nested => new NestedNode((DerivedNode)Visit(nested.Rows)),
        _ => node,
    };

    protected SourceNode VisitParts(SourceNode source) => source switch
    {
        DerivedNode rows => rows.With(Visit(rows.Body)),
        TableFunctionNode function => new TableFunctionNode(function.Name, Visit(function.Call), function.Columns),
        _ => source,
    };

    protected StatementNode VisitParts(StatementNode statement)
    {
        if (statement.With.Length > 0)
        {
            statement = statement with { With = Array.ConvertAll(statement.With, table => (DerivedNode)Visit(table)) };
        }

        return statement switch
        {
            SelectNode select => VisitClauses(select),
            SetNode set => set with { Left = VisitQuery(set.Left), Right = VisitQuery(set.Right) },
            PlainStatement plain => plain with { Text = (FragmentNode)Visit(plain.Text) },
            WriteNode write => VisitClauses(write) with { Returning = [.. write.Returning.Select(Visit)] },
            _ => statement,
        };
    }

    /// <summary>FROM comes first, since the other clauses refer to its sources.</summary>
    private SelectNode VisitClauses(SelectNode select) => select with
    {
        From = Visit(select.From),
        Fields = [.. select.Fields.Select(Visit)],
        Where = VisitClause(select.Where),
        GroupBy = Visit(select.GroupBy),
        Rollup = Visit(select.Rollup),
        Having = VisitClause(select.Having),
        DistinctOn = Visit(select.DistinctOn),
        OrderBy = Visit(select.OrderBy),
        Seeks = Array.ConvertAll(select.Seeks, seek => seek with { Keys = Visit(seek.Keys) }),
        Limit = VisitUnlessValue(select.Limit),
        Offset = VisitUnlessValue(select.Offset),
    };

    private WriteNode VisitClauses(WriteNode write) => write switch
    {
        InsertNode insert => insert with
        {
            Rows = [.. insert.Rows.Select(row => Array.ConvertAll(row, VisitUnlessValue))],
            Query = insert.Query is null ? null : VisitQuery(insert.Query),
            Conflict = insert.Conflict is { } conflict
                ? conflict with { Set = Visit(conflict.Set), Where = VisitClause(conflict.Where) }
                : null,
        },
        UpdateNode update => update with { From = Visit(update.From), Set = Visit(update.Set), Where = VisitClause(update.Where) },
        DeleteNode delete => delete with { Using = Visit(delete.Using), Where = VisitClause(delete.Where) },
        MergeNode merge => merge with
        {
            Source = Visit(merge.Source),
            On = Visit(merge.On),
            Branches = [.. merge.Branches.Select(branch => branch with { When = VisitClause(branch.When), Set = Visit(branch.Set) })],
        },
        _ => write,
    };

    private object VisitHole(object hole) => hole switch
    {
        Node node => Visit(node),
        SortKey key => Visit(key),
        SourceNode source => VisitInText(source),
        _ => hole,
    };

    private Node? VisitUnlessValue(Node? node) => node is null or ParameterNode ? node : Visit(node);

    private SelectNode VisitQuery(SelectNode query) => (SelectNode)Visit(query);

    private Node[] Visit(Node[] nodes) => Array.ConvertAll(nodes, Visit);

    private SortKey[] Visit(SortKey[] keys) => Array.ConvertAll(keys, Visit);

    private Assignment[] Visit(Assignment[] assignments) => Array.ConvertAll(assignments, set => set with { Value = Visit(set.Value) });

    private JoinNode[] Visit(JoinNode[] joins) =>
        Array.ConvertAll(joins, join => join with { Source = Visit(join.Source), On = VisitClause(join.On) });
}
