namespace Tablewright;

/// <summary>The folders of whole applications' queries: the query suite's, and those below <c>TABLEWRIGHT_QUERIES</c>.</summary>
internal static class QueryCases
{
    /// <summary>Each dialect with a folder.</summary>
    public static TheoryData<string, string> All()
    {
        TheoryData<string, string> cases = [];
        foreach (var engine in (string[])["Postgres", "Sqlite", "MySql"])
        {
            var dialect = engine.ToLowerInvariant();
            cases.Add(dialect, Path.Combine(Repository.Root, "tests", $"Tablewright.{engine}Queries.Tests"));
            if (Environment.GetEnvironmentVariable("TABLEWRIGHT_QUERIES") is { } root)
            {
                Array.ForEach(Directory.GetDirectories(Path.Combine(root, dialect)), folder => cases.Add(dialect, folder));
            }
        }

        return cases;
    }

    /// <summary>The schema files of a published case, each with the path of a migration.</summary>
    public static IEnumerable<(string Path, string Sql)> SchemaOf(string folder)
    {
        var link = Path.Combine(folder, "schema.link");
        var schema = Path.Combine(folder, File.Exists(link) ? File.ReadAllText(link).Trim() : "schema");
        return Directory.EnumerateFiles(schema, "*.sql", SearchOption.AllDirectories)
            .Select(path => ("migrations/" + Path.GetRelativePath(schema, path), File.ReadAllText(path)));
    }
}
