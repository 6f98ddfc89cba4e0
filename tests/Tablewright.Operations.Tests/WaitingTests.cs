namespace Tablewright.Operations.Tests;

/// <summary>What stops a migration, and what does not.</summary>
public sealed class WaitingTests
{
    private const string Log = "CREATE TABLE log (n int);";

    private const string SlowTrigger = """
        CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_sleep(NEW.n / 10.0); RETURN NULL; END $$;
        CREATE TABLE now (n int);
        CREATE TRIGGER at_once AFTER INSERT ON now FOR EACH ROW EXECUTE FUNCTION slow();
        CREATE TABLE later (n int);
        CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON later INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION slow();
        """;

    public static TheoryData<string> Dialects => Workspace.Dialects;

    [Theory]
    [InlineData("postgres", "Command Timeout=1;Options=-c statement_timeout=999", "INSERT INTO later VALUES (13);", "SELECT pg_sleep(1.3)")]
    [InlineData("postgres", "Command Timeout=1", "COPY now FROM stdin;\n13\n\\.\n", "SELECT 1")]
    [InlineData("mysql", "Default Command Timeout=1", "CREATE TABLE slept AS SELECT sleep(1.3) AS n;", "SELECT sleep(1.3)")]
    [AllowUnsafeSql]
    public async Task A_time_out_spares_every_step(string dialect, string timeouts, string file, string step)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_slow.sql", (dialect == "postgres" ? SlowTrigger : "") + file);
        var options = new MigrationOptions
        {
            Steps = [new("step", "1_slow.sql", (tx, cancel) => Statement($"{UnsafeRaw(step)}").ExecuteAsync(tx, cancel))],
        };

        Assert.Equal(["1_slow.sql", "step"], await space.MigrateThroughAsync($"{space.Connection};{timeouts}", options));
    }

    [Theory]
    [InlineData("postgres", "SELECT pg_sleep(600);")]
    [InlineData("postgres", SlowTrigger + "INSERT INTO later VALUES (6000);")]
    [InlineData("postgres", SlowTrigger + "COPY now FROM stdin;\n6000\n\\.\n")]
    [InlineData("mysql", "SELECT sleep(600);")]
    [InlineData("sqlite", "WITH RECURSIVE forever AS (SELECT 1 UNION ALL SELECT 1 FROM forever) SELECT * FROM forever;")]
    public async Task A_token_stops_a_step_that_would_not_end_and_the_file_is_undone(string dialect, string endless)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_log.sql", Log);
        space.Write("2_endless.sql", $"INSERT INTO log VALUES (1); {endless}");
        using var cancel = new CancellationTokenSource();
        var options = new MigrationOptions { OnStarting = name => cancel.CancelAfter(name == "2_endless.sql" ? 500 : Timeout.Infinite) };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => space.MigrateAsync(options, cancel: cancel.Token));

        Assert.Equal([MigrationState.Applied, MigrationState.Pending], (await space.StatusAsync()).Select(status => status.State));
        Assert.Empty(await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_file_gives_way_at_the_lock_time_out_and_is_tried_again(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1_log.sql", Log);
        await space.MigrateAsync();
        space.Write("2_wider.sql", "ALTER TABLE log ADD m int;");
        Task<(int Code, string Text)> patient = null!;

        await space.Db.TransactAsync(async tx =>
        {
            await Statement($"INSERT INTO log VALUES (1)").ExecuteAsync(tx);
            Assert.Equal(3, (await space.RunAsync("migrate", "--lock-timeout", "0.05", "--max-lock-attempts", "1")).Code);
            Assert.Equal(MigrationState.Pending, (await space.StatusAsync())[^1].State);
            patient = Task.Run(() => space.RunAsync("migrate", "--lock-timeout", "0.05", "--max-lock-attempts", "1000"));
            await Task.Delay(dialect == "mysql" ? 1500 : 500);
        });

        Assert.Equal((0, "Applying 2_wider.sql\n1 applied."), await patient);
    }
}
