namespace Tablewright.Check.Tests;

/// <summary>Runs the examples of docs/diagnostics-strings.md.</summary>
public sealed class ManualTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "diagnostics-strings.md"));

    public static TheoryData<string> RuleIds =>
        [.. StringRules.All.Select(rule => rule.Id).Where(id => id.StartsWith("TW5", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(RuleIds))]
    public async Task Each_rule_has_a_section_whose_example_gives_the_message_shown(string id)
    {
        var section = Assert.Single(Page.Split("\n## "), each => each.StartsWith($"{id}\n\n{Title(id)}", StringComparison.Ordinal));
        foreach (var example in section.Split("```csharp wrong\n").Skip(1).Select(rest => rest.Split("\n```")[0].Split('\n')))
        {
            var code = $"{example[0]} § {string.Join('\n', example[1..])}";
            var program = new UserProgram(Engine.Postgres, code) { Files = [("schema.sql", Page.Split("```sql")[1].Split("```")[0])] };

            var found = Assert.Single(await program.AnalyzeAsync());

            Assert.Equal((id, example[^1]), (found.Id, "// " + found.GetMessage(null)));
        }
    }

    private static string Title(string id) => StringRules.All.Single(rule => rule.Id == id).Title.ToString(null);
}
