namespace Tablewright.Operations.Tests;

/// <summary>Databases that have tables, but no history of ours.</summary>
public sealed class UnknownDatabaseTests
{
    private const string Customer = "CREATE TABLE customer (id int PRIMARY KEY);";

    public static TheoryData<string> Dialects => Workspace.Dialects;

    /// <summary>Another tool's table that has the first two of three files, and the files' names.</summary>
    public static IEnumerable<object[]> Histories =>
        from dialect in new[] { "postgres", "sqlite", "mysql" }
        from history in new[]
        {
            ("flyway_schema_history", "installed_rank int, version text, type text, script text, success boolean",
                "(1, '1', 'BASELINE', '<< Flyway Baseline >>', true), (2, '1.1', 'SQL', 'V1_1__old_name.sql', true), "
                + "(3, NULL, 'SQL', 'R__view.sql', true), (4, '2', 'SQL', 'V2__c.sql', true), (5, '2', 'UNDO_SQL', 'U2__c.sql', true)",
                "V1__a V1.1__b V2__c"),
            ("schemaversions", "schemaversionsid int, scriptname text", "(1, 'Shop.Scripts.01_a.sql'), (2, 'Shop.Scripts.later.1_a.sql')",
                "01_a later/1_a later/2_a"),
            ("\"__EFMigrationsHistory\"", "\"MigrationId\" text, \"ProductVersion\" text",
                "('20240101000000_First', '9'), ('20240202000000_Second', '9')",
                "20240101000000_First 20240202000000_Second 20240303000000_Third"),
            ("schema_migrations", "version bigint, dirty boolean", "(9, false)", "000001_a.up 000009_b.up 000010_c.up"),
            ("schema_migrations", "version text", "('20240101'), ('20240102')", "20240101_a 20240102_b 20240103_c"),
            ("goose_db_version", "id int, version_id bigint, is_applied boolean",
                "(1, 0, true), (2, 1, true), (3, 2, true), (4, 3, true), (5, 3, false)", "00001_a 00002_b 00003_c"),
        }
        select new object[] { dialect, history.Item1, history.Item2, history.Item3, history.Item4 };

    [Theory]
    [InlineData("postgres", "DROP TABLE IF EXISTS other, public.Customer CASCADE;")]
    [InlineData("postgres", "DROP SCHEMA public CASCADE; CREATE SCHEMA public;")]
    [InlineData("postgres", "DO $$ BEGIN IF true THEN DROP TABLE IF EXISTS customer; END IF; END $$;")]
    [InlineData("postgres", "DO $$ BEGIN EXECUTE format('DROP TABLE IF EXISTS %I', 'customer'); END $$;")]
    [InlineData("postgres", "CREATE FUNCTION wipe() RETURNS void LANGUAGE sql AS 'TRUNCATE customer'; SELECT wipe();")]
    [InlineData("postgres", "WITH gone AS (DELETE FROM customer) SELECT 1 WHERE true;")]
    [InlineData("postgres", "DROP TYPE IF EXISTS mood CASCADE; CREATE TABLE IF NOT EXISTS customer (id int);")]
    [InlineData("sqlite", "DROP /* the old */ TABLE IF EXISTS main.[CUSTOMER];")]
    [InlineData("sqlite", "DELETE FROM customer;")]
    [InlineData("mysql", "/*!40000 DROP TABLE IF EXISTS `customer` */;")]
    [InlineData("mysql", "CREATE OR REPLACE TABLE customer (id int);")]
    [InlineData("mysql", "TRUNCATE customer;")]
    [InlineData("mysql", "SET @s = 'DROP TABLE IF EXISTS customer'; PREPARE s FROM @s; EXECUTE s;")]
    public async Task A_file_that_would_lose_a_table_is_refused_before_any_file_runs(string dialect, string sql)
    {
        await using var space = await WithCustomersAsync(dialect);
        space.Write("1_first.sql", "CREATE TABLE one (n int);");
        space.Write("2_dump.sql", sql);

        var error = await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync());

