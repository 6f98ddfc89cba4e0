using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// Keeps MariaDB from two short cuts that give windows the wrong rows. Where each table of a subquery is known to have one row, a window
/// gets that row whatever the conditions on the outer row say. And windows of different orders share one sort, if a third or a constant
/// seems to go with both. A table of one row that the planner takes for more prevents the first, and a key from it the second.
/// </summary>
internal static class WindowSorts
{
    public static SelectNode Adapt(SelectNode select, bool isCorrelated)
    {
        var orders = OrdersOf(select);
        var shareOneSort = orders.TrueForAll(order => StartsWith(orders[0], order));
        if (shareOneSort && !isCorrelated)
        {
            return select;
        }

        var row = new SelectNode([Sql.Literal<bool>(Functions.True)]);
        var one = new DerivedNode("_one", row.Fields, new SetNode("UNION", row, row));
        select = select with { From = [.. select.From, new(one)] };
        if (shareOneSort)
        {
            return select;
        }

        var same = select.HasGroups() ? SqlParts.Template("count({0}) * 0", one.Column(0).Node) : one.Column(0).Node;
        var apart = new Rewriter((node, walk) =>
        {
            if (walk.IsInSubquery || node is not CallNode { Call: { Over: { } window } call })
            {
                return walk.IsInSubquery ? node : null;
            }

            var sort = orders.FindIndex(order => StartsWith(order, KeysOf(window)));
            var key = SqlParts.Template($"({{0}} + {sort})", same);
            return new CallNode(call with { Over = window.With([key, .. window.Partition], window.Order) });
        });
        return select with { Fields = [.. select.Fields.Select(apart.Visit)], OrderBy = Array.ConvertAll(select.OrderBy, apart.Visit) };
    }

    /// <summary>The keys of each window, the longest first.</summary>
    private static List<SortKey[]> OrdersOf(SelectNode select) =>
    [
        .. select.Fields.Concat<object>(select.OrderBy).SelectMany(value => NodeWalk.Within(value, entersQueries: false))
            .Select(part => (part as CallNode)?.Call.Over).OfType<WindowSpec>().Select(KeysOf).OrderByDescending(keys => keys.Length),
    ];

    private static SortKey[] KeysOf(WindowSpec window) =>
        [.. window.Partition.Select(key => new SortKey(Sql.Literal<object>(key), isDescending: false)), .. window.Order];

    private static bool StartsWith(SortKey[] keys, SortKey[] start) => keys.Length >= start.Length && start.Zip(keys).All(pair =>
        pair.First.IsDescending == pair.Second.IsDescending && pair.First.HasNullsFirst == pair.Second.HasNullsFirst
        && Equivalence.ByObject.AreOne(pair.First.Value.Node, pair.Second.Value.Node));
}
