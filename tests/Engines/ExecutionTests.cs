using System.Data;
using System.Security.Cryptography;
using Dapper;

namespace Tablewright.Engines;

public sealed class ExecutionTests : TestDatabase
{
    private static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };

    [AllowUnsafeSql]
    private static Query<long> Numbers(long count, string selected = "n") => Statement<long>(
        $"""
        WITH RECURSIVE t (n) AS (SELECT {Value(1L)} UNION ALL SELECT n + 1 FROM t WHERE n < {count})
        SELECT {UnsafeRaw(selected)} FROM t
        """);

    private Task<List<int>> IdsAsync() => Select(Account.Id).From(Account).OrderBy(Account.Id).Map(id => id.Value).ToListAsync(Db);

    [Fact]
    public async Task An_inner_block_rolls_back_alone_and_an_outer_one_takes_all_with_it()
    {
        await Db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Row(1));
            await Assert.ThrowsAsync<UniqueViolationException>(() => tx.TransactAsync(async inner =>
            {
                await inner.InsertAsync(Account, Row(2));
                await inner.InsertAsync(Account, Row(1));
            }));
            await tx.TransactAsync(inner => inner.InsertAsync(Account, Row(3)));
        });
        await Assert.ThrowsAsync<TimeoutException>(() => Db.TransactAsync(async tx =>
        {
            await tx.TransactAsync(inner => inner.InsertAsync(Account, Row(4)));
            throw new TimeoutException();
        }));

        Assert.Equal([1, 3], await IdsAsync());
    }

    [Fact]
    public async Task A_transaction_cannot_be_used_after_its_block()
    {
        var escaped = await Db.TransactAsync(Task.FromResult);

        await Assert.ThrowsAsync<InvalidOperationException>(() => escaped.InsertAsync(Account, Row(1)));
    }

    [Fact]
    public async Task Concurrent_serializable_blocks_lose_no_update()
    {
        var db = Open();
        var id = (await db.InsertAsync(Account, Row(1))).Id;

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(async () =>
        {
            // begin-snippet: transaction
            var options = new TransactOptions { IsolationLevel = IsolationLevel.Serializable, MaxAttempts = 20 };
            await db.TransactAsync(options, async tx =>
            {
                var account = (await tx.FindAsync(Account, id))!;
                await tx.UpdateAsync(account, account with { Balance = account.Balance - 10 });
            });
            // end-snippet
        })));

        Assert.Equal(20, (await db.FindAsync(Account, id))!.Balance);
    }

    [Fact]
    public async Task It_joins_a_transaction_that_Dapper_uses()
    {
        await using var connection = NewConnection();
        await Join(connection, null).InsertAsync(Account, Row(1));
        await connection.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("INSERT INTO account (id, name) VALUES (2, 'two')", transaction: transaction);

        await Join(connection, transaction).BulkInsertAsync(Entry, [new EntryInsert { AccountId = new(2), Line = 1 }]);

        Assert.Equal(1, await connection.ExecuteScalarAsync<int>("SELECT count(*) FROM entry", transaction: transaction));
        await transaction.RollbackAsync();
        Assert.Equal([1], await IdsAsync());
    }

    [Fact]
    public async Task A_million_rows_stream_in_constant_memory()
    {
        var (before, sum) = (GC.GetTotalMemory(forceFullCollection: true), 0L);
        await foreach (var number in Numbers(1_000_000).StreamAsync(Db))
        {
            sum += number;
            Assert.True(number % 250_000 != 0 || GC.GetTotalMemory(forceFullCollection: true) - before < 2_000_000);
        }

        Assert.Equal(500_000_500_000, sum);
    }

    [Fact]
    public async Task Large_values_are_streams_that_can_be_read_in_any_order()
    {
        var data = new byte[5_000_000];
        new Random(1).NextBytes(data);
        var id = (await Db.InsertAsync(Account, Row(1))).Id;
        await Db.BulkInsertAsync(Entry, [new() { AccountId = id, Line = 1, Data = data }, new EntryInsert { AccountId = id, Line = 2 }]);
        var stream = Entry.Data.AsStreamOrNull();

        var rows = await Select(stream, Entry.Line, stream).From(Entry).OrderBy(Entry.Line).ToListAsync(Db);
        var (beside, _) = await Select(stream, Nested(SelectFrom(Account))).From(Entry).Where(Entry.Line == 1).SingleAsync(Db);

        Assert.Equal((null, 2, null), rows[1]);
        Assert.All([rows[0].Item3, rows[0].Item1, beside], read =>
        {
            using var file = Assert.IsType<FileStream>(read);
            Assert.Equal(SHA256.HashData(data), SHA256.HashData(file));
        });
    }

    [Fact]
    public async Task No_connection_leaks_after_errors_cancellations_and_abandoned_streams()
    {
        for (var round = 0; round < 3; round++)
        {
            await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => Numbers(1, "nothing").ToListAsync(Db));
            await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(
                async () => await Numbers(1, "nothing").StreamAsync(Db).CountAsync());
            await Assert.ThrowsAsync<ValueException>(async () => await Numbers(5, "NULL").StreamAsync(Db).CountAsync());
            Assert.Equal(1, await Endless.StreamAsync(Db).FirstAsync());

            using var first = new CancellationTokenSource(50);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Numbers(long.MaxValue, "count(*)").SingleAsync(Db, first.Token));
            using var second = new CancellationTokenSource(50);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Db.TransactAsync(async tx =>
            {
                await tx.InsertAsync(Account, Row(1));
                await Numbers(long.MaxValue, "count(*)").SingleAsync(tx, second.Token);
            }, second.Token));
        }

        Assert.Empty(await IdsAsync());
    }

    [Fact]
    public async Task A_write_whose_stream_is_left_early_is_still_carried_out()
    {
        await Db.BulkInsertAsync(Account, Enumerable.Range(1, 20_000).Select(Row));

        await DeleteFrom(Account).AllRows().Returning(Account).StreamAsync(Db).FirstAsync();

        Assert.Empty(await IdsAsync());
    }

    [Fact]
    public async Task A_batch_gives_typed_results_and_is_all_or_nothing()
    {
        var db = Db;
        await db.BulkInsertAsync(Account, [Row(1), Row(2)]);

        // begin-snippet: batch
        var batch = new Batch();
        var upgraded = batch.Add(Update(Account).Set(Account.Plan, Plan.Pro).Where(Account.Balance >= 100));
        var names = batch.Add(Select(Account.Name).From(Account).Where(Account.Plan == Plan.Pro).OrderBy(Account.Name));
        var entries = batch.Add(SelectFrom(Entry));
        await batch.ExecuteAsync(db);
        // end-snippet

        Assert.Equal((2L, "n1 n2", 0), (upgraded.Value.RowsAffected, string.Join(' ', names.Value), entries.Value.Count));

        var failing = new Batch();
        var inserted = failing.Add(InsertInto(Account).Values(Row(3)).Returning(Account.Id));
        failing.Add(InsertInto(Account).Values(Row(1)));
        await Assert.ThrowsAsync<UniqueViolationException>(() => failing.ExecuteAsync(db));
        Assert.Throws<InvalidOperationException>(() => inserted.Value);
        Assert.Equal([1, 2], await IdsAsync());
    }

    [Fact]
    public async Task A_bulk_load_keeps_each_rows_defaults_whatever_the_rows_around_it_set()
    {
        var rows = Enumerable.Range(0, 4500).Select(id => id is (>= 1000 and < 2000) or 2500 ? Row(id) with { Balance = 7 } : Row(id));

        Assert.Equal(4500, await Db.BulkInsertAsync(Account, rows.ToAsyncEnumerable()));
        Assert.Equal(
            rows.Select(row => row.Balance.IsSet ? 7 : 100), await Select(Account.Balance).From(Account).OrderBy(Account.Id)
                .ToListAsync(Db));
    }

    [Fact]
    public async Task Loads_and_inserts_beyond_the_parameter_limit_are_all_or_nothing()
    {
        var rows = Enumerable.Range(0, 34_000).Select(Row);

        await Assert.ThrowsAsync<UniqueViolationException>(() => Db.BulkInsertAsync(Account, rows.Append(Row(0))));
        await Assert.ThrowsAsync<DivideByZeroException>(
            () => Db.BulkInsertAsync(Account, rows.Select((row, index) => row with { Balance = Math.Abs(1 / (index - 2500)) })));
        await Assert.ThrowsAsync<UniqueViolationException>(() => InsertInto(Account).Values(rows.Append(Row(0))).ExecuteAsync(Db));
        Assert.Empty(await IdsAsync());
        Assert.Equal(
            34_000, (await InsertInto(Account).Values(rows.Append(Row(0))).OnConflict().DoNothing().ExecuteAsync(Db)).RowsAffected);
    }
}
