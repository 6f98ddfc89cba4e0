using Tablewright.Tool;

namespace Tablewright.Operations.Tests;

/// <summary>Files that are not simply run once: Flyway's baselines and callbacks, undo scripts, and a project's other SQL.</summary>
public sealed class FileKindTests
{
    private const string Log = "CREATE TABLE log (n int);";

    public static TheoryData<string> Dialects => Workspace.Dialects;

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_B_file_is_for_new_databases_and_others_go_on_with_the_V_files(string dialect)
    {
        await using var live = await Workspace.CreateAsync(dialect);
        await using var empty = await Workspace.CreateAsync(dialect);
        live.Write("V1__log.sql", Log + Add(1));
        await live.MigrateAsync();
        foreach (var space in new[] { live, empty })
        {
            space.Write("V1__log.sql", Log + Add(1));
            space.Write("V2__two.sql", Add(2));
            space.Write("B2__all.sql", "DROP TABLE IF EXISTS log;" + Log + Add(12));
            space.Write("V3__three.sql", Add(3));
        }

        Assert.Equal(["V2__two.sql", "V3__three.sql"], await live.MigrateAsync());
        Assert.Equal(["B2__all.sql", "V3__three.sql"], await empty.MigrateAsync());
        foreach (var space in new[] { live, empty })
        {
            space.Delete("V1__log.sql");
            space.Write("B3__all.sql", "DROP TABLE IF EXISTS log;" + Log);
            Assert.Empty(await space.MigrateAsync());
        }

        Assert.Equal([1, 2, 3], await ReadAsync(live));
        Assert.Equal([3, 12], await ReadAsync(empty));
    }

    [Fact]
    public async Task A_database_that_is_behind_a_B_file_whose_V_files_are_gone_is_refused()
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        space.Write("V1__log.sql", Log);
        await space.MigrateAsync();
        space.Delete("V1__log.sql");
        space.Write("B2__all.sql", Log);
        space.Write("V3__three.sql", Add(3));

        var error = await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync(new() { AllowMissing = true }));

        Assert.Contains("is at version 1, and only 'B2__all.sql'", error.Message);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Callbacks_run_around_every_run_that_applies_something_even_one_that_died(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("V1__log.sql", Log);
        space.Write("afterMigrate.sql", Add(9));
        await space.MigrateAsync();
        Assert.Empty(await space.MigrateAsync());
        space.Write("beforeMigrate.sql", "SELECT 1;");
        space.Write("V2__two.sql", Add(2));

        await Assert.ThrowsAsync<TimeoutException>(
            () => space.MigrateAsync(new() { OnStarting = name => _ = name == "afterMigrate.sql" ? throw new TimeoutException() : 0 }));

        Assert.Equal(["afterMigrate.sql"], await space.MigrateAsync());
        space.Write("V3__three.sql", Add(3));
        Assert.Equal(["beforeMigrate.sql", "V3__three.sql", "afterMigrate.sql"], await space.MigrateAsync());
        Assert.Equal([2, 3, 9, 9, 9], await ReadAsync(space));
    }

    [Theory]
    [InlineData("postgres", "CREATE INDEX CONCURRENTLY log_n ON log (n);")]
    [InlineData("sqlite", "VACUUM;")]
    [InlineData("mysql", "CREATE INDEX log_n ON log (n);")]
    public async Task A_transaction_that_a_file_leaves_open_is_committed(string dialect, string alone)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_open.sql", $"{Log} {alone} BEGIN; {Add(1)}");

        await space.MigrateThroughAsync(space.Connection);

        Assert.Equal([1], await ReadAsync(space));
        Assert.Equal(MigrationState.Applied, Assert.Single(await space.StatusAsync()).State);
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task An_undo_file_never_runs_and_a_history_that_has_one_still_opens(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("001_log.sql", Log + Add(1));
        space.Write("001_log_rollback.sql", "DROP TABLE log;");
        Assert.Equal(["001_log.sql"], await space.MigrateAsync());
        await space.ExecuteAsync(
            "INSERT INTO tablewright_migrations SELECT '001_log_rollback.sql', 2, 'x', state, applied_at, 1 FROM tablewright_migrations");
        space.Write("002_two.sql", $"-- Up Migration\n{Add(2)}\n-- Down Migration\nDELETE FROM log;");

        Assert.Equal(["002_two.sql"], await space.MigrateAsync());
        Assert.Equal([1, 2], await ReadAsync(space));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Only_the_first_file_may_drop_the_history_table_as_a_dump_does(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_dump.sql", $"DROP TABLE IF EXISTS tablewright_migrations; {Log}");
        Assert.Single(await space.MigrateAsync());
        Assert.Empty(await space.MigrateAsync());
        space.Write("2_dump.sql", "DROP TABLE tablewright_migrations;");

        Assert.Contains("would run again", (await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync())).Message);
    }

    [Theory]
    [InlineData("", "Applying 1_log.sql")]
    [InlineData("""<SqlSchema Include="db/*.sql" /><SqlSchema Include="*.sql" Dialect="mysql" Namespace="B" />""", "Applying own.sql")]
    public async Task A_project_stands_for_the_files_that_its_build_takes(string items, string expected)
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        space.Write("1_log.sql", Log);
        space.Write("../db/own.sql", Log);
        space.Write("../scratch.sql", "DROP TABLE IF EXISTS log;");
        space.Write("../Shop.csproj", $"<Project><ItemGroup>{items}</ItemGroup></Project>");
        using var text = new StringWriter { NewLine = "\n" };

        var project = Path.GetDirectoryName(space.Folder)!;
        await Commands.RunAsync(["migrate", "--dialect", "sqlite", "--connection", space.Connection, project], text, text);

        Assert.Equal($"{expected}\n1 applied.\n", text.ToString());
        Assert.Empty(await ReadAsync(space));
    }

    private static string Add(int number) => $"INSERT INTO log VALUES ({number});";

    private static Task<List<int>> ReadAsync(Workspace space) => space.QueryAsync<int>("SELECT n FROM log ORDER BY n");
}
