using Tablewright.Tool;

namespace Tablewright.Compiler.Tests.Planning;

/// <summary><c>tablewright diff</c> and <c>tablewright new</c>, on a folder of files.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Book = "CREATE TABLE book (id integer PRIMARY KEY, title text);\n";

    private readonly string _folder = Directory.CreateTempSubdirectory("tablewright-new-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [InlineData("0006_2fa.sql", "0007_x.sql")]
    [InlineData("99-a.up.sql", "100-x.up.sql")]
    [InlineData("3.sql", "4_x.sql")]
    [InlineData("V1.9__a.sql", "V1.10__x.sql")]
    [InlineData("B5__base.sql", "V6__x.sql")]
    [InlineData("Script0001 - a.sql", "Script0002 - x.sql")]
    [InlineData("20250102030405_a.sql", "20260304050607_x.sql")]
    [InlineData("20300102030405_a.sql", "20300102030406_x.sql")]
    [InlineData("1700000000_a.sql", "1772600767_x.sql")]
    [InlineData("2025-01-02-030405_a/up.sql", "2026-03-04-050607_x/up.sql")]
    [InlineData("20250102030405_a/migration.sql", "20260304050607_x/migration.sql")]
    public void A_migration_is_named_like_the_one_before(string latest, string next) => Assert.Equal(
        $"m/{next}", new MigrationFolder($"m/{latest}").Next("x", new(2026, 3, 4, 5, 6, 7, DateTimeKind.Utc)).Replace('\\', '/'));

    [Fact]
    public void New_starts_the_folder_and_then_has_nothing_to_write()
    {
        Put("schema.sql", Book + "CREATE TABLE schema_migrations (version text PRIMARY KEY);");

        Assert.Equal(0, Run(OnPostgres, "new", "start").ExitCode);
        Assert.Equal("book(id, title)", Compile(OnPostgres, Get("migrations/0001_start.sql")).Clean().Outline());
        Assert.Contains("Nothing has been written", Run(OnPostgres, "new", "again").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void What_looks_like_a_rename_stops_until_its_hint_is_written()
    {
        Put("migrations/1_book.up.sql", Book);
        Put("migrations/1_book.down.sql", "DROP TABLE book;");
        Put("schema.sql", "CREATE TABLE book (\nid integer PRIMARY KEY,\nname text\n);");
        var refused = Run(OnSqlite, "new", "name");
        Put("schema.sql", "CREATE TABLE book (\nid integer PRIMARY KEY,\nname text -- tablewright:renamed-from title\n);");
        var hinted = Assert.Single(SchemaFiles.Load([_folder], OnSqlite, (settings, _) => settings).Renames);

        Assert.Equal((1, ""), (refused.ExitCode, refused.Output));
        Assert.Contains("schema.sql(3,1): -- tablewright:renamed-from title", refused.Errors, StringComparison.Ordinal);
        Assert.Equal(("title", "name"), (hinted.Former, hinted.Member));
        Assert.Equal(0, Run(OnSqlite, "new", "name").ExitCode);
        Assert.Equal("ALTER TABLE book RENAME COLUMN title TO name;\n", Get("migrations/2_name.up.sql"));
        Assert.Equal("ALTER TABLE book RENAME COLUMN name TO title;\n", Get("migrations/2_name.down.sql"));
        Assert.Contains("Nothing has been written", Run(OnSqlite, "new", "again").Output, StringComparison.Ordinal);
        Assert.EndsWith("2_name.up.sql", Assert.Single(SchemaFiles.Load([_folder], OnSqlite, (settings, _) => settings).Renames).File);
    }

    [Fact]
    public void A_file_with_an_open_decision_is_not_applied()
    {
        Put("migrations/1_book.sql", Book);
        Put("schema.sql", "CREATE TABLE book (id integer PRIMARY KEY, title text, isbn text NOT NULL);");
        string[] migrate = ["migrate", "--connection", $"Data Source={_folder}/shop.db;Pooling=false"];

        Assert.Equal(0, Run(OnSqlite, "new", "isbn").ExitCode);
        Assert.Contains("error TW1020", Run(OnSqlite, migrate).Errors, StringComparison.Ordinal);
        Assert.NotNull(SchemaFiles.Load([_folder], OnSqlite, (settings, _) => settings).Scripts[^1].Refusal);
        Put("migrations/2_isbn.sql", Get("migrations/2_isbn.sql").Replace("tablewright:decide", "", StringComparison.Ordinal));
        Assert.Equal(0, Run(OnSqlite, migrate).ExitCode);
    }

    [Fact]
    public void Each_transaction_gets_a_file_with_the_sections_of_the_tool()
    {
        Put("migrations/001_book.sql", $"-- +goose Up\n{Book}-- +goose Down\nDROP TABLE book;\n");
        Put("schema.sql", Book + "CREATE INDEX i ON book (title); CREATE PROCEDURE p() BEGIN ATOMIC SELECT 1; END;");

        Assert.Equal(0, Run(OnPostgres, "new", "find", "--online").ExitCode);
        Assert.Equal(
            "-- +goose Up\n-- +goose StatementBegin\n"
            + "CREATE PROCEDURE p() LANGUAGE sql BEGIN ATOMIC SELECT 1; END;\n-- +goose StatementEnd\n"
            + "\n-- +goose Down\nDROP INDEX i;\nDROP PROCEDURE p();\n",
            Get("migrations/002_find.sql"));
        Assert.Equal(
            "-- +goose NO TRANSACTION\n-- +goose Up\nCREATE INDEX CONCURRENTLY i ON book (title);\n\n-- +goose Down\n",
            Get("migrations/003_find-2.sql"));
    }

    [Theory]
    [InlineData(Book, "", 1, "error: The table book is dropped.")]
    [InlineData(Book, Book + "GRANT SELECT ON book TO reader;", 0, "to.sql(2,1): warning TW1111")]
    [InlineData("CREATE VIEW v AS SELECT 1 a; GRANT ALL ON v TO r", "CREATE VIEW v AS SELECT 1 b; GRANT ALL ON v TO r", 0, "'v' anew")]
    [InlineData("CREATE VIEW v AS SELECT 1 a; CREATE TABLE t (c v)", "CREATE VIEW v AS SELECT 1 b; CREATE TABLE t (c v)", 1, "column c")]
    [InlineData(Book, "CREATE TABLE book (", 1, "error TW1001")]
    public void Diff_names_what_it_does_not_write(string from, string to, int exitCode, string message)
    {
        var run = ToolRun.Of("diff", "--dialect", OnPostgres, "--from", Put("from.sql", from), "--to", Put("to.sql", to));

        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.True(exitCode == 0 || run.Output is "", run.Output);
    }

    private ToolRun Run(string dialect, params string[] arguments) => ToolRun.Of([.. arguments, "--dialect", dialect, _folder]);

    private string Get(string name) => File.ReadAllText(Path.Combine(_folder, name));

    private string Put(string name, string text)
    {
        var path = Path.Combine(_folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }
}
