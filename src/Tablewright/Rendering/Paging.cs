using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>Puts the condition of <c>After</c> where it leaves the rows as the whole query has them, and can still use an index.</summary>
internal static class Paging
{
    public static SelectNode Place(SelectNode select, bool isGrouped, Dialect dialect, object?[]? arguments)
    {
        var seeks = select.Seeks;
        var hasWindow = HasWindow(select);
        if (hasWindow || select.DistinctOn.Length > 0)
        {
            // These must see the rows of earlier pages too. DISTINCT ON starts the order, so its earlier groups can go whole.
            var start = hasWindow || isGrouped ? null : new Keyset(seeks[^1], select, dialect, arguments).Start;
            return Outside(select with { Where = Both(select.Where, start), Seeks = [] }, seeks, dialect, arguments);
        }

        var (where, having) = (select.Where, select.Having);
        foreach (var seek in seeks)
        {
            var keyset = new Keyset(seek, select, dialect, arguments);
            if (!keyset.IsOneRange && seeks.Length == 1 && !isGrouped && !dialect.ScansSeveralRanges
                && RangesOf(keyset, select) is { Length: > 1 } ranges)
            {
                return InRanges(select with { Seeks = [] }, ranges);
            }

            if (!isGrouped || IsKnownForEachRow(select, seek))
            {
                where = Both(where, keyset.Condition);
            }
            else
            {
                having = Both(having, keyset.Condition);
            }
        }

        select = select with { Where = where, Seeks = [] };
        return having == select.Having ? select : select with { Having = having };
    }

    private static bool HasWindow(SelectNode select)
    {
        static bool SortsByWindow(SortKey[] keys) => Array.Exists(keys, static key => key.Value.Node.Calls.HasFlag(Calls.Window));

        var calls = Calls.None;
        for (var i = 0; i < select.Fields.Count; i++)
        {
            calls |= select.Fields[i].Node.Calls;
        }

        return calls.HasFlag(Calls.Window) || SortsByWindow(select.OrderBy) || SortsByWindow(select.Seeks[^1].Keys);
    }

    private static Node? Both(Node? before, Node? condition) =>
        before is null || condition is null ? before ?? condition : new BinaryNode("AND", before, condition);

    /// <summary>Whether the keys are the same in all rows of a group, so that the rows can be left out before they are grouped.</summary>
    private static bool IsKnownForEachRow(SelectNode select, Seek seek) => select is { GroupBy.Length: > 0, Rollup: [] }
        && seek.Keys.Select(key => key.Value.Node).All(
            key => key is ColumnNode || Array.Exists(select.GroupBy, other => Equivalence.ByObject.AreOne(key, other)));

    private static SelectNode Outside(SelectNode select, Seek[] seeks, Dialect dialect, object?[]? arguments)
    {
        var inner = new Wrapper(select with { OrderBy = select.DistinctOn is [] ? [] : select.OrderBy, Limit = null, Offset = null });
        Node? where = null;
        foreach (var seek in seeks)
        {
            where = Both(where, new Keyset(seek with { Keys = inner.Keys(seek.Keys) }, inner.Outer, dialect, arguments).Condition);
        }

        return inner.Outer with { Where = where, OrderBy = inner.Keys(select.OrderBy), Limit = select.Limit, Offset = select.Offset };
    }

    /// <summary>The ranges that are worth a query each. Only columns of one table can be in one index.</summary>
    private static Node[] RangesOf(Keyset keyset, SelectNode select)
    {
        if (select is not { Limit: ParameterNode, Offset: null, IsDistinct: false, Lock: null, Having: null, OrderBy: [var key, ..] }
            || key.Value.Node is not ColumnNode { Source: TableNode } first
            || NodeWalk.Within(select).Any(part => part is FunctionNode { Function.IsWrite: true } or FragmentNode { IsWrite: true }))
        {
            return [];
        }

        return Array.TrueForAll(select.OrderBy, other => other.Value.Node is ColumnNode column && column.Source == first.Source)
            ? keyset.ExactRanges
            : first.CanBeNull && keyset.HasTwoRanges ? keyset.Ranges : [];
    }

    /// <summary>
    /// One scan of an index cannot go on into the NULLs, or turn round among ties. So each range gives a page, and the first rows are kept.
    /// </summary>
    private static SelectNode InRanges(SelectNode select, Node[] ranges)
    {
        var inner = new Wrapper(select);
        var keys = inner.Keys(select.OrderBy);
        var page = (SelectNode)inner.Rows.Body;
        inner.Rows.Body = UnionOf([.. ranges.Select(range => page with { Where = Both(page.Where, range) })]);
        return inner.Outer with { OrderBy = keys, Limit = select.Limit };
    }

    private static SetNode UnionOf(SelectNode[] pages)
    {
        if (pages is [var first, var second])
        {
            return new("UNION ALL", first, second);
        }

        var rest = new DerivedNode("_rows", pages[0].Fields, UnionOf(pages[1..])) { IsWrapper = true };
        return new("UNION ALL", pages[0], new(rest.AllColumns()) { From = [new(rest)] });
    }
}
