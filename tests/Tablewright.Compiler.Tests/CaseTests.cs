using System.Text.Json.Nodes;

namespace Tablewright.Compiler.Tests;

/// <summary>A folder under Cases/ or Layouts/ holds SQL files and the catalog that PostgreSQL 18, SQLite or MariaDB made of them.</summary>
public sealed class CaseTests
{
    public static TheoryData<string, string> Cases()
    {
        TheoryData<string, string> cases = [];
        string[] roots = [Folders.Cases, Folders.Layouts];
        foreach (var file in roots.SelectMany(root => Directory.GetFiles(root, "catalog.json", SearchOption.AllDirectories)))
        {
            var folder = Directory.GetParent(file)!;
            cases.Add(folder.Parent!.Name, Path.GetRelativePath(Folders.Root, folder.FullName));
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Describe_prints_the_catalog_that_the_engine_made(string dialect, string name)
    {
        var folder = Path.Combine(Folders.Root, name);

        var run = ToolRun.Of("describe", "--dialect", dialect, folder);

        Assert.True(run is { ExitCode: 0, Errors: "" }, run.Errors);
        Facts.AssertSame(FactsOf(File.ReadAllText(Path.Combine(folder, "catalog.json")), dialect), FactsOf(run.Output, dialect), name);
    }

    private static IEnumerable<string> FactsOf(string json, string dialect)
    {
        var catalog = JsonNode.Parse(json)!;
        foreach (var type in Items(catalog, "enums"))
        {
            yield return Pick(type, "schema", "name", "labels");
        }

        foreach (var relation in Items(catalog, "relations").Where(relation => (string?)relation["kind"] != "partition"))
        {
            var name = Pick(relation, "schema", "name", "kind");
            string[] fields = (string?)relation["kind"] == "table" ? ["name", "type", "nullable", "default", "generated"]
                : dialect == OnPostgres ? ["name", "type"]
                : ["name"];
            yield return $"{name} {Pick(relation, "primaryKey")}";
            foreach (var (i, column) in Items(relation, "columns").Index())
            {
                // SQLite keeps the spaces in a declared type, and the compiler does not.
                column["type"] = column["type"]!.ToString().Replace(" ", "", StringComparison.Ordinal);
                yield return $"{name} {i} {Pick(column, fields)}";
            }

            foreach (var key in Items(relation, "foreignKeys"))
            {
                yield return $"{name} {Pick(key, "columns")} {Pick(key["references"]!, "schema", "name", "columns")}";
            }
        }
    }

    private static IEnumerable<JsonNode> Items(JsonNode parent, string list) => parent[list]!.AsArray().OfType<JsonNode>();

    private static string Pick(JsonNode node, params string[] fields) =>
        string.Join(' ', fields.Select(field => node[field]?.ToJsonString()));
}
