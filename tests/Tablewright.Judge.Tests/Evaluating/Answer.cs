using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>The rows that a query must give: runs in a fixed order, each of rows that may come in any.</summary>
/// <param name="runs">The runs.</param>
/// <param name="isDecided">False where a limit falls among tied rows that differ, which leaves only their number certain.</param>
internal sealed class Answer(List<List<object?[]>> runs, bool isDecided = true)
{
    public int Count => runs.Sum(run => run.Count);

    public List<List<object?[]>> Runs => isDecided ? runs : throw new UndecidedException("A limit falls among ties.");

    public List<object?[]> Rows => [.. Runs.SelectMany(run => run)];

    public static Answer InAnyOrder(IEnumerable<object?[]> rows) => new([[.. rows]]);

    /// <summary>Throws unless it is decided, and so are the answers nested in it.</summary>
    public Answer Decided()
    {
        foreach (var nested in Rows.SelectMany(row => row).OfType<Answer>())
        {
            nested.Decided();
        }

        return this;
    }

    public Answer Cut(int offset, int limit)
    {
        List<List<object?[]>> kept = [];
        var (start, staysDecided) = (0, isDecided);
        foreach (var run in runs)
        {
            List<object?[]> part = [.. run.Where((_, index) => start + index >= offset && start + index - offset < limit)];
            staysDecided &= part.Count == 0 || part.Count == run.Count || run.TrueForAll(row => Values.Same(row, run[0]));
            start += run.Count;
            kept.Add(part);
        }

        return new(kept.FindAll(run => run.Count > 0), staysDecided);
    }

    public bool Allows(List<object?[]> actual)
    {
        if (actual.Count != Count)
        {
            return false;
        }

        var start = 0;
        foreach (var run in Runs)
        {
            var unmatched = actual.GetRange(start, run.Count);
            start += run.Count;
            foreach (var row in run)
            {
                var index = unmatched.FindIndex(other => Matches(row, other));
                if (index < 0)
                {
                    return false;
                }

                unmatched.RemoveAt(index);
            }
        }

        return true;
    }

    /// <summary>Rows that may come in any order are joined by a tilde.</summary>
    public override string ToString() => $"[{string.Join(", ", runs.Select(run => string.Join(" ~ ", run.Select(Display.Of))))}]";

    private static bool Matches(object? expected, object? actual) => (expected, actual) switch
    {
        (null, _) or (_, null) => expected is null && actual is null,
        (Answer nested, List<object?[]> rows) => nested.Allows(rows),
        (object?[] row, object?[] other) => row.Length == other.Length && row.Zip(other, Matches).All(matches => matches),
        (Inexact number, _) => number.IsNear(Numbers.AsDouble(actual)),
        (double number, double other) => new Inexact(number, "").IsNear(other),
        (Caseless text, string other) => Values.Same(text, new Caseless(other)),
        _ => expected.GetType() == actual.GetType() && Values.Same(expected, actual),
    };
}
