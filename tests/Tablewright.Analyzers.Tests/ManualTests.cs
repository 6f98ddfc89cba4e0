namespace Tablewright.Analyzers.Tests;

public sealed class ManualTests
{
    public static TheoryData<string> RuleIds =>
        [.. Code.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Select(rule => rule.Id).Distinct()];

    [Theory]
    [MemberData(nameof(RuleIds))]
    public async Task The_wrong_example_gives_the_message_shown_and_the_right_one_gives_none(string id)
    {
        var section = Manual.Section(id);
        var schema = Manual.Blocks(section, "sql") is [var migration]
            ? new("postgres", ("migrations/1_create.sql", Manual.Schema), ("migrations/2_rename.sql", migration))
            : id == "TW3013" ? Schema.Sqlite : Schema.Books;
        var wrong = Assert.Single(Manual.Blocks(section, "csharp wrong"));

        var found = Assert.Single((await Code.AnalyzeAsync(Code.InMethod(wrong), schema)).Found);

        Assert.Equal(id, found.Id);
        Assert.Contains($"// {Code.Message(found)}\n", wrong, StringComparison.Ordinal);
        await Code.AssertAsync(id, Assert.Single(Manual.Blocks(section, "csharp right")), schema);
    }
}
