using System.Data.Common;

namespace Tablewright.Operations.Tests.Judging;

/// <summary>Random histories, migrated under faults at random points and then finished.</summary>
public sealed class MigratorJudgeTests
{
    public static TheoryData<string> Dialects => Workspace.Dialects;

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Each_file_takes_effect_once_or_is_named_as_unfinished_and_old_rows_stay(string dialect)
    {
        HashSet<MigrationState> seen = [];
        foreach (var seed in Seeds.Take(25))
        {
            var random = new Random(seed);
            await using var space = await Workspace.CreateAsync(dialect);
            var history = await RandomHistory.CreateAsync(space, random);
            List<string> trace = [$"Seed {seed}:"];
            for (var round = 0; round < 3; round++)
            {
                trace.Add(await StrikeAsync(space, history, random));
                seen.UnionWith(await CheckAndRepairAsync(space, history, string.Join(' ', trace)));
            }

            await space.MigrateAsync(history.Options);
            Assert.Equal([MigrationState.Applied], (await CheckAndRepairAsync(space, history, string.Join(' ', trace))).Distinct());
            Assert.Equal([1, 2], await space.QueryAsync<int>("SELECT id FROM parent JOIN child USING (id) ORDER BY id"));
        }

        Assert.Equal([MigrationState.Applied, MigrationState.Pending, MigrationState.Unfinished], seen.Order());
    }

    /// <summary>Migrates under one fault, and says which.</summary>
    private static async Task<string> StrikeAsync(Workspace space, RandomHistory history, Random random)
    {
        var target = random.Pick([.. history.Migrations]);
        var fault = random.Pick("failing statement", "rivals", "token", "lost connection", "lost connection", "killed process", "pooler");
        switch (fault, space.Dialect)
        {
            case ("lost connection", not "sqlite"):
                await LoseConnectionAsync(space, history, random);
                break;
            case ("killed process", _) when !history.HasSteps:
                await KillAsync(space, history, target, TimeSpan.FromMicroseconds(random.Next(4000)));
                break;
            case ("pooler", "postgres"):
                using (var pooler = await PgBouncer.StartAsync(space.Connection))
                {
                    // One who meets a file that a rival is running outside a transaction stops there.
                    var errors = await RaceAsync(space, history, pooler.ConnectionString);
                    Assert.All(errors, error => Assert.True(error is null or MigrationException, error?.ToString()));
                }

                break;
            case ("rivals", _):
                Assert.All(await RaceAsync(space, history, space.Connection), Assert.Null);
                break;
            case ("token", _):
                using (var cancel = new CancellationTokenSource())
                {
                    var delay = random.Next(4);
                    var options = history.Options with
                    {
                        OnStarting = name => cancel.CancelAfter(name == target.Name ? delay : Timeout.Infinite),
                    };
                    var error = await Record.ExceptionAsync(() => space.MigrateAsync(options, cancel: cancel.Token));
                    Assert.True(error is null or OperationCanceledException, error?.ToString());
                }

                break;
            default:
                fault = "failing statement";
                await space.ExecuteAsync($"INSERT INTO fuse VALUES ({target.Number}, {random.Next(target.Rows) + 1})");
                var failure = await Record.ExceptionAsync(() => space.MigrateAsync(history.Options));
                Assert.True(failure is null or SchemaScriptException or MigrationException, failure?.ToString());
                await space.ExecuteAsync("DELETE FROM fuse");
                break;
        }

        return $"{fault} near {target.Name};";
    }

    private static Task<Exception?[]> RaceAsync(Workspace space, RandomHistory history, string connection) => Task.WhenAll(
        from rival in Enumerable.Range(0, 3)
        select Task.Run(() => Record.ExceptionAsync(() => space.MigrateThroughAsync(connection, history.Options))));

    private static async Task LoseConnectionAsync(Workspace space, RandomHistory history, Random random)
    {
        var settings = new DbConnectionStringBuilder { ConnectionString = space.Connection };
        var hostKey = space.Dialect == "postgres" ? "Host" : "Server";
        var port = int.Parse((string)settings["Port"], System.Globalization.CultureInfo.InvariantCulture);
        using var proxy = new CuttingProxy((string)settings[hostKey], port, random.Next(5, 90), deliversLast: random.Next(2) == 0);
        (settings[hostKey], settings["Port"]) = ("127.0.0.1", proxy.Port);
        await Record.ExceptionAsync(() => space.MigrateThroughAsync(settings.ConnectionString, history.Options));
    }

    private static async Task KillAsync(Workspace space, RandomHistory history, RandomMigration target, TimeSpan delay)
    {
        using var migrator = space.StartMigrator(history.Arguments);
        while (await migrator.StandardOutput.ReadLineAsync() is { } line && !line.EndsWith(target.Name, StringComparison.Ordinal))
        {
        }

        for (var clock = System.Diagnostics.Stopwatch.StartNew(); clock.Elapsed < delay;)
        {
            Thread.Yield();
        }

        migrator.Kill();
        await migrator.WaitForExitAsync();
    }

    /// <summary>Holds the rows against the history, and undoes an unfinished file as its message says to.</summary>
    private static async Task<List<MigrationState>> CheckAndRepairAsync(Workspace space, RandomHistory history, string trace)
    {
        // A dry run waits for the lock, and so until the server has finished what a lost connection had sent.
        var refusal = await Record.ExceptionAsync(() => space.MigrateAsync(history.Options with { DryRun = true }));
        var states = (await space.StatusAsync(history.Options)).ToDictionary(status => status.Name, status => status.State);
        foreach (var (name, number, rows, isAtomic) in history.Migrations)
        {
            var stored = await space.QueryAsync<int>($"SELECT line FROM log WHERE file = {number} ORDER BY line");
            var isRight = stored.SequenceEqual(Enumerable.Range(1, stored.Count)) && states[name] switch
            {
                MigrationState.Applied => stored.Count == rows,
                MigrationState.Pending => stored.Count == 0,
                MigrationState.Unfinished => !isAtomic && $"{refusal}".Contains($"'{name}' runs outside", StringComparison.Ordinal),
                _ => false,
            };
            Assert.True(isRight, $"{trace} {name} is {states[name]}, with the rows [{string.Join(' ', stored)}] of {rows}. {refusal}");
            if (states[name] == MigrationState.Unfinished)
            {
                await space.ExecuteAsync(
                    $"DELETE FROM log WHERE file = {number}; DROP TABLE IF EXISTS made_{number};"
                    + $"DELETE FROM tablewright_migrations WHERE name = '{name}'");
            }
        }

        return [.. states.Values];
    }
}
