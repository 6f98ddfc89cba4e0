namespace Tablewright.Compiler.Tests.Project;

/// <summary>The folders under Layouts/ for which no single catalog is right. <see cref="CaseTests"/> has the others.</summary>
public sealed class LayoutTests
{
    public static TheoryData<string, string, int, string> Messages { get; } = new()
    {
        { OnMySql, "two-databases-merged", 0, "warning TW1104: " },
        { OnPostgres, "placeholder-in-name", 1, "0001_init.sql(1,14): error TW1013: The variable 'schema' has no value" },
        { OnPostgres, "placeholder-kept-as-name", 1, "Variables=\"prefix=...\" on the SqlSchema item, or with --var prefix=..." },
    };

    public static TheoryData<string, string, string, string> Names { get; } = new()
    {
        { OnPostgres, "placeholder-in-name", "schema=public", "public.slab" },
        { OnPostgres, "placeholder-kept-as-name", "prefix=t_", "public.t_badge" },
        { OnSqlite, "vec0-table-left-out", "unused=1", "flavour" },
    };

    [Theory]
    [MemberData(nameof(Messages))]
    public void What_cannot_be_right_is_said(string dialect, string name, int exitCode, string message)
    {
        var run = ToolRun.Of("describe", "--dialect", dialect, Path.Combine(Folders.Layouts, dialect, name));

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, Assert.Single(run.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tables_are_there(string dialect, string name, string variable, string expected)
    {
        var run = ToolRun.Of(
            "describe", "--format", "text", "--dialect", dialect, "--var", variable, Path.Combine(Folders.Layouts, dialect, name));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains(expected, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_layout_has_a_catalog_or_a_test_here() => Assert.Equal(
        Messages.Select(row => (string)row[1]).Union(Names.Select(row => (string)row[1])).Order(),
        Directory.GetDirectories(Folders.Layouts).SelectMany(Directory.GetDirectories)
            .Where(folder => !File.Exists(Path.Combine(folder, "catalog.json"))).Select(Path.GetFileName).Order());
}
