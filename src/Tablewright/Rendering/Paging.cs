using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>Puts the condition of <c>After</c> where it leaves the rows as the whole query has them, and can still use an index.</summary>
internal static class Paging
{
    public static SelectNode Place(SelectNode select, bool isGrouped, Dialect dialect, object?[]? arguments)
    {
        var seeks = select.Seeks;
        select = select with { Seeks = [] };
        Keyset KeysetOf(Seek seek) => new(seek, dialect, arguments, value => CanBeNull(select, value));

        var hasWindow = select.Fields.Concat(seeks[^1].Keys.Select(key => key.Value)).Concat(select.OrderBy.Select(key => key.Value))
            .Any(value => value.Node.Calls.HasFlag(Calls.Window));
        if (hasWindow || select.DistinctOn.Length > 0)
        {
            // These must see the rows of earlier pages too. DISTINCT ON starts the order, so its earlier groups can go whole.
            var start = hasWindow || isGrouped ? null : KeysetOf(seeks[^1]).Start;
            return Outside(select with { Where = Both(select.Where, start) }, seeks, dialect, arguments);
        }

        if (seeks is [var only] && !isGrouped && !dialect.ScansSeveralRanges && CanBeSplit(select)
            && KeysetOf(only).Ranges is [var a, var b])
        {
            return InTwoRanges(select, a, b);
        }

        foreach (var seek in seeks)
        {
            var condition = KeysetOf(seek).Condition;
            select = !isGrouped || (select.Rollup is [] && Array.TrueForAll(seek.Keys, key => IsKnownForEachRow(select, key.Value.Node)))
                ? select with { Where = Both(select.Where, condition) }
                : select with { Having = Both(select.Having, condition) };
        }

        return select;
    }

    private static Node? Both(Node? before, Node? condition) =>
        before is null || condition is null ? before ?? condition : new BinaryNode("AND", before, condition);

    private static bool IsKnownForEachRow(SelectNode select, Node key) => select.GroupBy.Length > 0 && !key.SpansRows
        && (key is ColumnNode || Array.Exists(select.GroupBy, other => Equivalence.ByObject.Holds(key, other)));

    /// <summary>Whether a value can be NULL, by itself or through an outer join or ROLLUP.</summary>
    private static bool CanBeNull(SelectNode select, Node value)
    {
        var lastRight = Array.FindLastIndex(select.From, join => join.Kind is JoinKind.Right or JoinKind.Full);
        var optional = select.From.Where((join, index) => index < lastRight || join.Kind is JoinKind.Left or JoinKind.Full);
        return value.CanBeNull || select.Rollup.Length > 0
            || optional.Any(join => value is not ColumnNode column || column.Source.Is(join.Source));
    }

    private static SelectNode Outside(SelectNode select, Seek[] seeks, Dialect dialect, object?[]? arguments)
    {
        var inner = new Wrapper(select with { OrderBy = select.DistinctOn is [] ? [] : select.OrderBy, Limit = null, Offset = null });
        Node? where = null;
        foreach (var seek in seeks)
        {
            where = Both(where, new Keyset(seek with { Keys = inner.Keys(seek.Keys) }, dialect, arguments, _ => true).Condition);
        }

        return inner.Outer with { Where = where, OrderBy = inner.Keys(select.OrderBy), Limit = select.Limit, Offset = select.Offset };
    }

    private static bool CanBeSplit(SelectNode select) =>
        select is { Limit: ParameterNode, Offset: null, IsDistinct: false, Lock: null, Having: null, OrderBy: [var first, ..] }
        && first.Value.Node is ColumnNode { Source: TableNode, CanBeNull: true }
        && !NodeWalk.Within(select).Any(part => part is FunctionNode { Function.IsWrite: true } or FragmentNode { IsWrite: true });

    /// <summary>
    /// An index cannot be entered at a value and go on into the NULLs, so each gives a page, and the first rows are kept.
    /// </summary>
    private static SelectNode InTwoRanges(SelectNode select, Node first, Node second)
    {
        var inner = new Wrapper(select);
        var keys = inner.Keys(select.OrderBy);
        var page = (SelectNode)inner.Rows.Body;
        inner.Rows.Body = new SetNode(
            "UNION ALL", page with { Where = Both(page.Where, first) }, page with { Where = Both(page.Where, second) });
        return inner.Outer with { OrderBy = keys, Limit = select.Limit };
    }
}