        Assert.Matches(@"'2_dump.sql' may drop or empty '(public\.)?customer'", error.Message);
        Assert.All(await space.StatusAsync(), status => Assert.Equal(MigrationState.Pending, status.State));
        Assert.Equal([1], await space.QueryAsync<int>("SELECT id FROM customer"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Tables_that_the_files_leave_alone_are_no_obstacle_and_a_setting_overrules_the_refusal(string dialect)
    {
        await using var space = await WithCustomersAsync(dialect);
        space.Write("1_own.sql", "DROP TABLE IF EXISTS own; CREATE TABLE own (note text); INSERT INTO own VALUES ('DROP TABLE customer');");
        Assert.Equal(["1_own.sql"], await space.MigrateAsync(new() { HistoryTable = "first" }));

        Assert.Equal(3, (await space.RunAsync("migrate")).Code);
        Assert.Equal(0, (await space.RunAsync("migrate", "--allow-unknown-database")).Code);
    }

    [Theory]
    [MemberData(nameof(Histories))]
    public async Task Another_tools_history_is_refused_until_one_setting_adopts_it(
        string dialect, string table, string columns, string rows, string files)
    {
        await using var space = await WithCustomersAsync(dialect);
        var history = $"CREATE TABLE {table} ({columns}); INSERT INTO {table} VALUES {rows}";
        await space.ExecuteAsync(dialect == "mysql" ? history.Replace('"', '`') : history);
        var names = files.Split(' ').Select(name => name + ".sql").ToArray();
        space.Write(names[0], $"DROP TABLE IF EXISTS customer; {Customer}");
        space.Write(names[1], "INSERT INTO customer VALUES (2);");
        space.Write(names[2], "INSERT INTO customer VALUES (3);");

        Assert.Contains($"--adopt-history {table.Trim('"')}", (await space.RunAsync("migrate")).Text);
        Assert.Equal((0, $"Applying {names[2]}\n1 applied."), await space.RunAsync("migrate", "--adopt-history", table.Trim('"')));

        Assert.Empty(await space.MigrateAsync());
        Assert.Equal([1, 3], await space.QueryAsync<int>("SELECT id FROM customer ORDER BY id"));
    }

    [Theory]
    [InlineData("version bigint, dirty boolean", "(1, true)", "dirty")]
    [InlineData("version bigint, dirty boolean", "(0, false)", "'0', for which there is no file")]
    [InlineData("version text, script text, success boolean", "('1', 'V1__a.sql', false)", "as failed")]
    [InlineData("version bigint", "(2)", "may be 'a/2_x.sql' or 'b/2_x.sql'")]
    [InlineData("what text", "('x')", "is not a history of")]
    public async Task A_history_that_is_broken_or_does_not_fit_is_not_adopted(string columns, string row, string expected)
    {
        await using var space = await WithCustomersAsync("sqlite");
        await space.ExecuteAsync($"CREATE TABLE theirs ({columns}); INSERT INTO theirs VALUES {row}");
        space.Write("1_a.sql", Customer);
        space.Write("a/2_x.sql", "SELECT 1;");
        space.Write("b/2_x.sql", "SELECT 2;");

        var error = await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync(new() { AdoptHistory = "theirs" }));

        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public async Task An_EF_Core_script_is_known_by_the_migrations_that_it_records_and_adopting_changes_nothing_on_a_new_database()
    {
        const string Table = """CREATE TABLE IF NOT EXISTS "__EFMigrationsHistory" ("MigrationId" text, "ProductVersion" text);""";
        static string Record(string id) => $"""INSERT INTO "__EFMigrationsHistory" VALUES ('{id}', '9');""";
        await using var old = await WithCustomersAsync("sqlite");
        await using var empty = await Workspace.CreateAsync("sqlite");
        await old.ExecuteAsync(Table + Record("2024_A") + Record("2024_B"));
        foreach (var space in new[] { old, empty })
        {
            space.Write("1_initial.sql", Table + Customer + Record("2024_A") + Record("2024_B"));
            space.Write("2_more.sql", Record("2025_C"));
        }

        var options = new MigrationOptions { AdoptHistory = "__EFMigrationsHistory" };

        Assert.Equal(["2_more.sql"], await old.MigrateAsync(options));
        Assert.Equal(["1_initial.sql", "2_more.sql"], await empty.MigrateAsync(options));
    }

    [Fact]
    public async Task A_history_in_a_schema_of_its_own_is_found_and_one_that_is_absent_is_not_passed_over()
    {
        await using var space = await WithCustomersAsync("postgres");
        await space.ExecuteAsync("CREATE SCHEMA flyway; CREATE TABLE flyway.flyway_schema_history AS SELECT 'V1__a.sql' AS script");
        space.Write("V1__a.sql", "CREATE TABLE IF NOT EXISTS customer (id int); INSERT INTO customer VALUES (2);");

        Assert.Contains("has that of Flyway", (await space.RunAsync("migrate")).Text);
        Assert.Contains("'mistyped', was not found", (await space.RunAsync("migrate", "--adopt-history", "mistyped")).Text);
        Assert.Empty(await space.MigrateAsync(new() { AdoptHistory = "flyway_schema_history" }));
    }

    [Fact]
    public async Task A_table_is_guarded_on_the_search_path_that_an_earlier_file_stores()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await space.ExecuteAsync("CREATE SCHEMA app; CREATE TABLE app.customer ()");
        space.Write("1_path.sql", "ALTER DATABASE shop SET search_path = app, public;");
        space.Write("2_dump.sql", "DROP TABLE IF EXISTS customer;");

        Assert.Contains("'app.customer'", (await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync())).Message);
    }

    [Fact]
    public async Task A_hosts_own_history_in_a_schema_of_its_own_is_no_obstacle()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await space.ExecuteAsync(
            "CREATE SCHEMA auth; CREATE TABLE auth.schema_migrations AS SELECT 1 AS version; CREATE TABLE auth.customer ()");
        space.Write("1_a.sql", $"DROP TABLE IF EXISTS customer; {Customer}");

        Assert.Single(await space.MigrateAsync());
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_library_built_with_the_first_release_still_migrates_and_is_guarded(string dialect)
    {
        var packed = "1\0BEGIN\0\02\0DROP TABLE IF EXISTS customer\0\03\0CREATE TABLE customer (id int)\0\04\0COMMIT\0\0"u8.ToArray();
        await using var space = await WithCustomersAsync(dialect);

        await Assert.ThrowsAsync<MigrationException>(MigrateAsync);
        await space.ExecuteAsync("DROP TABLE customer");
        Assert.Equal(["1.sql"], await MigrateAsync());

        Task<IReadOnlyList<string>> MigrateAsync() =>
            Infrastructure.SchemaScripts.MigrateAsync(space.Db, dialect, [new("1.sql", "sum", false, packed)], null, default);
    }

    private static async Task<Workspace> WithCustomersAsync(string dialect)
    {
        var space = await Workspace.CreateAsync(dialect);
        await space.ExecuteAsync($"{Customer} INSERT INTO customer VALUES (1)");
        return space;
    }
}
