using Tablewright.Judge.Engines;
using Tablewright.Judge.Generating;

namespace Tablewright.Judge.Judging;

/// <summary>Tries seeds on one engine, and keeps count of how they went.</summary>
internal sealed class Hearing(Engine engine, Database db)
{
    private const int MostShrunkForOneReason = 12;

    private readonly HashSet<string> _reported = [];

    public List<Verdict> Verdicts { get; } = [];

    public int Count(Outcome outcome) => Verdicts.Count(verdict => verdict.Outcome == outcome);

    /// <summary>Gives the report of a fault, unless the seed shows none or one that has been reported.</summary>
    public async Task<string?> TryAsync(int seed)
    {
        var (choices, verdict) = await RunAsync(new(seed));
        var earlier = verdict.Outcome == Outcome.Wrong ? Verdicts.Count(other => other.Reason == verdict.Reason) : 0;
        Verdicts.Add(verdict with { Details = "" });

        // One error is one fault, but wrong answers have many causes, which show only once they are small.
        var isWrongAnswer = verdict.Reason.EndsWith(Verdict.WrongAnswer, StringComparison.Ordinal);
        if (verdict.Outcome != Outcome.Wrong || earlier >= (isWrongAnswer ? MostShrunkForOneReason : 1))
        {
            return null;
        }

        var small = await Shrinker.ShrinkAsync(choices, verdict, given => RunAsync(new(given)));
        return _reported.Add($"{small.Reason} {string.Join(' ', small.Features)}")
            ? $"### {engine.Name}, seed {seed}, {small.Reason}\n{small.Details}\n"
            : null;
    }

    public override string ToString()
    {
        var reasons = Verdicts.CountBy(verdict => $"{verdict.Outcome} {verdict.Reason}").OrderBy(pair => pair.Key, StringComparer.Ordinal);
        return $"{engine.Name}: {Verdicts.Count} cases, {Verdicts.Count(verdict => verdict.HasRows)} right with rows\n"
            + string.Join('\n', reasons.Select(pair => $"{pair.Value,7} {pair.Key}"));
    }

    private async Task<(Choices Used, Verdict Verdict)> RunAsync(Dice dice)
    {
        var example = new Generator(engine, dice).Example();
        return (dice.Drawn, await new Trial(engine, db, example).RunAsync());
    }
}
