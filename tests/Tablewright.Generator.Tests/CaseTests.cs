using System.Text.Json;

namespace Tablewright.Generator.Tests;

/// <summary>
/// Compiles the C# of whole schemas: the compiler's own cases, and those below the folders in <c>TABLEWRIGHT_CASES</c>.
/// A case is a folder with SQL files and the <c>catalog.json</c> that a real engine gave for them.
/// </summary>
public sealed class CaseTests
{
    public static TheoryData<string> Cases()
    {
        var more = Environment.GetEnvironmentVariable("TABLEWRIGHT_CASES")?.Split(Path.PathSeparator) ?? [];
        return [.. more.Prepend(Path.Combine(Repository.Root, "tests", "Tablewright.Compiler.Tests", "Cases"))
            .SelectMany(root => Compiler.SqlDialect.All.Select(dialect => Path.Combine(root, dialect.Name)))
            .SelectMany(Directory.EnumerateDirectories)];
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_table_and_view_gets_code_that_compiles_without_warnings(string folder)
    {
        using var catalog = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "catalog.json")));
        var project = new TestProject(catalog.RootElement.GetProperty("dialect").GetString()!);
        foreach (var path in Directory.EnumerateFiles(folder, "*.sql", SearchOption.AllDirectories))
        {
            project.Sql("migrations/" + Path.GetRelativePath(folder, path), File.ReadAllText(path));
        }

        var build = project.Build().Compiles();

        Assert.DoesNotContain(build.Reports, report => report.Contains(": error ", StringComparison.Ordinal));
        var relations = catalog.RootElement.GetProperty("relations").EnumerateArray();
        Assert.Equal(
            relations.Count(relation => relation.GetProperty("kind").GetString() != "partition"),
            build.Run.GeneratedSources.Count(file => file.SourceText.ToString().Contains(".Once(ref field", StringComparison.Ordinal)));
    }
}
