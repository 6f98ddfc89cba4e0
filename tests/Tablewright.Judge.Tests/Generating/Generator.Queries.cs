using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// Queries.
internal sealed partial class Generator
{
    private static readonly Scope Outermost = new([], [], Deepest);

    private Selection OutermostQuery() => Query(Outermost, new(null) { IsRead = true });

    private Selection PagedQuery() => Query(Outermost, new(null) { Traits = Traits.Sorts, IsPaged = true });

    private Selection Query(Scope around, Wanted wanted) => dice.Part(() =>
    {
        var query = new Selection { ClauseOrder = dice.Below(1000) };
        var isCombined = dice.Chance(around.Nesting == Deepest ? 16 : 8) && around.Nesting >= 0;
        var scope = isCombined ? Combine(query, around, wanted) : Select(query, around, wanted);
        Sort(query, scope, wanted);
        return query;
    });

    /// <summary>Gives the query its rows and items, and returns what it can be sorted by.</summary>
    private Scope Select(Selection query, Scope around, Wanted wanted)
    {
        var rows = dice.Part(() => From(query, around, wanted));
        var link = dice.Part(() => dice.Chance(60) ? Link(rows.Own, rows.Outer) : null);
        query.Where = [.. link is null ? [] : new[] { link }, .. dice.Some([link is null ? 45 : 15, 10], () => Condition(rows, 2))];
        var scope = dice.Part(() => dice.Chance(25) && rows.Own.Length > 0 ? Group(query, rows, wanted) : rows);
        scope = scope with { AllowsWindows = dice.Chance(14) };
        query.IsDistinct = dice.Chance(15);
        var depth = dice.Below(3);
        query.Items = wanted.Shapes is { } shapes
            ? [.. shapes.Select(shape => Fit(Term(shape.Kind, scope, depth, valueWeight: 6), shape.IsNullable))]
            : Items(query, scope, wanted, depth);
        if (query is { IsGrouped: true, GroupBy: [], Rollup: [] })
        {
            // Only an aggregate among the items makes one row of all.
            var first = query.Items[0];
            var kind = first.Kind.Has(Traits.Plain) ? first.Kind : Kinds.Long;
            var summary = dice.Part(() => Aggregate(kind, scope.Ungrouped!));
            query.Items[0] = wanted.Shapes is null ? summary : Fit(summary, first.IsNullable);
        }

        return scope;
    }

    private Term[] Items(Selection query, Scope scope, Wanted wanted, int depth)
    {
        var whole = wanted.IsRead ? 1 : 0;
        TableSource[] tables = query.IsGrouped ? [] : [.. query.From.Select(join => join.Source).OfType<TableSource>()];
        Term Record(TableSource table) => new WholeRecord(table, scope.Own.First(term => term.AsColumn!.Source == table).IsNullable);
        Term Nested() => new Subquery("Nested", new(Kinds.Whole, false), Query(scope.Inner, new(null) { IsRead = true }));
        Term Item() => dice.OneOf(
            (20, () => AnyTerm(scope, depth, wanted.Traits)),
            (whole * 2, () => Condition(scope, 1)),
            (whole * tables.Length, () => Record(dice.Pick(tables))),
            (whole * (scope.Nesting > 0 && !query.IsDistinct ? 3 : 0), Nested));

        // A page needs keys that are unique, which the sources' own mostly make them.
        Term[] identity = wanted.IsPaged ? [.. scope.Identity.Take(2)] : [];
        Term[] items = [dice.Part(Item), .. dice.Some(wanted.IsPaged ? [25] : [65, 25], Item), .. identity];
        return [.. items.DistinctBy(item => item.Spelling)];
    }

    private Scope Group(Selection query, Scope rows, Wanted wanted)
    {
        // An aggregate of outer columns alone would belong to the outer query.
        var own = rows with { Outer = [], Nesting = 0 };
        Term Key() => dice.Chance(12) ? own.Own[0] : AnyTerm(own, dice.Chance(35) ? 1 : 0, Traits.Equates);
        var needsKey = wanted.Shapes is [var first, ..] && !first.Kind.Has(Traits.Plain);
        Term[] keys = [.. dice.Some([wanted.HasOneRow ? 20 : 80, 25], Key).DistinctBy(key => key.Spelling)];
        if (keys.Length == 0 && needsKey)
        {
            return rows;
        }

        var plainKeys = dice.Chance(Weight("GroupByRollup", 25)) ? dice.PickEarly([0, 0, 1]) : keys.Length;
        query.IsGrouped = true;
        query.GroupBy = [.. keys.Take(plainKeys)];

        // In a total, a constant key could not be told from the same constant elsewhere.
        query.Rollup = [.. keys.Skip(plainKeys).Where(ReadsColumn)];
        if (query is { GroupBy: [], Rollup: [] } && needsKey)
        {
            query.GroupBy = keys;
        }

        var scope = rows with { Own = [.. query.GroupBy, .. query.Rollup.Select(Admitted)], Ungrouped = own, RollupKeys = query.Rollup };
        scope = scope with { Own = [.. scope.Own, .. BesideKeys(query, rows)] };
        query.Having = dice.Some([30, 5], () => Condition(scope, 1));
        return scope;
    }

