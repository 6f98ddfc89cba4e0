using System.Text.RegularExpressions;
using Tablewright.Judge.Engines;
using Tablewright.Judge.Judging;
using Xunit.Abstractions;

namespace Tablewright.Judge;

public sealed class JudgeTests(ITestOutputHelper output)
{
    private const int QuickSeeds = 800;

    [Theory]
    [InlineData("postgres")]
    [InlineData("sqlite")]
    [InlineData("mysql")]
    public async Task Random_statements_give_the_answers_of_the_model(string name)
    {
        var engine = Engine.Named(name);
        var db = await engine.CreateAsync();
        await using var closing = (IAsyncDisposable)db;
        var hearing = new Hearing(engine, db);
        List<int> seeds = [.. Seeds.Take(QuickSeeds)];
        foreach (var seed in seeds)
        {
            if (await hearing.TryAsync(seed) is { } report)
            {
                output.WriteLine(report);
            }
        }

        output.WriteLine(hearing.ToString());
        Assert.Equal(0, hearing.Count(Outcome.Wrong));
        if (seeds is [1, ..] and { Count: >= QuickSeeds })
        {
            Assert.Empty(Coverage.Missing(engine, hearing.Verdicts));
            Assert.InRange(hearing.Verdicts.Count(verdict => verdict.HasRows), hearing.Verdicts.Count / 2, int.MaxValue);
            Assert.InRange(hearing.Count(Outcome.Refused) + hearing.Count(Outcome.Undecided), 0, hearing.Verdicts.Count / 5);
        }
    }

    [Fact]
    public void Each_refusal_that_is_allowed_is_in_the_manual() => Assert.All(Refusal.Documented, refusal =>
    {
        using var page = new StreamReader(typeof(JudgeTests).Assembly.GetManifestResourceStream($"{refusal.Page}.md")!);
        Assert.Contains(refusal.Phrase, Regex.Replace(page.ReadToEnd(), @"\s+", " "), StringComparison.Ordinal);
    });
}
