using Npgsql;
using Tablewright.TestServers;

namespace Tablewright.Engines;

public sealed class PreparingTests : TestDatabase
{
    private static readonly Query<long> Prepared =
        Statement<long>($"SELECT count(*) FROM pg_prepared_statements WHERE statement !~ 'pg_prepared_statements'");

    private static readonly SelectQuery<string> Names = Select(Account.Name).From(Account);

    [Theory]
    [InlineData("", 1)]
    [InlineData("MaxAutoPrepare=0", 0)]
    public async Task Statements_are_prepared_unless_the_connection_string_says_otherwise(string setting, long expected)
    {
        var db = Open($"Maximum Pool Size=1;{setting}");
        await WarmAsync(db);

        Assert.Equal(expected, await Prepared.SingleAsync(db));
    }

    [Fact]
    public async Task A_query_or_a_database_can_do_without_preparing()
    {
        var compiled = Compile((Expr<int> least) => Names.Where(Account.Balance > least).WithoutPreparing());
        var batch = new Batch();
        batch.Add(Names.Limit(2));
        for (var use = 0; use < 10; use++)
        {
            await Names.WithoutPreparing().ToListAsync(Db);
            await compiled.With(use).ToListAsync(Db);
            await batch.ExecuteAsync(Db.WithoutPreparing());
            await Db.WithoutPreparing().TransactAsync(tx => DeleteFrom(Entry).AllRows().ExecuteAsync(tx));
        }

        Assert.Equal(0, await Prepared.SingleAsync(Db));
    }

    [Fact]
    public async Task A_connection_keeps_a_bounded_number_of_statements()
    {
        for (var limit = 1; limit <= 300; limit++)
        {
            for (var use = 0; use < 6; use++)
            {
                await Names.Limit(limit).ToListAsync(Db);
            }
        }

        Assert.InRange(await Prepared.SingleAsync(Db), 100, 200);
    }

    [Fact]
    public async Task No_state_of_a_connection_reaches_the_next_caller()
    {
        await WarmAsync(Db);
        await Select(Fragment<string>($"set_config('app.tenant', 'north', false)"), Fragment<bool>($"pg_try_advisory_lock(1)"))
            .SingleAsync(Db);

        var state = Select(
            Fragment<string>($"current_setting('app.tenant')"),
            Fragment<long>($"SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"));
        Assert.Equal(("", 0), await state.SingleAsync(Db));
    }

    [Theory]
    [InlineData("list")]
    [InlineData("stream")]
    [InlineData("batch")]
    [InlineData("transaction")]
    public async Task A_migration_that_changes_a_result_type_is_survived(string way)
    {
        await Db.InsertAsync(Account, new AccountInsert { Id = new(1), Name = "Ann" });
        await WarmAsync(Db);
        await Statement($"DROP TABLE sample; ALTER TABLE account ALTER name TYPE varchar(50)").ExecuteAsync(Open());

        var batch = new Batch();
        var (added, batched) = (batch.Add(InsertInto(Common).Values(new CommonInsert { Id = 1 })), batch.Add(Names));
        var names = way switch
        {
            "list" => await Names.ToListAsync(Db),
            "stream" => await Names.StreamAsync(Db).ToListAsync(),
            "transaction" => await Db.TransactAsync(new() { MaxAttempts = 2 }, tx => Names.ToListAsync(tx)),
            _ => await RunBatchAsync(),
        };

        Assert.Equal(["Ann"], names);

        async Task<List<string>> RunBatchAsync()
        {
            await batch.ExecuteAsync(Db);
            Assert.Equal((1, 1), (added.Value.RowsAffected, await SelectFrom(Common).CountAsync(Db)));
            return batched.Value;
        }
    }

    [Fact]
    public async Task Behind_PgBouncer_in_transaction_mode_each_caller_gets_its_own_answer()
    {
        using var pooler = await PgBouncer.StartAsync(ConnectionString);
        await using var db = new PostgresDatabase(pooler.ConnectionString);

        await Task.WhenAll(Enumerable.Range(1, 8).Select(async worker =>
        {
            var numbers = Select(Fragment<int>($"generate_series(1, 10)")).Limit(worker);
            for (var round = 0; round < 30; round++)
            {
                Assert.Equal(worker, (await numbers.ToListAsync(db)).Count);
                Assert.Equal(worker, await db.TransactAsync(tx => numbers.CountAsync(tx)));
            }
        }));
    }

    [Fact]
    public async Task A_user_who_prepares_behind_PgBouncer_is_told_what_to_change()
    {
        using var pooler = await PgBouncer.StartAsync(ConnectionString);
        await using var first = new PostgresDatabase($"{pooler.ConnectionString};Max Auto Prepare=10");
        await using var second = new PostgresDatabase(pooler.ConnectionString);
        await WarmAsync(first);

        // The transaction takes the server connection on which the statement was prepared.
        var error = await second.TransactAsync(async tx =>
        {
            await Names.ToListAsync(tx);
            return await Assert.ThrowsAsync<InvalidOperationException>(() => Names.ToListAsync(first));
        });

        Assert.Contains("Max Auto Prepare=0", error.Message);
        Assert.IsType<PostgresException>(error.InnerException);
    }

    private static async Task WarmAsync(Database db)
    {
        for (var use = 0; use < 10; use++)
        {
            await Names.ToListAsync(db);
        }
    }
}
