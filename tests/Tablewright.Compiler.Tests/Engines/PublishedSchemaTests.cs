using System.Text.RegularExpressions;
using Npgsql;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Engines;

/// <summary>Runs whole schemas and histories on the engine: those in Cases/, or else in <c>TABLEWRIGHT_CASES</c>.</summary>
public sealed partial class PublishedSchemaTests
{
    public static TheoryData<string, string> Cases()
    {
        var given = Environment.GetEnvironmentVariable("TABLEWRIGHT_CASES") ?? "";
        TheoryData<string, string> cases = [];
        foreach (var root in given.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(Folders.Cases))
        {
            foreach (var folder in Directory.GetFiles(root, "catalog.json", SearchOption.AllDirectories).Select(Directory.GetParent))
            {
                cases.Add(folder!.Parent!.Name, folder.FullName);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_printed_DDL_gives_the_database_that_the_files_give(string dialect, string folder)
    {
        var compiler = SqlDialect.Find(dialect)!;
        var paths = MigrationFiles.Arrange(Directory.GetFiles(folder, "*.sql", SearchOption.AllDirectories), path => path);
        var files = paths.Select(path => compiler.Parse(InOwnDatabase(SqlFileDecoder.Decode(path, File.ReadAllBytes(path))))).ToList();
        using var engine = Engine.Open(dialect);
        engine.BeLenient();
        var compilation = compiler.Compile(files);
        try
        {
            files.ForEach(engine.RunFile);
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.SyntaxError && IsOld(engine))
        {
            // The server does not know the newest syntax, so only the compiler can read the DDL back.
            var again = Compile(dialect, string.Join(";\n", compilation.ToDdl()));
            Facts.AssertSame(Facts.Of(compilation.Catalog), Facts.Of(again.Catalog), folder);
            return;
        }

        // No file tells the names of the partitions that are made for the day on which it runs.
        foreach (var dated in engine.ReadFacts().Select(fact => DatedPartition().Match(fact)).Where(match => match.Success))
        {
            engine.Run($"DROP TABLE IF EXISTS {dated.Groups[1]}");
        }

        Reprint.AssertSame(engine, compilation, folder);
    }

    private static bool IsOld(Engine engine) => ((NpgsqlConnection)engine.Connection).PostgreSqlVersion.Major < 18;

    /// <summary>Takes the database that a MySQL script chooses out of its names, since the test's has another name.</summary>
    private static SqlFile InOwnDatabase(SqlFile file) => ChosenDatabase().Match(file.Text) is { Success: true } use
        ? file with { Text = file.Text.Replace($"{use.Groups[1]}.", "", StringComparison.Ordinal) }
        : file;

    [GeneratedRegex(@"^USE (\w+);", RegexOptions.Multiline)]
    private static partial Regex ChosenDatabase();

    [GeneratedRegex(@"^partition (\S+_20\d{6}\w*)$")]
    private static partial Regex DatedPartition();
}
