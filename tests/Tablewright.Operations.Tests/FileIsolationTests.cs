using System.Text;
using Tablewright.Compiler;
using Tablewright.Compiler.Files;
using Tablewright.Infrastructure;

namespace Tablewright.Operations.Tests;

/// <summary>Creating a schema and migrating to it must both give what the compiler has read in the files.</summary>
public sealed class FileIsolationTests
{
    public static TheoryData<bool> Migrates => [false, true];

    [Theory]
    [MemberData(nameof(Migrates))]
    public async Task Each_PostgreSQL_file_starts_as_on_a_new_connection(bool migrates)
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await RunAsync(
            space,
            migrates,
            "CREATE SCHEMA a; CREATE SCHEMA b; SET search_path = a; CREATE TEMP TABLE two (n int); SET ROLE pg_monitor;",
            "CREATE TABLE two (n int); SAVEPOINT s; CREATE TABLE undone (n int); ROLLBACK TO s; SET SESSION AUTHORIZATION pg_monitor;",
            "DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET search_path = b', current_database()); END $$;",
            "CREATE TABLE four AS SELECT * FROM public.two;");

        Assert.Equal(
            ["b.four", "public.two"],
            await space.QueryAsync<string>(
                "SELECT schemaname || '.' || tablename FROM pg_tables WHERE tablename IN ('two', 'undone', 'four') ORDER BY 1"));
    }

    [Theory]
    [MemberData(nameof(Migrates))]
    public async Task A_SQLite_rebuild_keeps_the_child_rows_and_a_file_keeps_its_journal(bool migrates)
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        await RunAsync(
            space,
            migrates,
            "CREATE TABLE parent (id INTEGER PRIMARY KEY); CREATE TABLE child (id INT REFERENCES parent ON DELETE CASCADE);"
                + "CREATE TABLE first_journal AS SELECT journal_mode FROM pragma_journal_mode;",
            "PRAGMA journal_mode = DELETE; INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1);",
            "CREATE TABLE next (id INTEGER PRIMARY KEY); INSERT INTO next SELECT * FROM parent; DROP TABLE parent;"
                + "ALTER TABLE next RENAME TO parent;");

        Assert.Equal([1L], await space.QueryAsync<long>("SELECT id FROM child"));
        Assert.Equal(
            ["wal", "delete"], await space.QueryAsync<string>("SELECT * FROM first_journal UNION ALL SELECT * FROM pragma_journal_mode"));
    }

    [Fact]
    public async Task An_extensions_table_does_not_make_an_empty_database_one_to_adopt()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await space.ExecuteAsync("CREATE EXTENSION citext; CREATE TABLE its_own (n int); ALTER EXTENSION citext ADD TABLE its_own");
        space.Write("1_log.sql", "CREATE TABLE log (n int);");

        Assert.Equal((0, "Applying 1_log.sql\n1 applied."), await space.RunAsync("migrate", "--baseline", "1_log.sql"));
    }

    private static Task RunAsync(Workspace space, bool migrates, params string[] files)
    {
        var dialect = SqlDialect.Find(space.Dialect)!;
        SchemaScript[] scripts =
        [
            .. files.Select((sql, index) => dialect.Parse(new($"{index}.sql", sql))).Select(file =>
                new SchemaScript(
                    file.File.Path, MigrationScript.Checksum(file.File), false, Encoding.UTF8.GetBytes(MigrationScript.Pack(file)))),
        ];
        return migrates
            ? SchemaScripts.MigrateAsync(space.Db, space.Dialect, scripts, null, default)
            : SchemaScripts.CreateAsync(space.Db, space.Dialect, scripts, default);
    }
}
