using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

// Aggregates and window functions.
internal sealed partial class Evaluator
{
    private object? Aggregate(Summary summary, List<Place> places)
    {
        var taken = places.Where(place => summary.Filter is null || Truth(summary.Filter, place) == true);
        var sorted = Sorted(taken, summary.OrderBy, place => place).SelectMany(run => run);
        var values = sorted.Select(place => summary.Arguments is [var term, ..] ? Value(term, place) : place).OfType<object>().ToList();
        values = summary.IsDistinct ? Values.Distinct(values) : values;
        var type = summary.Kind.Type;
        return summary.Name switch
        {
            "Count" => (long)values.Count,
            _ when values.Count == 0 => null,
            "Sum" => _numbers.Sum(type, values),
            "Avg" => Mean(type, values),
            "StringAgg" => string.Join((string?)Value(summary.Arguments[1], Place.Nowhere), values),
            _ => Extreme(values, isLargest: summary.Name == "Max"),
        };
    }

    private object Mean(Type type, List<object> values) => _numbers.Apply("/", type, _numbers.Sum(type, values), values.Count);

    private object? OverWindow(Summary summary, Place place)
    {
        var window = summary.Over!;
        var own = Row(window.Partition, place);
        var runs = Sorted(place.Fellows.Where(other => Values.Same(Row(window.Partition, other), own)), window.OrderBy, other => other);
        if ((summary.SeesPlaces || window.Frame is { Unit: "Rows" }) && runs.Exists(run => run.Count > 1))
        {
            throw new UndecidedException("A window has ties.");
        }

        List<Place> rows = [.. runs.SelectMany(run => run)];
        var index = rows.FindIndex(other => ReferenceEquals(other, place));
        var runIndex = runs.FindIndex(run => run.Exists(other => ReferenceEquals(other, place)));
        var before = runs.Take(runIndex).Sum(run => run.Count);
        var number = summary.Arguments is [.., Constant { Value: int last }] ? last : 0;
        List<Place> frame = [.. Framed(window, runs, runIndex).SelectMany(run => run)];
        object? At(Place? other) => other is null ? null : Value(summary.Arguments[0], other);
        return summary.Name switch
        {
            "RowNumber" => index + 1L,
            "Rank" => before + 1L,
            "DenseRank" => runIndex + 1L,
            "PercentRank" => Share(before, Math.Max(1, rows.Count - 1)),
            "CumeDist" => Share(before + runs[runIndex].Count, rows.Count),
            "Ntile" => Bucket(index, rows.Count, number),
            "Lag" => At(rows.ElementAtOrDefault(index - number)),
            "Lead" => At(rows.ElementAtOrDefault(index + number)),
            "FirstValue" => At(frame.FirstOrDefault()),
            "LastValue" => At(frame.LastOrDefault()),
            "NthValue" => At(frame.ElementAtOrDefault(number - 1)),
            "LastNonNull" => frame.Select(At).LastOrDefault(value => value is not null),
            _ => Aggregate(summary, frame),
        };
    }

    private static Inexact Share(int part, int whole) => new((double)part / whole, Display.Of((double)part / whole));

    /// <summary>The first buckets take the rows that are left over.</summary>
    private static int Bucket(int index, int count, int buckets) => Enumerable.Range(1, buckets)
        .SelectMany(bucket => Enumerable.Repeat(bucket, (count / buckets) + (bucket <= count % buckets ? 1 : 0)))
        .ElementAt(index);

    /// <summary>A frame by rows gets here only without ties, so it counts runs as one by groups does.</summary>
    private IEnumerable<List<Place>> Framed(Window window, List<List<Place>> runs, int own)
    {
        var frame = window.Frame ?? new("Range", null, 0);
        var countsRuns = frame.Unit != "Range" || frame is { From: null or 0, To: null or 0 };
        object? KeyOf(int run) => Value(window.OrderBy[0].Term, runs[run][0]);
        if (!countsRuns && KeyOf(own) is null)
        {
            // At any distance from NULL is NULL.
            (frame, countsRuns) = (frame with { From = frame.From * 0, To = frame.To * 0 }, true);
        }

        double Distance(int other)
        {
            if (countsRuns)
            {
                return other - own;
            }

            var (from, to) = (KeyOf(own), KeyOf(other));
            var size = from is null || to is null ? double.PositiveInfinity : Math.Abs(Numbers.AsDouble(to) - Numbers.AsDouble(from));
            return Math.CopySign(size, other - own);
        }

        return runs.Where((_, other) => !(Distance(other) < frame.From) && !(Distance(other) > frame.To));
    }
}
