using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>Tells a query's own columns from those of the queries around it and inside it, which may have the same aliases.</summary>
internal sealed class OwnRows(SelectNode select, SqlWriter sql)
{
    /// <summary>Whether it refers to a query around it.</summary>
    public bool IsCorrelated => sql.IsInSubquery && HasPart(new SubqueryNode(select), IsOuterColumn);

    private Equivalence Same => field ??= new((a, b) => a.Is(b) && OwnSource(a) == OwnSource(b));

    /// <summary>Whether a part of the expression, in its subqueries too, passes the test.</summary>
    public static bool HasPart(Node value, Func<Node, Rewriter, bool> test)
    {
        var isFound = false;
        new Rewriter((node, walk) => (isFound |= test(node, walk)) ? node : null).Visit(value);
        return isFound;
    }

    /// <summary>Whether it holds no column of the subqueries that the walk is in.</summary>
    public bool IsOutsideSubqueries(Node node, Rewriter walk) =>
        !walk.ReadsInnerRows(node, source => IsInFrom(source) || sql.IsInScope(source));

    public bool IsOwnColumn(Node node, Rewriter walk) =>
        node is ColumnNode column && IsOwn(column.Source) && IsOutsideSubqueries(node, walk);

    public bool IsOuterColumn(Node node, Rewriter walk) =>
        node is ColumnNode column && !IsOwn(column.Source) && IsOutsideSubqueries(node, walk);

    public bool IsAmong(Node[] keys, Node node) => Array.Exists(keys, key => Same.AreOne(key, node));

    /// <summary>The source in its FROM that one of its own columns is of.</summary>
    public SourceNode SourceOf(ColumnNode column) => OwnSource(column.Source)!;

    /// <summary>Puts something else in place of its keys, columns and aggregates, for a query around it to work with.</summary>
    public Rewriter ReadingFrom(Func<Node, Node> column)
    {
        Node[] keys = [.. select.GroupBy, .. select.Rollup];
        bool IsOwnAggregate(Node node, Rewriter walk) =>
            GroupRewrites.IsAggregate(node) && (!walk.IsInSubquery || (node is CallNode && HasPart(node, IsOwnColumn)));

        bool IsOwnValue(Node node, Rewriter walk) => IsAmong(keys, node) || IsOwnColumn(node, walk) || IsOwnAggregate(node, walk);
        return new((node, walk) => IsOfOwnRows(node, walk) && IsOwnValue(node, walk) ? column(node) : null);
    }

    /// <summary>Whether it is more than a value, and of no subquery that the walk is in.</summary>
    public bool IsOfOwnRows(Node node, Rewriter walk) => node is not (OrNullNode or ParameterNode) && IsOutsideSubqueries(node, walk);

    public bool IsOwn(SourceNode source) => OwnSource(source) is not null;

    private bool IsInFrom(SourceNode source) => Array.Exists(select.From, join => join.Source == source);

    private SourceNode? OwnSource(SourceNode source) => IsInFrom(source) ? source
        : sql.IsInScope(source) ? null
        : Array.Find(select.From, join => join.Source.Is(source))?.Source;
}
