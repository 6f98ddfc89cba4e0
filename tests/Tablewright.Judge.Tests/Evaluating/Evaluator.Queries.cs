using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

// Queries, clause by clause.
internal sealed partial class Evaluator
{
    private const int MostRows = 150;

    private readonly Dictionary<FoundRows, List<object?[]>> _found = [];

    public Answer Answer(Selection query) => Answer(query, Place.Nowhere);

    private Answer Answer(Selection query, Place outer)
    {
        var places = Joined(query.From, outer).FindAll(place => Hold(query.Where, place));
        if (query.IsGrouped)
        {
            places = Grouped(query, places, outer).FindAll(place => Hold(query.Having, place));
        }

        List<Place> fellows = [];
        fellows.AddRange(places.Select(place => place with { Fellows = fellows }));
        var rows = fellows.ConvertAll(place => (Place: place, Items: Selected(query.Items, place)));
        if (query.IsDistinct)
        {
            rows = Values.Group(rows, row => row.Items).ConvertAll(group => group[0]);
        }

        var runs = Sorted(rows, query.OrderBy, row => row.Place);
        if (query.DistinctOn.Length > 0)
        {
            runs = Values.Group(runs, run => Row(query.DistinctOn, run[0].Place)).ConvertAll(group => group[0]);
            if (runs.Exists(run => !run.TrueForAll(row => run.Count == 1 || Values.Same(row.Items, run[0].Items))))
            {
                throw new UndecidedException("DistinctOn picks among ties.");
            }

            runs = runs.ConvertAll(run => run.GetRange(0, 1));
        }

        var answer = new Answer(runs.ConvertAll(run => run.ConvertAll(row => row.Items)));
        return answer.Cut((int?)query.Offset?.Value ?? 0, (int?)query.Limit?.Value ?? int.MaxValue);
    }

    private object?[] Selected(Term[] items, Place place) =>
        [.. items.Select(item => item.Kind == Kinds.Condition ? Truth(item, place) == true : Value(item, place))];

    private List<Place> Joined(Join[] joins, Place outer)
    {
        List<Place> places = [outer];
        var nothing = outer;
        foreach (var join in joins)
        {
            var shared = join.IsLateral ? null : RowsOf(join.Source, outer);
            HashSet<int> matched = [];
            List<Place> next = [];
            foreach (var place in places)
            {
                var pairs = (shared ?? RowsOf(join.Source, place)).Select(row => place.With(join.Source, row)).Index();
                var found = pairs.Where(pair => join.On is null || Truth(join.On, pair.Item) == true).ToList();
                matched.UnionWith(found.Select(pair => pair.Index));
                next.AddRange(found.Count == 0 && join.KeepsLeft ? [place.Without(join.Source)] : found.Select(pair => pair.Item));
            }

            if (join.KeepsRight)
            {
                next.AddRange(shared!.Where((_, index) => !matched.Contains(index)).Select(row => nothing.With(join.Source, row)));
            }

            places = next.Count > MostRows ? throw new UndecidedException("A join is too large to be quick.") : next;
            nothing = nothing.Without(join.Source);
        }

        return places;
    }

    private List<object?[]> RowsOf(Source source, Place outer) => source switch
    {
        TableSource table => tables[table.Table],
        ValuesSource values => values.Rows,
        DerivedSource derived => Answer(derived.Query, outer).Rows,
        RenamedSource renamed => RowsOf(renamed.Original, Place.Nowhere),
        CombinedSource combined => Combine(combined.Method, Answer(combined.Left, outer).Rows, Answer(combined.Right, outer).Rows),
        RecursiveSource recursive => Recurse(recursive),
        _ => _found[(FoundRows)source],
    };

    private static List<object?[]> Combine(string method, List<object?[]> left, List<object?[]> right) => method switch
    {
        "UnionAll" => [.. left, .. right],
        "Union" => Values.Distinct(left.Concat(right)),
        _ => Values.Distinct(left.Where(row => right.Exists(other => Values.Same(row, other)) == (method == "Intersect"))),
    };

    private List<object?[]> Recurse(RecursiveSource table)
    {
        List<object?[]> all = [];
        for (var rows = Answer(table.Anchor).Rows; rows.Count > 0; rows = Answer(table.Step).Rows)
        {
            all.AddRange(_found[table.Found] = table.IsDistinct ? Combine("Except", rows, all) : rows);
        }

        return all;
    }

    private List<Place> Grouped(Selection query, List<Place> places, Place outer)
    {
        List<Place> groups = [];
        var isEmpty = places.Count == 0 && query.Rollup.Length > 0 && engine.TotalsOnlyRows;
        for (var kept = query.Rollup.Length; kept >= 0 && !isEmpty; kept--)
        {
            Term[] keys = [.. query.GroupBy, .. query.Rollup[..kept]];
            var nothing = query.From.Aggregate(outer, (place, join) => place.Without(join.Source));
            foreach (var group in keys.Length == 0 ? [places] : Values.Group(places, place => Row(keys, place)))
            {
                var first = group.FirstOrDefault(nothing);
                groups.Add(first with
                {
                    Group = group,
                    Keys = outer.Keys.SetItems(keys.Select(key => KeyValuePair.Create(key, Value(key, first)))),
                    Totalled = outer.Totalled.AddRange(query.Rollup[kept..]),
                });
            }
        }

        return groups;
    }

    /// <summary>The items in order, in runs of those that sort alike.</summary>
    private List<List<T>> Sorted<T>(IEnumerable<T> items, Order[] keys, Func<T, Place> placeOf)
    {
        object?[] KeysOf(T item) => Row(keys.Select(key => key.Term), placeOf(item));
        int Rank(object?[] first, object?[] second) =>
            keys.Select((key, index) => RankBy(key, first[index], second[index])).FirstOrDefault(order => order != 0);

        // A sort of the base library would wrap what a comparison throws.
        List<(object?[] Keys, List<T> Run)> runs = [];
        foreach (var run in Values.Group(items, KeysOf))
        {
            var own = KeysOf(run[0]);
            runs.Insert(runs.Count(other => Rank(other.Keys, own) < 0), (own, run));
        }

        return runs.ConvertAll(entry => entry.Run);
    }

    private int RankBy(Order key, object? first, object? second)
    {
        var nullsFirst = key.NullsFirst ?? key.IsDescending == engine.NullsAreLargest;
        return (first, second) switch
        {
            (null, null) => 0,
            (null, _) => nullsFirst ? -1 : 1,
            (_, null) => nullsFirst ? 1 : -1,
            _ => key.IsDescending ? Values.Compare(second, first) : Values.Compare(first, second),
        };
    }
}
