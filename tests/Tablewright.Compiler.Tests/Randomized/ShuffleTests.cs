using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>
/// Deals the objects of a schema into files at random. The engine must take the scripts that come of those, and then describe its
/// database as it does one that got the objects in an order known to work.
/// </summary>
public sealed class ShuffleTests
{
    [Theory]
    [InlineData(OnPostgres, 24)]
    [InlineData(OnSqlite, 12)]
    [InlineData(OnMySql, 6)]
    public void Objects_in_any_order_and_any_files_make_the_same_database(string dialect, int count) =>
        Assert.All(Seeds.Take(count), seed =>
        {
            var random = new Random(seed);
            var schema = new RandomSchema(dialect, random).Fill();
            string[] inOrder =
                [.. schema.Objects.SelectMany(item => item.Created), .. schema.Objects.SelectMany(item => item.Keys), .. schema.Rows];
            var files = Deal(schema.Objects.Select(item => item.Written), random);
            files.AddRange(schema.Rows.Select((row, index) => ($"data/{(char)('z' - index)}.sql", row)));

            Judge(dialect, inOrder, files, "SELECT CAST(count(*) AS char) FROM item");
        });

    [Theory]
    [MemberData(nameof(PublishedSchemaTests.Cases), MemberType = typeof(PublishedSchemaTests))]
    public void A_schema_that_is_printed_and_shuffled_compiles_to_the_same_catalog(string dialect, string folder)
    {
        var original = Tool.SchemaFiles.Load([folder], dialect, (settings, _) => settings).Declared;
        var ddl = original.ToDdl();

        // A statement that changes an object in some other way belongs to the one before it.
        var groups = ddl.Where(sql => !sql.StartsWith("SET", StringComparison.Ordinal)).Aggregate(new List<string[]>(), (all, sql) =>
            all.Count == 0 || IsOnItsOwn(sql) ? [.. all, [sql]] : [.. all[..^1], [.. all[^1], sql]]);
        var settings = string.Concat(ddl.Where(sql => sql.StartsWith("SET", StringComparison.Ordinal)).Take(1).Select(sql => sql + ";\n"));
        var shuffled = Projects.Load(dialect, Deal(groups, new Random(ddl.Count)).Select(file => (file.Path, settings + file.Text)));

        Assert.DoesNotContain(shuffled.Diagnostics, found => found.Rule.IsError);
        Facts.AssertSame(Facts.Of(original.Catalog), Facts.Of(shuffled.Declared.Catalog), folder);

        static bool IsOnItsOwn(string sql) =>
            !sql.StartsWith("ALTER", StringComparison.Ordinal) || sql.Contains(" ADD CONSTRAINT ", StringComparison.Ordinal);
    }

    /// <summary>Into one file, a few, or one for each.</summary>
    private static List<(string Path, string Text)> Deal(IEnumerable<string[]> objects, Random random)
    {
        var shuffled = objects.ToArray();
        random.Shuffle(shuffled);
        var count = random.Pick(1, 3, 8, 10_000);
        return
        [
            .. shuffled.GroupBy(_ => random.Next(count)).Select(file => (
                $"db/{string.Concat($"{file.Key}".Select(digit => (char)(digit - '0' + 'a')))}.sql",
                string.Concat(file.SelectMany(statements => statements).Select(sql => sql + ";\n")))),
        ];
    }

    private static void Judge(string dialect, string[] inOrder, List<(string Path, string Text)> files, string rowCount)
    {
        var context =
            string.Concat(files.OrderBy(file => file.Path, StringComparer.Ordinal).Select(file => $"\n=== {file.Path}\n{file.Text}"));
        var project = Projects.Load(dialect, files);
        Assert.True(project.Diagnostics.Count == 0, string.Join('\n', project.Diagnostics) + context);

        using Engine expected = Engine.Open(dialect), actual = Engine.Open(dialect);
        Array.ForEach(inOrder, expected.Run);
        foreach (var statement in project.Scripts.SelectMany(script => script.File.GetScript()))
        {
            var rejection = actual.TryRun(statement.Sql);
            Assert.True(rejection is null, $"{rejection}\n{statement.Sql}\nin the order {project.Order()}{context}");
        }

        Facts.AssertSame(
            [.. expected.ReadFacts(), .. expected.ReadDefinitions()], [.. actual.ReadFacts(), .. actual.ReadDefinitions()], context);
        Facts.AssertSame(actual.ReadFacts(), Facts.Of(project.Declared.Catalog), context);
        Assert.Equal(["1"], actual.Query(rowCount));
    }
}