    /// <summary>The columns that a primary key among the keys decides, and seldom one that nothing does.</summary>
    private IEnumerable<Term> BesideKeys(Selection query, Scope rows)
    {
        var decided = query.GroupBy.Select(key => key.AsColumn).Where(key => key is { Source: TableSource, Index: 0 });
        var known = rows.Own.Where(term => decided.Any(key => key!.Source == term.AsColumn!.Source) && term.AsColumn!.Index > 0);
        var stray = dice.Pick(rows.Own);
        return dice.Chance(8) && query is { GroupBy: [_, ..], Rollup: [] } ? [new Call("Ungrouped", stray.Shape, stray)]
            : query.Rollup is [] ? known : [];
    }

    private static bool ReadsColumn(Term term) =>
        term is ColumnTerm || ((term as Call)?.Arguments ?? (term as Summary)?.Arguments ?? []).Any(ReadsColumn);

    private Scope Combine(Selection query, Scope around, Wanted wanted)
    {
        var sides = dice.Chance(Weight("outer reference", 40)) ? around : around with { Outer = [] };
        sides = sides with { Nesting = around.Nesting - 1 };
        var left = Query(sides, new(wanted.Shapes) { Traits = wanted.Traits | Traits.Equates });
        var right = Query(sides, new(left.Shapes));
        var source = new CombinedSource(dice.Pick("UnionAll", "Union", "Except", "Intersect", "Union"), left, right);
        (query.From, query.Items) = ([new("From", source)], source.Terms());

        // The first side's expressions name the columns, so one that it has twice names neither.
        var names = NamesOf(left);
        var named = query.Items.Where((_, index) => names.Count(name => name.Spelling == names[index].Spelling) == 1);
        var unnamed = query.Items.Where((_, index) => names[index] is not Model.Constant && !ReadsColumn(names[index]));
        var scope = new Scope([.. named], [], around.Nesting - 1) { Unnamed = [.. unnamed] };
        query.Where = dice.Some([40, 8], () => Condition(scope, 1));
        query.IsDistinct = dice.Chance(8);
        return scope;
    }

    private static Term[] NamesOf(Selection query) =>
        query.From is [{ Source: CombinedSource combined }] ? NamesOf(combined.Left) : query.Items;

    private void Sort(Selection query, Scope scope, Wanted wanted)
    {
        var isOneGroup = query is { IsGrouped: true, GroupBy: [], Rollup: [] };
        var isCut = wanted.HasOneRow ? !isOneGroup : !wanted.IsPaged && dice.Chance(25);
        var named = query.From is [{ Source: CombinedSource }] ? scope.Own : query.Items;
        var items = Array.FindAll(named, item => item.Kind.Has(Traits.Sorts));
        var onlyItems = query.IsDistinct || wanted.IsPaged;
        Order Key() => Order(items.Length > 0 && (onlyItems || dice.Chance(50)) ? dice.Pick(items) : AnyTerm(scope, 1, Traits.Sorts));
        var keys = onlyItems && items.Length == 0 ? [] : dice.Some([wanted.IsRead || isCut ? 55 : 15, 15], Key);
        if (keys.Length > 0 && !query.IsDistinct && dice.Chance(Weight("DistinctOn", 10)))
        {
            query.DistinctOn = [keys[0].Term];
        }

        if (isCut || wanted.IsPaged || query.DistinctOn.Length > 0)
        {
            var tieBreakers = onlyItems || items.Length == query.Items.Length ? items : [.. items, .. scope.Identity];
            keys = [.. keys, .. tieBreakers.Except(keys.Select(key => key.Term)).Select(Order)];
        }

        query.OrderBy = keys;
        if (isCut)
        {
            query.Offset = dice.Maybe(30, () => Number(dice.Pick(1, 2, 0)));
            query.Limit = wanted.HasOneRow ? Number(1) : dice.Maybe(85, () => Number(dice.PickEarly([2, 1, 3, 5, 0])));
        }
    }

    /// <summary>What the place of a query asks of it. Without shapes, it may select anything that has the traits.</summary>
    private sealed record Wanted(Shape[]? Shapes)
    {
        public Traits Traits { get; init; }

        /// <summary>The application reads its rows, so they may hold conditions, records and nested rows.</summary>
        public bool IsRead { get; init; }

        public bool HasOneRow { get; init; }

        public bool IsPaged { get; init; }
    }
}
