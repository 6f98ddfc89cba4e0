namespace Tablewright.Tree;

/// <summary>
/// Copies an expression with some of its parts replaced, in its subqueries too. What has no such part stays the same object.
/// </summary>
/// <param name="replace">Gives what stands for a node, which may be the node itself, or null to go on with its parts.</param>
internal sealed class Rewriter(Func<Node, Rewriter, Node?> replace) : TreeWalker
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

    public override Node Visit(Node node)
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

    /// <summary>A derived table or a function may refer to the queries around it. If it changes, its columns follow it.</summary>
    protected override SourceNode Visit(SourceNode source)
    {
        var before = _changes;
        var copy = source is DerivedNode { IsCommon: true } ? source : VisitParts(source);
        _innerSources.Add(source);
        return _changes == before ? source : _copies[source] = copy;
    }

    protected override StatementNode Visit(StatementNode statement)
    {
        var start = _innerSources.Count;
        _depth++;
        var copy = VisitParts(statement);
        _depth--;
        _innerSources.RemoveRange(start, _innerSources.Count - start);
        return copy;
    }

    /// <summary>Plain SQL may name its columns before it, and those could not follow a copy.</summary>
    protected override SourceNode VisitInText(SourceNode source) => source;

    private Node? Replace(Node node)
    {
        var replaced = replace(node, this);
        _changes += replaced is null || replaced == node ? 0 : 1;
        return replaced;
    }

    private Node Copy(Node node) => node switch
    {
        TypedColumnNode column => new TypedColumnNode((ColumnNode)Copy(column.Declared), column.Model, column.Cells),
        ColumnNode column when _copies.TryGetValue(column.Source, out var source) => Changed(new(source, column.Name, column.CanBeNull)),
        BinaryNode binary => CopyChain(binary),
        FragmentNode or NestedNode => CopyWithOwnSources(node),
        _ => VisitParts(node),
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

        left ??= Visit(links.Peek().Left);
        while (links.TryPop(out var link))
        {
            left = new BinaryNode(link.Symbol, left, Visit(link.Right));
        }

        return left;
    }

    private Node CopyWithOwnSources(Node node)
    {
        var start = _innerSources.Count;
        _innerSources.AddRange((node as FragmentNode)?.Holes.OfType<SourceNode>() ?? []);
        var copy = VisitParts(node);
        _innerSources.RemoveRange(start, _innerSources.Count - start);
        return copy;
    }
}
