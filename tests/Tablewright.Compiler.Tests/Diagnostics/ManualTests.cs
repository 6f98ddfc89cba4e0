using Tablewright.Compiler.Diagnostics;

namespace Tablewright.Compiler.Tests.Diagnostics;

public sealed class ManualTests
{
    private static readonly string[] Sections = Manual.Read("diagnostics.md").Split("\n## ")[1..];

    [Fact]
    public void Every_rule_has_a_section_with_its_severity_and_title() => Assert.Equal(
        SchemaRules.All.Select(rule => $"{rule.Id}\n\n{(rule.IsError ? "Error" : "Warning")}: {rule.Title}"),
        Sections.Select(section => section[..section.IndexOf('.', StringComparison.Ordinal)]));

    [Fact]
    public void Every_example_gives_the_diagnostic_of_its_section() => Assert.All(Sections, section =>
    {
        // The sections about encodings, limits, whole folders and the tool have no example that would fit on a page.
        var examples = Manual.Blocks(section, "sql").ToList();
        Assert.True(examples.Count > 0 || section[..6] is "TW1011" or "TW1012" or "TW1014" or "TW1105" or "TW1106" or "TW1111");
        foreach (var sql in examples)
        {
            var found = Assert.Single(
                Compile(sql.StartsWith("-- SQLite", StringComparison.Ordinal) ? OnSqlite : OnPostgres, sql).Diagnostics);
            Assert.Equal(section[..6], found.Rule.Id);
            Assert.Contains($"-- {found.Message}", sql, StringComparison.Ordinal);
        }
    });
}
