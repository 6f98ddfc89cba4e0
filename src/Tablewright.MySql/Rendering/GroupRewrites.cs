using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>MySQL knows a computed key of a group only where that stands alone among the selected values.</summary>
internal static class GroupRewrites
{
    public static SelectNode Adapt(SelectNode select) => select switch
    {
        { Rollup.Length: > 0 } => IsPlainRollup(select) ? select : AroundRollup(select),
        { GroupBy.Length: > 0 } => WithKeysInSight(select),
        _ => select,
    };

    /// <summary>A form whose rows stay merged under EXISTS. A derived table could not refer to the queries around it.</summary>
    public static SelectNode Kept(SelectNode select)
    {
        var isGrouped = select is not { GroupBy: [], Rollup: [] } || select.Fields.Any(field => field.Node.SpansRows);
        if (select.IsDistinct && (isGrouped || select.Fields.Any(field => field.Node.HoldsQuery)))
        {
            return select.Around();
        }

        return select with
        {
            IsDistinct = false,
            GroupBy = isGrouped ? select.GroupBy : [.. select.Fields.Select(field => OrNullNode.Unwrap(field.Node))],
            Having = SqlParts.AllOf([select.Having, new BinaryNode(">=", Sql.Count().Node, SqlParts.Template("0"))]),
            OrderBy = [],
        };
    }

    private static SelectNode WithKeysInSight(SelectNode select)
    {
        var fields = select with { Fields = [.. select.Fields.Select(field => OfGroup(field, select))] };
        return select.Having is { } having
            ? fields with { Having = new Rewriter((node, walk) => InHaving(select, node, walk)).Rewrite(having) }
            : fields;
    }

    private static bool IsKey(Node[] keys, Node node) => Array.Exists(keys, node.Matches);

    private static bool IsOwnColumn(SelectNode select, Node node) =>
        node is ColumnNode column && Array.Exists(select.From, join => join.Source.Is(column.Source));

    private static bool IsOfOwnRows(SelectNode select, Node node, Rewriter walk) =>
        node is not (OrNullNode or ParameterNode)
        && !walk.ReadsInnerRows(node, source => Array.Exists(select.From, join => join.Source == source));

    /// <summary>Whether it is worked out from the rows of a group. Plain SQL may be.</summary>
    private static bool IsAggregate(Node node) =>
        node is CallNode { Call.Over: null } || (node is FragmentNode { IsOpaque: true } && !node.Calls.HasFlag(Calls.Window));

    private static bool IsWrapped(IExpr field) => field.SqlType.Find(MySqlDialect.Instance) is { WrapsSelected: true };

    /// <summary>ONLY_FULL_GROUP_BY does not see a key that is an expression inside the conversion that sends it.</summary>
    private static IExpr OfGroup(IExpr field, SelectNode select) =>
        OrNullNode.Unwrap(field.Node) is not ColumnNode && IsWrapped(field) && IsKey(select.GroupBy, field.Node)
            ? field.WithNode(SqlParts.Template("min({0})", field.Node))
            : field;

    /// <summary>HAVING sees no columns but those that are keys, except in an aggregate.</summary>
    private static Node? InHaving(SelectNode select, Node node, Rewriter walk)
    {
        if (!IsOfOwnRows(select, node, walk))
        {
            return null;
        }

        var isHidden = node is ColumnNode ? IsOwnColumn(select, node) && !IsKey(select.GroupBy, node) : IsKey(select.GroupBy, node);
        return isHidden ? SqlParts.Template("min({0})", node) : IsAggregate(node) ? node : null;
    }

    private static bool IsPlainRollup(SelectNode select)
    {
        var values = select.Fields.Select(field => OrNullNode.Unwrap(field.Node)).ToList();
        return select is { Having: null, IsDistinct: false, OrderBy: [] } && !select.Fields.Any(IsWrapped)
            && values.TrueForAll(value => value is ColumnNode or ParameterNode || IsAggregate(value) || IsKey(select.Rollup, value))
            && Array.TrueForAll(select.Rollup, key => values.Count(key.Matches) <= 1);
    }

    /// <summary>In the totals only the selected key itself is NULL, so all that is made of it is worked out in an outer query.</summary>
    private static SelectNode AroundRollup(SelectNode select)
    {
        // The limit keeps the server from moving the outer filter in, where it would remove rows from the totals.
        var inner = new Wrapper(select with
        {
            Fields = [Sql.Count()],
            Having = null,
            IsDistinct = false,
            OrderBy = [],
            Limit = select.Having is null ? null : SqlParts.Template("18446744073709551615"),
            Offset = null,
        });
        var outside = new Rewriter((node, walk) =>
            IsOfOwnRows(select, node, walk)
            && (IsKey(select.Rollup, node) || IsOwnColumn(select, node) || (IsAggregate(node) && !walk.IsInSubquery))
                ? inner.Column(Sql.Literal<object>(node))
                : null);
        return new([.. select.Fields.Select(outside.Rewrite)])
        {
            IsDistinct = select.IsDistinct,
            From = [new(inner.Rows)],
            Where = outside.RewriteClause(select.Having),
            OrderBy = Array.ConvertAll(select.OrderBy, outside.Rewrite),
            Limit = select.Limit,
            Offset = select.Offset,
        };
    }
}
