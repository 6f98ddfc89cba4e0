using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>MySQL knows a computed key of a group only where that stands alone among the selected values.</summary>
internal static class GroupRewrites
{
    /// <summary>The one value that all the rows of a group have.</summary>
    private static readonly Function ValueOfGroup = new("SQL", "min({0})");

    public static SelectNode Adapt(SelectNode select, OwnRows rows) => select switch
    {
        { Rollup.Length: > 0 } => IsPlainRollup(select) ? select : AroundGroups(select, rows),
        _ when select.HasCalls(Calls.Window) && !CanKeepWindows(select, rows) => AroundGroups(select, rows),
        _ when GoesWrongBesideGroups(select) && !rows.IsCorrelated => AroundGroups(select, rows),
        { GroupBy.Length: > 0 } => WithKeysInSight(select, rows),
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

    private static SelectNode WithKeysInSight(SelectNode select, OwnRows rows)
    {
        var fields = select with { Fields = [.. select.Fields.Select(field => OfGroup(field, select))] };
        return select.Having is { } having
            ? fields with { Having = new Rewriter((node, walk) => InHaving(select, rows, node, walk)).Visit(having) }
            : fields;
    }

    /// <summary>Whether it is worked out from the rows of a group. Plain SQL may be.</summary>
    public static bool IsAggregate(Node node) => node is CallNode { Call.Over: null }
        || (node is FunctionNode call && call.Is(ValueOfGroup))
        || (node is FragmentNode { IsOpaque: true } && !node.Calls.HasFlag(Calls.Window));

    private static IEnumerable<object> OutputParts(SelectNode select) =>
        select.Fields.Concat<object>(select.OrderBy).SelectMany(value => NodeWalk.Within(value, entersQueries: false));

    /// <summary>MariaDB's IN may look up another group's value, and its DISTINCT may not see what is computed from aggregates.</summary>
    private static bool GoesWrongBesideGroups(SelectNode select) => select is { IsDistinct: true, GroupBy: [_, ..] }
        || (select.HasCalls(Calls.Subquery) && OutputParts(select).Any(part => part is FunctionNode test && test.Is(Functions.InQuery)));

    private static bool IsKey(Node[] keys, Node node) => Array.Exists(keys, node.Matches);

    private static bool IsOfOwnRows(OwnRows rows, Node node, Rewriter walk) =>
        node is not (OrNullNode or ParameterNode) && rows.IsOutsideSubqueries(node, walk);

    /// <summary>
    /// MariaDB's windows over groups lose HAVING and some aggregates, so they go in an outer query. Plain SQL may name the tables in its
    /// text, and a derived table cannot refer to the queries around it, so those keep theirs where they can.
    /// </summary>
    private static bool CanKeepWindows(SelectNode select, OwnRows rows)
    {
        var parts = OutputParts(select).ToList();
        var isSafe = select is { GroupBy: [_, ..], Having: null } && !parts.Exists(IsLostInWindow);
        return parts.Exists(part => part is FragmentNode { IsOpaque: true } text && text.Calls.HasFlag(Calls.Window))
            || (isSafe && rows.IsCorrelated);
    }

    private static bool IsLostInWindow(object part) =>
        part is CallNode { Call: { Over: null } call } && (call.Name == "string_agg" || MySqlDialect.IsLiteral(call.Arguments[0]));

    private static bool IsWrapped(IExpr field) => field.SqlType.Find(MySqlDialect.Instance) is { WrapsSelected: true };

    /// <summary>ONLY_FULL_GROUP_BY does not see a key that is an expression inside the conversion that sends it.</summary>
    private static IExpr OfGroup(IExpr field, SelectNode select) =>
        OrNullNode.Unwrap(field.Node) is not ColumnNode && IsWrapped(field) && IsKey(select.GroupBy, field.Node)
            ? field.WithNode(ValueOfGroup.Of(field.Node))
            : field;

    /// <summary>HAVING sees no columns but those that are keys, except in an aggregate.</summary>
    private static Node? InHaving(SelectNode select, OwnRows rows, Node node, Rewriter walk)
    {
        if (!IsOfOwnRows(rows, node, walk))
        {
            return null;
        }

        var isKey = rows.IsAmong(select.GroupBy, node);
        var isHidden = node is ColumnNode ? rows.IsOwnColumn(node, walk) && !isKey : isKey;
        return isHidden ? ValueOfGroup.Of(node) : IsAggregate(node) ? node : null;
    }

    private static bool IsPlainRollup(SelectNode select)
    {
        var values = select.Fields.Select(field => OrNullNode.Unwrap(field.Node)).ToList();
        return select is { Having: null, IsDistinct: false, OrderBy: [] } && !select.Fields.Any(IsWrapped)
            && values.TrueForAll(value => value is ColumnNode or ParameterNode || IsAggregate(value) || IsKey(select.Rollup, value))
            && Array.TrueForAll(select.Rollup, key => values.Count(key.Matches) <= 1);
    }

    /// <summary>
    /// Works out all that is made of keys and aggregates in an outer query. In the totals only the selected key itself is NULL.
    /// </summary>
    private static SelectNode AroundGroups(SelectNode select, OwnRows rows)
    {
        // The limit keeps the server from moving the outer filter in, where it would remove rows from the totals.
        var filtersTotals = select is { Rollup: [_, ..], Having: not null };
        var inner = new Wrapper(select with
        {
            Fields = [Sql.Count()],
            Having = filtersTotals ? null : select.Having,
            IsDistinct = false,
            OrderBy = [],
            Limit = filtersTotals ? SqlParts.Template("18446744073709551615") : null,
            Offset = null,
        });
        Node[] keys = [.. select.GroupBy, .. select.Rollup];
        bool IsOwnAggregate(Node node, Rewriter walk) =>
            IsAggregate(node) && (!walk.IsInSubquery || (node is CallNode && OwnRows.HasPart(node, rows.IsOwnColumn)));
        var outside = new Rewriter((node, walk) =>
            IsOfOwnRows(rows, node, walk) && (rows.IsAmong(keys, node) || rows.IsOwnColumn(node, walk) || IsOwnAggregate(node, walk))
                ? inner.Column(Sql.Literal<object>(node))
                : null);
        return new([.. select.Fields.Select(outside.Visit)])
        {
            IsDistinct = select.IsDistinct,
            From = [new(inner.Rows)],
            Where = filtersTotals ? outside.VisitClause(select.Having) : null,
            OrderBy = Array.ConvertAll(select.OrderBy, outside.Visit),
            Limit = select.Limit,
            Offset = select.Offset,
        };
    }
}
