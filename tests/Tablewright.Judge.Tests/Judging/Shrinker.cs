using Tablewright.Judge.Generating;

namespace Tablewright.Judge.Judging;

/// <summary>Makes the choices of a case fewer and smaller, for as long as it fails in the same way.</summary>
internal static class Shrinker
{
    private const int MostTries = 600;

    /// <summary>Gives the verdict on the simplest case found. The function runs a case, and says which choices it used.</summary>
    public static async Task<Verdict> ShrinkAsync(
        Choices choices, Verdict verdict, Func<Choices, Task<(Choices Used, Verdict Verdict)>> run)
    {
        var (tries, position, sinceProgress) = (0, 0, 0);
        var candidates = Simpler(choices).ToList();

        // After a success it goes on from the same place, since what came before has just failed.
        while (sinceProgress++ < candidates.Count && tries++ < MostTries)
        {
            position %= candidates.Count;
            var (used, next) = await run(candidates[position]);
            if (next.Outcome == Outcome.Wrong && next.Reason == verdict.Reason && used.Weight < choices.Weight)
            {
                (choices, verdict, sinceProgress) = (used, next, 0);
                candidates = [.. Simpler(choices)];
            }
            else
            {
                position++;
            }
        }

        return verdict;
    }

    /// <summary>Whole parts go first, and single numbers last.</summary>
    private static IEnumerable<Choices> Simpler(Choices choices) => Edits(choices, WithoutParts).Concat(Edits(choices, WithZeros));

    private static IEnumerable<Choices> WithoutParts(Choices choices) =>
        choices.Weight == 0 ? [] : [new(), .. choices.Parts.Where(part => part.Weight > 0)];

    private static IEnumerable<Choices> WithZeros(Choices choices) =>
        from index in Enumerable.Range(0, choices.Numbers.Count)
        where choices.Numbers[index] > 0
        select new Choices { Numbers = Replaced(choices.Numbers, index, 0), Parts = choices.Parts };

    /// <summary>The choices with each edit of each of their parts, at any depth.</summary>
    private static IEnumerable<Choices> Edits(Choices choices, Func<Choices, IEnumerable<Choices>> edit) => edit(choices).Concat(
        from index in Enumerable.Range(0, choices.Parts.Count)
        from part in Edits(choices.Parts[index], edit)
        select new Choices { Numbers = choices.Numbers, Parts = Replaced(choices.Parts, index, part) });

    private static List<T> Replaced<T>(List<T> items, int index, T item) => [.. items[..index], item, .. items[(index + 1)..]];
}
