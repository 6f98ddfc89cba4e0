using System.Text;

namespace Tablewright.Operations.Tests;

public sealed class MigrationTests
{
    private const string Log = "CREATE TABLE log (n int NOT NULL);\n";

    public static TheoryData<string> Dialects => Workspace.Dialects;

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Pending_files_are_listed_and_applied_once_in_order(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_log.sql", Log);
        space.Write("10_double.sql", "BEGIN; UPDATE log SET n = n * 2; COMMIT;");
        space.Write("2_row.sql", "-- +goose Up\nINSERT INTO log VALUES (3);\n-- +goose Down\nDELETE FROM log;");

        Assert.Equal(
            (0, "Would apply 1_log.sql\nWould apply 2_row.sql\nWould apply 10_double.sql\n3 pending."),
            await space.RunAsync("migrate", "--dry-run"));
        Assert.Equal((2, "pending      1_log.sql\npending      2_row.sql\npending      10_double.sql"), await space.RunAsync("status"));
        Assert.Equal((0, "Applying 1_log.sql\nApplying 2_row.sql\nApplying 10_double.sql\n3 applied."), await space.RunAsync("migrate"));
        Assert.Equal((0, "The database is up to date."), await space.RunAsync("migrate"));
        Assert.Equal(0, (await space.RunAsync("status")).Code);
        Assert.Equal((0, "No differences."), await space.RunAsync("verify"));
        Assert.Equal([6], await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Ten_migrators_at_once_apply_each_file_once(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("0_log.sql", Log);
        space.Write(
            "1_alone.sql",
            dialect == "sqlite" ? "VACUUM;" : $"CREATE INDEX {(dialect == "postgres" ? "CONCURRENTLY" : "")} log_n ON log (n);");
        for (var n = 2; n <= 6; n++)
        {
            space.Write($"{n}_row.sql", $"INSERT INTO log VALUES ({n});");
        }

        var runs = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => Task.Run(() => space.RunAsync("migrate"))));

        Assert.All(runs, run => Assert.True(run.Code == 0, run.Text));
        Assert.Single(runs, run => run.Text.EndsWith("7 applied.", StringComparison.Ordinal));
        Assert.Equal([2, 3, 4, 5, 6], await space.QueryAsync<int>("SELECT n FROM log ORDER BY n"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_migrator_killed_midway_leaves_the_last_good_version_and_no_lock(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        var endless = dialect == "postgres"
            ? "SET client_connection_check_interval = 50; SELECT pg_sleep(600);"
            : dialect == "mysql" ? "SELECT sleep(600);"
            : "WITH RECURSIVE forever AS (SELECT 1 UNION ALL SELECT 1 FROM forever) SELECT count(*) FROM forever;";
        space.Write("1_log.sql", Log);
        space.Write("2_row.sql", $"INSERT INTO log VALUES (1); {endless}");
        using (var migrator = space.StartMigrator())
        {
            Assert.Equal("Applying 1_log.sql", await migrator.StandardOutput.ReadLineAsync());
            Assert.Equal("Applying 2_row.sql", await migrator.StandardOutput.ReadLineAsync());
            await Task.Delay(500);
            migrator.Kill();
            await migrator.WaitForExitAsync();
        }

        space.Write("2_row.sql", "INSERT INTO log VALUES (1);");

        Assert.Equal((0, "Applying 2_row.sql\n1 applied."), await space.RunAsync("migrate"));
        Assert.Equal([1], await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_failure_names_its_place_and_leaves_the_last_good_version(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_log.sql", Log);
        space.Write("2_rows.sql", "INSERT INTO log VALUES (1);\n\nINSERT INTO log VALUES (NULL);");

        var (code, text) = await space.RunAsync("migrate");

        Assert.Equal(3, code);
        Assert.Matches(@"(?i)2_rows\.sql\(3\): .*not.(be )?null", text);
        Assert.Empty(await space.QueryAsync<int>("SELECT n FROM log"));
        Assert.Equal((2, "applied      1_log.sql\npending      2_rows.sql"), await space.RunAsync("status"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_file_that_failed_outside_a_transaction_says_how_to_go_on(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_half.sql", $"-- tablewright:no-transaction\n{Log}INSERT INTO log VALUES (NULL);");
        Assert.Equal(3, (await space.RunAsync("migrate")).Code);

        Assert.Contains("'1_half.sql' runs outside a transaction, and did not finish", (await space.RunAsync("migrate")).Text);
        await space.ExecuteAsync("UPDATE tablewright_migrations SET state = 'applied'");
        Assert.Equal((0, "The database is up to date."), await space.RunAsync("migrate"));
        Assert.Empty(await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Edited_missing_and_out_of_order_files_are_named(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_log.sql", Log);
        space.Write("3_gone.sql", "INSERT INTO log VALUES (3);");
        space.Write("4_last.sql", "INSERT INTO log\nVALUES (4);");
        await space.RunAsync("migrate");
        await File.WriteAllTextAsync(Path.Combine(space.Folder, "4_last.sql"), "INSERT INTO log\r\nVALUES (4);\r\n", Encoding.Unicode);
        Assert.Equal(0, (await space.RunAsync("status")).Code);

        space.Write("1_log.sql", Log + "-- a remark");
        space.Write("2_late.sql", "INSERT INTO log VALUES (2);");
        File.Delete(Path.Combine(space.Folder, "3_gone.sql"));
        var (code, text) = await space.RunAsync("migrate");

        Assert.Equal(3, code);
        Assert.Matches(
            "(?s)'1_log.sql' has been edited.*'2_late.sql' is pending, but.*'3_gone.sql' has been applied, but is missing", text);
        space.Write("1_log.sql", Log);
        Assert.Equal((0, "Applying 2_late.sql\n1 applied."), await space.RunAsync("migrate", "--allow-missing", "--allow-out-of-order"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_baseline_adopts_a_database_that_has_tables_and_no_other(string dialect)
    {
        await using var old = await Workspace.CreateAsync(dialect);
        await using var empty = await Workspace.CreateAsync(dialect);
        await old.ExecuteAsync(Log);
        foreach (var space in new[] { old, empty })
        {
            space.Write("1_log.sql", Log);
            space.Write("2_row.sql", "INSERT INTO log VALUES (1);");
        }

        Assert.Contains("no migration has that name", (await old.RunAsync("migrate", "--baseline", "1_lgo.sql")).Text);
        Assert.Equal((0, "Applying 2_row.sql\n1 applied."), await old.RunAsync("migrate", "--baseline", "1_log.sql"));
        Assert.EndsWith("2 applied.", (await empty.RunAsync("migrate", "--baseline", "1_log.sql")).Text);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task The_history_keeps_its_format_and_a_newer_one_is_refused(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_one.sql", "SELECT 1;\n");
        await space.RunAsync("migrate");

        Assert.Equal(
            ["17db4fd369edb9244b9f91d9aeed145c3d04ad8ba6e95d06247f07a63527d11a"],
            await space.QueryAsync<string>(
                "SELECT checksum FROM tablewright_migrations "
                + "WHERE name = '1_one.sql' AND position = 1 AND state = 'applied' AND format = 1"));
        await space.ExecuteAsync("UPDATE tablewright_migrations SET format = 2");
        Assert.Contains("has format 2", (await space.RunAsync("migrate")).Text);
    }

    [Fact]
    public async Task Neither_moving_the_folder_nor_renaming_a_file_applies_it_again()
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        space.Write("1_log.sql", Log + "INSERT INTO log VALUES (1);");
        await space.RunAsync("migrate");

        space.MoveFolder("elsewhere");
        Assert.Equal((0, "The database is up to date."), await space.RunAsync("migrate"));
        Directory.CreateDirectory(Path.Combine(space.Folder, "v2.0"));
        space.Write("v2.0/1_log.sql", "SELECT 2;");
        Assert.Equal((0, "Applying v2.0/1_log.sql\n1 applied."), await space.RunAsync("migrate"));

        File.Move(Path.Combine(space.Folder, "1_log.sql"), Path.Combine(space.Folder, "01_log.sql"));
        Assert.Contains("'01_log.sql' is the same as '1_log.sql'", (await space.RunAsync("migrate", "--allow-missing")).Text);
        Assert.Equal([1], await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Fact]
    public async Task A_repeatable_file_runs_again_when_it_changes()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("R__answer.sql", "CREATE OR REPLACE VIEW answer AS SELECT 1 AS n;");
        await space.RunAsync("migrate");
        space.Write("R__answer.sql", "CREATE OR REPLACE VIEW answer AS SELECT 2 AS n;");
        space.Write("V1__log.sql", Log);

        Assert.EndsWith("2 applied.", (await space.RunAsync("migrate")).Text);
        Assert.Equal([2], await space.QueryAsync<int>("SELECT n FROM answer"));
    }

    [Fact]
    public async Task A_block_that_commits_runs_outside_a_transaction()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1_batches.sql", Log + "DO $$ BEGIN INSERT INTO log VALUES (1); COMMIT; END $$;");

        Assert.Equal(0, (await space.RunAsync("migrate")).Code);
        Assert.Equal([1], await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Fact]
    public async Task A_dump_is_a_migration_whose_settings_end_with_it()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1_dump.sql", """
            \restrict k
            SELECT set_config('search_path', '', false);
            CREATE TABLE public.a (n int);
            COPY public.a FROM stdin;
            7
            \.
            """);
        space.Write("2_next.sql", "CREATE TABLE b AS SELECT * FROM a;");

        Assert.Equal(0, (await space.RunAsync("migrate")).Code);
        Assert.Equal([7], await space.QueryAsync<int>("SELECT n FROM b"));
    }

    [Fact]
    public async Task A_SQLite_rebuild_keeps_the_child_rows_and_may_not_orphan_them()
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        static string Rebuild(string filter) => $"""
            CREATE TABLE next (id INTEGER PRIMARY KEY);
            INSERT INTO next SELECT id FROM parent WHERE {filter};
            DROP TABLE parent;
            ALTER TABLE next RENAME TO parent;
            """;
        space.Write("1_family.sql", """
            CREATE TABLE parent (id INTEGER PRIMARY KEY, old TEXT);
            CREATE TABLE child (parent_id INTEGER REFERENCES parent ON DELETE CASCADE);
            INSERT INTO parent VALUES (1, 'x');
            INSERT INTO child VALUES (1);
            """);
        space.Write("2_rebuild.sql", Rebuild("true"));
        space.Write("3_lossy.sql", Rebuild("false"));

        Assert.Contains("3_lossy.sql leaves rows of child", (await space.RunAsync("migrate")).Text);
        Assert.Equal([1L], await space.QueryAsync<long>("SELECT id FROM parent JOIN child ON parent_id = id"));
        await Assert.ThrowsAsync<ForeignKeyViolationException>(() => space.ExecuteAsync("INSERT INTO child VALUES (2)"));
    }

    [Fact]
    public async Task The_generated_schema_runs_steps_among_its_files()
    {
        await using var db = new SqliteDatabase("Data Source=:memory:");

        // begin-snippet: migrate
        var options = new MigrationOptions
        {
            Steps = [new(
                "first-item",
                After: "1_item.sql",
                (tx, cancel) => Statement($"INSERT INTO item VALUES (1, 'a', NULL)").ExecuteAsync(tx, cancel))],
        };
        IReadOnlyList<string> applied = await Shop.Lite.Schema.MigrateAsync(db, options);
        // end-snippet

        Assert.Equal(["1_item.sql", "first-item", "2_code.sql"], applied);
        Assert.Empty(await Shop.Lite.Schema.MigrateAsync(db, options));
        Assert.Equal("a", (await SelectFrom(Shop.Lite.Tables.Item).SingleAsync(db)).Name);

        options = options with { Steps = [.. options.Steps, new("fails", "2_code.sql", FailAsync)] };
        var error = await Assert.ThrowsAsync<MigrationException>(() => Shop.Lite.Schema.MigrateAsync(db, options));
        Assert.IsType<TimeoutException>(error.InnerException);
        Assert.Equal(new("fails", MigrationState.Pending), (await Shop.Lite.Schema.GetMigrationsAsync(db, options))[^1]);
        Assert.Equal(1, await SelectFrom(Shop.Lite.Tables.Item).CountAsync(db));
        await Assert.ThrowsAsync<InvalidOperationException>(() => db.TransactAsync(tx => Shop.Lite.Schema.MigrateAsync(tx)));

        static async Task FailAsync(Database tx, CancellationToken cancel)
        {
            await DeleteFrom(Shop.Lite.Tables.Item).AllRows().ExecuteAsync(tx, cancel);
            throw new TimeoutException();
        }
    }
}
