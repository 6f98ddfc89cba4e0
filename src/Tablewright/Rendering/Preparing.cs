using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>Turns a query as it was built into one that SQL can say.</summary>
internal static class Preparing
{
    /// <summary>The query with its groups checked and its paging in place.</summary>
    public static SelectNode Prepare(SelectNode select, SourceScope scope, object?[]? arguments, bool needsValues)
    {
        var dialect = scope.Dialect;
        if (select is { IsDistinct: false, Rollup: [], Having: null } && Grouping.IsPlainlyRight(select, out var hasAggregate))
        {
            return select.Seeks is [] ? select : Paging.Place(select, hasAggregate || select.GroupBy.Length > 0, dialect, arguments);
        }

        var grouping = new Grouping(select, scope.Contains);
        var isGrouped = grouping.IsGrouped;
        var sortsOutside = select.IsDistinct && grouping.SortsByUnselected() && dialect.Has(Features.CorrelatedDerivedTables);
        select = isGrouped ? grouping.CheckGroups(needsValues) : select;
        select = select.Seeks is [] ? select : Paging.Place(select, isGrouped, dialect, arguments);
        return sortsOutside && select.IsDistinct ? select.AroundSorted() : select;
    }

    /// <summary>
    /// DISTINCT and ORDER BY must see values before they are converted for sending, so that is done in a query around them.
    /// </summary>
    public static SelectNode ConvertLast(SelectNode select, SourceScope scope) =>
        select.IsDistinct ? AroundDistinct(select, scope) : select;

    private static SelectNode AroundDistinct(SelectNode select, SourceScope scope)
    {
        if (!select.Fields.Any(field => field.TypeIn(scope.Dialect).WrapsSelected))
        {
            return select;
        }

        // Sorting again selects the keys, which must not make more rows distinct.
        var canSortAgain = new Grouping(select, scope.Contains).SortsByUnselected()
            || Array.TrueForAll(select.OrderBy, key => select.Fields.Any(field => field.Node.Matches(key.Value.Node)));
        return canSortAgain ? select.AroundSorted() : select.Around();
    }
}
