using System.Reflection;

namespace Tablewright.Generator.Tests;

/// <summary>A schema file may be a dump that holds its rows.</summary>
public sealed class DumpTests
{
    [Fact]
    public async Task A_long_script_is_cut_into_short_literals_and_runs_whole()
    {
        // The random digits are still many parts when they have been compressed.
        var random = new Random(1);
        var rows = Enumerable.Range(0, 3000).Select(_ => string.Concat(Enumerable.Repeat("😀", 90)) + random.NextInt64()).ToList();
        var inserts = string.Concat(rows.Select((text, id) => $"INSERT INTO t VALUES ({id}, '{text}');\n"));
        var build = TestProject.Sqlite($"CREATE TABLE t (id INTEGER PRIMARY KEY, body TEXT NOT NULL);\n{inserts}").Code("""
            public static class Program
            {
                public static async System.Threading.Tasks.Task<System.Collections.Generic.List<string>> RunAsync()
                {
                    await using var db = new SqliteDatabase("Data Source=:memory:");
                    await Schema.CreateAsync(db);
                    return await Sql.Select(Tables.T.Body).From(Tables.T).ToListAsync(db);
                }
            }
            """).Build();
        using var image = new MemoryStream();
        var emitted = build.Compilation.Emit(image);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));

        var run = Assembly.Load(image.ToArray()).GetType("Program")!.GetMethod("RunAsync")!;

        Assert.Equal(rows, await (Task<List<string>>)run.Invoke(null, null)!);
        var lines = build.Run.GeneratedSources.SelectMany(source => source.SourceText.Lines);
        Assert.InRange(lines.Max(line => line.Span.Length), 1, 10_000);
        Assert.InRange(lines.Sum(line => line.Span.Length), 30_000, inserts.Length / 5);
    }

    [Fact]
    public void A_long_description_is_cut_into_short_literals()
    {
        var columns = string.Join(", ", Enumerable.Range(0, 600).Select(index => $"c{index} TEXT DEFAULT '{new string('x', 1000)}'"));

        var build = TestProject.Sqlite($"CREATE TABLE t ({columns})").Build().Compiles();

        var source = build.Run.GeneratedSources.Single(file => file.HintName.StartsWith("Schema_description", StringComparison.Ordinal));

        // Only UTF-8 literals are dear to compile. The attribute's is an ordinary string.
        var literals =
            source.SourceText.Lines.Select(line => line.ToString()).Where(line => line.Contains("\"u8", StringComparison.Ordinal));
        Assert.InRange(literals.Max(line => line.Length), 1, 50_000);
    }

    [Fact]
    public void A_file_too_long_to_build_is_an_error()
    {
        var build = TestProject.Sqlite(new string(' ', 100_000_001)).Build();

        Assert.Contains("TW1012: The file is longer than", Assert.Single(build.Reports), StringComparison.Ordinal);
    }
}
