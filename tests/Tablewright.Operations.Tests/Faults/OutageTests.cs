using Bank.Db;
using Npgsql;
using static Bank.Db.Tables;

namespace Tablewright.Operations.Tests.Faults;

/// <summary>A server whose commits are durable, and where one that asks for a standby's consent waits for ever once it is made.</summary>
public sealed class FragileServer
{
    public FragileServer()
    {
        Cluster.Configure("synchronous_commit = local\nsynchronous_standby_names = 'nobody'\n");
        Cluster.Crash();
        Cluster.Resume();
    }

    public ThrowawayCluster Cluster { get; } = ThrowawayCluster.Start();
}

public sealed class OutageTests(FragileServer server) : IClassFixture<FragileServer>, IAsyncLifetime, IDisposable
{
    private static readonly TransactOptions Retrying = new() { MaxAttempts = 5 };
    private static readonly SelectQuery<long> Numbers = Select(Entry.Number).From(Entry).OrderBy(Entry.Number);
    private static readonly SelectQuery<bool> Sleep = Select(Fragment<bool>($"pg_sleep(60) IS NULL"));

    // With one connection, one that is not given back stops all that follows.
    private readonly PostgresDatabase _db = new($"{server.Cluster.ConnectionString};Maximum Pool Size=1;Application Name=victim");
    private readonly PostgresDatabase _admin = new($"{server.Cluster.ConnectionString};Pooling=false");

    public static TheoryData<string> Faults => ["crash", "end the connection"];

    public async Task InitializeAsync()
    {
        await Statement($"DROP TABLE IF EXISTS account, entry").ExecuteAsync(_db);
        await Schema.CreateAsync(_db);
        await Write(1).ExecuteAsync(_db);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _db.Dispose();
        _admin.Dispose();
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task During_a_query(string fault)
    {
        var query = Sleep.SingleAsync(_db);
        await StrikeAsync(fault, whenWaitingFor: "PgSleep");

        await FailsAndRecoversAsync(query, mayHaveCommitted: true, 1);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task During_a_stream(string fault)
    {
        await using var rows = Select(Fragment<int>($"generate_series(1, 100000000)")).StreamAsync(_db).GetAsyncEnumerator();
        Assert.True(await rows.MoveNextAsync());
        await StrikeAsync(fault, whenWaitingFor: "ClientWrite");

        await FailsAndRecoversAsync(DrainAsync(), mayHaveCommitted: true, 1);

        async Task DrainAsync()
        {
            while (await rows.MoveNextAsync())
            {
                Assert.InRange(rows.Current, 2, 10_000_000);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task During_a_bulk_load(string fault)
    {
        await FailsAndRecoversAsync(_db.BulkInsertAsync(Entry, RowsAsync()), mayHaveCommitted: false, 1);

        async IAsyncEnumerable<EntryInsert> RowsAsync()
        {
            for (var number = 0; number < 40_000; number++)
            {
                if (number == 20_000)
                {
                    await StrikeAsync(fault, whenWaitingFor: "ClientRead");
                }

                yield return new() { Number = number };
            }
        }
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public Task During_a_transaction_that_ignores_it_and_goes_on(string fault) => FailsAndRecoversAsync(
        _db.TransactAsync(Retrying, async tx =>
        {
            await Write(2).ExecuteAsync(tx);
            await StrikeAsync(fault, whenWaitingFor: "ClientRead");
            await Assert.ThrowsAsync<ConnectionLostException>(() => Write(3).ExecuteAsync(tx));
            await Assert.ThrowsAsync<ConnectionLostException>(() => Write(4).ExecuteAsync(tx));
        }),
        mayHaveCommitted: false,
        1);

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task During_a_commit_that_has_taken_effect(string fault)
    {
        var transaction = _db.TransactAsync(Retrying, async tx =>
        {
            await Statement($"SET LOCAL synchronous_commit = on").ExecuteAsync(tx);
            await Write(2).ExecuteAsync(tx);
        });
        await StrikeAsync(fault, whenWaitingFor: "SyncRep");

        await FailsAndRecoversAsync(transaction, mayHaveCommitted: true, 1, 2);
    }

    [Fact]
    public async Task After_a_restart_one_failure_clears_all_the_dead_connections()
    {
        await using var db = new PostgresDatabase(server.Cluster.ConnectionString);
        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Select(Fragment<bool>($"pg_sleep(0.2) IS NULL")).SingleAsync(db)));
        server.Cluster.Crash();
        await Assert.ThrowsAsync<NpgsqlException>(() => Numbers.ToListAsync(_admin));
        server.Cluster.Resume();

        await Assert.ThrowsAsync<ConnectionLostException>(() => Numbers.ToListAsync(db));

        Assert.All(await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Numbers.SingleAsync(db))), number => Assert.Equal(1, number));
    }

    private static InsertCommand Write(long number) => InsertInto(Entry).Values(new EntryInsert { Number = number });

    private async Task StrikeAsync(string fault, string whenWaitingFor)
    {
        var victim = Statement<int?>(
            $"SELECT pid FROM pg_stat_activity WHERE application_name = 'victim' AND wait_event = {whenWaitingFor}");
        var process = await Eventually.FoundAsync(() => victim.SingleOrDefaultAsync(_admin));
        if (fault == "crash")
        {
            server.Cluster.Crash();
            server.Cluster.Resume();
        }
        else
        {
            await Statement($"SELECT pg_terminate_backend({process}, 10000)").ExecuteAsync(_admin);
        }
    }

    private async Task FailsAndRecoversAsync(Task work, bool mayHaveCommitted, params long[] committed)
    {
        var error = await Assert.ThrowsAsync<ConnectionLostException>(() => work);

        Assert.Equal(mayHaveCommitted, error.MayHaveCommitted);
        Assert.IsAssignableFrom<NpgsqlException>(error.InnerException);
        await Write(99).ExecuteAsync(_db);
        Assert.Equal(committed.Append(99), await Numbers.ToListAsync(_db));
    }
}
