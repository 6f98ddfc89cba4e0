using System.Text;
using Tablewright.Compiler;
using Tablewright.Compiler.Scripts;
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

    [Theory]
    [MemberData(nameof(Migrates))]
    public async Task A_SQLite_file_shapes_a_new_database_and_its_other_pragmas_end_with_it(bool migrates)
    {
        const string Settings = """
            SELECT concat_ws(
                ' ', page_size, auto_vacuum, journal_mode, ignore_check_constraints, recursive_triggers, synchronous, 'a' LIKE 'A')
            FROM pragma_page_size, pragma_auto_vacuum, pragma_journal_mode, pragma_ignore_check_constraints, pragma_recursive_triggers,
                pragma_synchronous
            """;
        await using var space = await Workspace.CreateAsync("sqlite");
        await RunAsync(
            space,
            migrates,
            "PRAGMA main.page_size = 8192; PRAGMA auto_vacuum(INCREMENTAL); CREATE TABLE a (n int);",
            "PRAGMA ignore_check_constraints = ON; PRAGMA recursive_triggers = 1; PRAGMA case_sensitive_like = true;",
            "PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF;",
            $"CREATE TABLE seen AS {Settings};");

        Assert.Equal(
            ["8192 2 wal 0 0 2 1", "8192 2 wal 0 0 2 1"], await space.QueryAsync<string>($"SELECT * FROM seen UNION ALL {Settings}"));
    }

    [Theory]
    [MemberData(nameof(Migrates))]
    public async Task A_lent_PostgreSQL_connection_keeps_its_own_settings_and_temporary_tables(bool migrates)
    {
        const string Settings = """
            SELECT concat_ws(' ', current_setting('app.tenant'), current_setting('app.user'), current_setting('app.new', true),
                current_setting('work_mem'), current_setting('lock_timeout'), to_regclass('mine'), to_regclass('its_own'))
            """;
        await using var space = await Workspace.CreateAsync("postgres");
        await using var connection = new Npgsql.NpgsqlConnection(space.Connection);
        await connection.OpenAsync();
        var lent = new PostgresDatabase(connection);
        await Statement($"SET app.tenant = 'acme'; SET app.\"user\" = 'ann'; SET work_mem = '7MB'; CREATE TEMP TABLE mine ()")
            .ExecuteAsync(lent);

        await RunAsync(
            space,
            lent,
            migrates,
            "SELECT set_config('app.user', 'bo', false); SET app.new = 1; SET work_mem = '9MB'; SET lock_timeout = 5;"
                + "CREATE TEMP TABLE its_own ();",
            $"CREATE TABLE seen AS {Settings};");

        using var after = new Npgsql.NpgsqlCommand(Settings, connection);
        Assert.Equal("acme ann  7MB 0 mine", await after.ExecuteScalarAsync());
        Assert.Equal(["acme ann  7MB 0 mine"], await space.QueryAsync<string>("SELECT * FROM seen"));
    }

    [Theory]
    [MemberData(nameof(Migrates))]
    public async Task Nothing_comes_between_a_MySQL_files_statements_and_its_variables_end_with_it(bool migrates)
    {
        await using var space = await Workspace.CreateAsync("mysql");
        await RunAsync(
            space,
            migrates,
            "CREATE TABLE log (n int); SET sql_safe_updates = 1, auto_increment_increment = 5, NAMES latin1;",
            "INSERT INTO log VALUES (0), (0), (0); INSERT INTO log VALUES (ROW_COUNT()); DELETE FROM log WHERE n + 0 = 0;",
            "INSERT INTO log VALUES (@@auto_increment_increment), (char_length('é') * 10);");

        Assert.Equal([1, 3, 10], await space.QueryAsync<int>("SELECT n FROM log ORDER BY n"));
    }

    [Theory]
    [InlineData("DO $$ BEGIN NULL; EXCEPTION WHEN others THEN ROLLBACK; RAISE; END $$")]
    [InlineData(
        "CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT b.commit FROM (SELECT 1 AS commit) b ORDER BY b.commit;'; SELECT f()")]
    public async Task A_word_that_commits_nothing_leaves_a_file_its_transaction(string code)
    {
        await using var space = await Workspace.CreateAsync("postgres");

        await Assert.ThrowsAsync<SchemaScriptException>(
            () => RunAsync(space, migrates: true, $"CREATE TABLE log (); {code}; SELECT 1 / 0;"));

        Assert.Equal([0], await space.QueryAsync<int>("SELECT count(to_regclass('log'))::int"));
    }

    [Theory]
    [MemberData(nameof(Migrates))]
    public async Task A_rebuild_keeps_child_rows_although_its_file_turns_foreign_keys_on(bool migrates)
    {
        await using var space = await Workspace.CreateAsync("sqlite");

        await RunAsync(
            space,
            migrates,
            """
            CREATE TABLE hen (id PRIMARY KEY); CREATE TABLE egg (hen REFERENCES hen ON DELETE CASCADE);
            INSERT INTO hen VALUES (1); INSERT INTO egg VALUES (1);
            """,
            """
            PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON; BEGIN;
            CREATE TABLE later (id PRIMARY KEY); INSERT INTO later SELECT id FROM hen; DROP TABLE hen; ALTER TABLE later RENAME TO hen;
            COMMIT;
            """);

        Assert.Equal([1], await space.QueryAsync<int>("SELECT hen FROM egg"));
    }

    [Fact]
    public async Task A_rebuild_in_a_library_of_the_first_release_is_known_behind_a_comment()
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        await space.ExecuteAsync("""
            CREATE TABLE hen (id PRIMARY KEY); CREATE TABLE egg (hen REFERENCES hen ON DELETE CASCADE);
            INSERT INTO hen VALUES (1); INSERT INTO egg VALUES (1);
            """);
        var script = new SchemaScript("1.sql", "", optsOutOfTransaction: false, "1\0DROP /* old */ TABLE hen\0\0"u8);

        await SchemaScripts.CreateAsync(space.Db, "sqlite", [script], default);

        Assert.Equal([1], await space.QueryAsync<int>("SELECT hen FROM egg"));
    }

    [Fact]
    public async Task A_setting_of_a_module_that_a_file_loads_ends_with_the_file()
    {
        await using var space = await Workspace.CreateAsync("postgres");

        await RunAsync(
            space,
            migrates: true,
            "LOAD 'auto_explain'; SET auto_explain.log_analyze = true;",
            "CREATE TABLE log AS SELECT current_setting('auto_explain.log_analyze') AS s;");

        Assert.Equal(["off"], await space.QueryAsync<string>("SELECT s FROM log"));
    }

    [Fact]
    public async Task An_extensions_table_does_not_make_an_empty_database_one_to_adopt()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await space.ExecuteAsync("CREATE EXTENSION citext; CREATE TABLE its_own (n int); ALTER EXTENSION citext ADD TABLE its_own");
        space.Write("1_log.sql", "CREATE TABLE log (n int);");

        Assert.Equal((0, "Applying 1_log.sql\n1 applied."), await space.RunAsync("migrate", "--baseline", "1_log.sql"));
    }

    private static Task RunAsync(Workspace space, bool migrates, params string[] files) => RunAsync(space, space.Db, migrates, files);

    private static Task RunAsync(Workspace space, Database db, bool migrates, params string[] files)
    {
        var dialect = SqlDialect.Find(space.Dialect)!;
        SchemaScript[] scripts =
        [
            .. files.Select((sql, index) => dialect.Parse(new($"{index}.sql", sql))).Select(file =>
                new SchemaScript(
                    file.File.Path, MigrationScript.Checksum(file.File), false, Encoding.UTF8.GetBytes(MigrationScript.Pack(file)))),
        ];
        return migrates
            ? SchemaScripts.MigrateAsync(db, space.Dialect, scripts, null, default)
            : SchemaScripts.CreateAsync(db, space.Dialect, scripts, default);
    }
}
