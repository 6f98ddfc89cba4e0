namespace Tablewright.Tree;

/// <summary>
/// Copies an expression with some of its parts replaced, in its subqueries too. What has no such part stays the same object.
/// </summary>
/// <param name="replace">Gives what stands for a node, which may be the node itself, or null to go on with its parts.</param>
internal sealed class Rewriter(Func<Node, Rewriter, Node?> replace)
{
    private readonly List<SourceNode> _innerSources = [];
    private readonly Dictionary<SourceNode, SourceNode> _copies = [];
    private int _changes;
    private int _depth;

    /// <summary>Whether the node at hand is inside a subquery.</summary>
    public bool IsInSubquery => _depth > 0;

    /// <summary>Whether it holds a column of one of the subqueries that the node at hand is in.</summary>
    public bool ReadsInnerRows(Node node, Func<SourceNode, bool> isOuter) => _innerSources.Count > 0
        && NodeWalk.Within(node, entersQueries: false).OfType<ColumnNode>().Any(column => _innerSources.Contains(column.Source)
            || (!isOuter(column.Source) && _innerSources.Exists(column.Source.Is)));

    public Node Rewrite(Node node)
    {
        if (Replace(node) is { } replaced)
        {
            return replaced;
        }

        NodeWalk.EnsureStack();
        var before = _changes;
        var copy = Copy(node);
        return _changes == before ? node : copy;
    }

    public IExpr Rewrite(IExpr value) => Rewrite(value.Node) is var node && node == value.Node ? value : value.WithNode(node);

    public SortKey Rewrite(SortKey key) => key.With(Rewrite(key.Value));

    public Node? RewriteClause(Node? clause) => clause is null ? null : Rewrite(clause);

    private Node? Replace(Node node)
    {
        var replaced = replace(node, this);
        _changes += replaced is null || replaced == node ? 0 : 1;
        return replaced;
    }

    private Node[] Rewrite(Node[] nodes) => Array.ConvertAll(nodes, Rewrite);

    private SortKey[] Rewrite(SortKey[] keys) => Array.ConvertAll(keys, Rewrite);

    private Node Copy(Node node) => node switch
    {
        TypedColumnNode column => new TypedColumnNode((ColumnNode)Copy(column.Declared), column.Model, column.Cells),
        ColumnNode column when _copies.TryGetValue(column.Source, out var source) => Changed(new(source, column.Name, column.CanBeNull)),
        BinaryNode binary => CopyChain(binary),
        FunctionNode call when !call.Is(Functions.Excluded) => call.Function.Of(Rewrite(call.Arguments)),
        OrNullNode wrapper => new OrNullNode(Rewrite(wrapper.Value)),
        CastNode cast => new CastNode(Rewrite(cast.Value), cast.Type) { From = cast.From },
        CaseNode choice => new CaseNode(Rewrite(choice.Conditions), Rewrite(choice.Results)),
        CallNode { Call: var call } => new CallNode(call with
        {
            Arguments = Rewrite(call.Arguments),
            OrderBy = Rewrite(call.OrderBy),
            Filter = RewriteClause(call.Filter),
            Over = call.Over?.With(Rewrite(call.Over.Partition), Rewrite(call.Over.Order)),
        }),
        FragmentNode fragment => Copy(fragment),
        SubqueryNode subquery => new SubqueryNode(Copy(subquery.Query), subquery.IsScalar),
        NestedNode nested => new NestedNode((DerivedNode)Copy(nested.Rows)),
        _ => node,
    };

    private ColumnNode Changed(ColumnNode column)
    {
        _changes++;
        return column;
    }

    /// <summary>A chain grows to the left, and may be too long to recurse along.</summary>
    private Node CopyChain(BinaryNode chain)
    {
        var links = new Stack<BinaryNode>([chain]);
        Node? left = null;
        while (left is null && links.Peek().Left is BinaryNode next)
        {
            left = Replace(next);
            if (left is null)
            {
                links.Push(next);
            }
        }

        left ??= Rewrite(links.Peek().Left);
        while (links.TryPop(out var link))
        {
            left = new BinaryNode(link.Symbol, left, Rewrite(link.Right));
        }

        return left;
    }

    private FragmentNode Copy(FragmentNode fragment)
    {
        var start = _innerSources.Count;
        _innerSources.AddRange(fragment.Holes.OfType<SourceNode>());
        var holes = Array.ConvertAll(fragment.Holes, hole => hole switch
        {
            Node node => Rewrite(node),
            SortKey key => Rewrite(key),
            _ => hole,
        });
        _innerSources.RemoveRange(start, _innerSources.Count - start);
        return new(fragment.Texts, holes, fragment.IsExpression) { IsOpaque = fragment.IsOpaque, IsWrite = fragment.IsWrite };
    }

    private SelectNode Copy(SelectNode select)
    {
        var start = _innerSources.Count;
        _depth++;
        var from = Array.ConvertAll(select.From, join =>
        {
            var source = Copy(join.Source);
            _innerSources.Add(join.Source);
            return join with { Source = source, On = RewriteClause(join.On) };
        });
        var copy = select with
        {
            From = from,
            Fields = [.. select.Fields.Select(Rewrite)],
            Where = RewriteClause(select.Where),
            GroupBy = Rewrite(select.GroupBy),
            Rollup = Rewrite(select.Rollup),
            Having = RewriteClause(select.Having),
            DistinctOn = Rewrite(select.DistinctOn),
            OrderBy = Rewrite(select.OrderBy),
            Seeks = Array.ConvertAll(select.Seeks, seek => seek with { Keys = Rewrite(seek.Keys) }),
        };
        _depth--;
        _innerSources.RemoveRange(start, _innerSources.Count - start);
        return copy;
    }

    /// <summary>A derived table or a function may refer to the queries around it. If it changes, its columns follow it.</summary>
    private SourceNode Copy(SourceNode source)
    {
        var before = _changes;
        var copy = source switch
        {
            DerivedNode { IsCommon: false, Body: SelectNode select } rows => rows.With(Copy(select)),
            DerivedNode { IsCommon: false, Body: SetNode set } rows =>
                rows.With(set with { Left = Copy(set.Left), Right = Copy(set.Right) }),
            TableFunctionNode function => new TableFunctionNode(function.Name, Rewrite(function.Call), function.Columns),
            _ => source,
        };
        return _changes == before ? source : _copies[source] = copy;
    }
}
