using System.Transactions;
using Microsoft.Data.Sqlite;

namespace Tablewright.Engines;

public sealed class WaitingTests : TestDatabase
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Waiters_hold_no_thread_so_that_all_can_start_on_the_one_that_the_writer_needs(bool isInMemory)
    {
        await using var memory = new SqliteDatabase("Data Source=:memory:");
        await Schema.CreateAsync(memory);
        var (db, second) = isInMemory ? (memory, memory) : (Db, Open());
        var release = new TaskCompletionSource();
        List<Task> all = [db.TransactAsync(_ => release.Task)];

        // Each call would block this thread, and fail at the time-out, if it waited in the engine.
        all.AddRange(Enumerable.Range(0, 300).Select(Task (id) => (id % 4) switch
        {
            0 => db.TransactAsync(async tx => await tx.InsertAsync(Account, Row(id))),
            1 => second.InsertAsync(Account, Row(id)),
            2 => Statement($"INSERT INTO account (id, name) VALUES ({id}, {id})").ExecuteAsync(db),
            _ => SelectFrom(Account).CountAsync(db),
        }));
        release.SetResult();
        await Task.WhenAll(all);

        Assert.Equal(225, await SelectFrom(Account).CountAsync(db));
    }

    [Fact]
    public async Task A_wait_ends_at_a_token_or_when_one_writer_outlasts_the_time_out_and_plain_reads_do_not_wait()
    {
        await using var impatient = new SqliteDatabase($"{NewConnection().ConnectionString};Default Timeout=1");
        await Open().TransactAsync(async _ =>
        {
            using var cancel = new CancellationTokenSource(20);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Db.InsertAsync(Account, Row(1), cancel.Token));
            Assert.Equal(5, (await Assert.ThrowsAsync<SqliteException>(() => impatient.InsertAsync(Account, Row(1)))).SqliteErrorCode);
            Assert.Equal(0, await Statement<long>($"SELECT count(*) FROM account").SingleAsync(impatient));
        });

        await impatient.InsertAsync(Account, Row(1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_that_returns_rows_waits_for_a_reader_in_a_file_without_a_log(bool isLent)
    {
        await Statement($"PRAGMA journal_mode = DELETE").ExecuteAsync(Db);
        await Db.BulkInsertAsync(Account, [Row(1), Row(2)]);
        await using var connection = NewConnection();
        Task writing;

        await using (var reader = SelectFrom(Account).StreamAsync(Db).GetAsyncEnumerator())
        {
            await reader.MoveNextAsync();
            writing = Task.Run(() => (isLent ? Join(connection, null) : Db).InsertAsync(Account, Row(3)));
            await Task.Delay(200);
        }

        await writing;
        Assert.Equal(3, await SelectFrom(Account).CountAsync(Db));
    }

    [Theory]
    [InlineData("Data Source=:memory:;Cache=Shared")]
    [InlineData("Data Source=file::memory:")]
    [InlineData("Data Source=file:one?mode=memory")]
    [InlineData("Data Source=file:two?mode=memory&cache=shared")]
    [InlineData("Data Source=three;Mode=Memory;Cache=Shared")]
    [InlineData("Data Source=file:/four?vfs=memdb;Pooling=false")]
    [InlineData("Cache=Shared")]
    public async Task A_database_in_memory_is_one_for_all_connections_and_lasts(string connection)
    {
        await using var db = new SqliteDatabase(connection);
        await Schema.CreateAsync(db);
        await db.InsertAsync(Account, Row(1));

        await foreach (var row in SelectFrom(Account).StreamAsync(db))
        {
            Assert.Equal(row, await db.FindAsync(Account, row.Id));
        }

        Assert.Equal(1, await SelectFrom(Account).CountAsync(db));
    }

    [Fact]
    public async Task Scopes_that_read_and_then_write_lose_no_update()
    {
        var id = (await Db.InsertAsync(Account, Row(1))).Id;

        var errors = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => Task.Run(() => Record.ExceptionAsync(async () =>
        {
            using var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
            var account = (await Db.FindAsync(Account, id))!;
            await Task.Yield();
            await Db.UpdateAsync(account, account with { Balance = account.Balance + 1 });
            scope.Complete();
        }))));

        Assert.Contains(null, errors);
        Assert.Equal(100 + errors.Count(error => error is null), (await Db.FindAsync(Account, id))!.Balance);
    }

    [Theory]
    [InlineData(IsolationLevel.Serializable, 1)]
    [InlineData(IsolationLevel.ReadCommitted, 2)]
    public async Task A_scope_that_has_only_read_locks_nobody_out_and_writes_on_what_is_outdated_only_at_a_low_level(
        IsolationLevel level, long expected)
    {
        var options = new TransactionOptions { IsolationLevel = level };
        using (var scope = new TransactionScope(TransactionScopeOption.Required, options, TransactionScopeAsyncFlowOption.Enabled))
        {
            await Statement<long>($"SELECT count(*) FROM account").SingleAsync(Db);
            using (new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled))
            {
                await Db.InsertAsync(Account, Row(1));
            }

            Assert.Equal(expected == 1, await Record.ExceptionAsync(() => Db.InsertAsync(Account, Row(2))) is SqliteException);
            scope.Complete();
        }

        Assert.Equal(expected, await SelectFrom(Account).CountAsync(Db));
    }

    [Fact]
    public async Task A_scope_with_a_deferred_key_that_does_not_hold_is_aborted()
    {
        var error = await Assert.ThrowsAsync<TransactionAbortedException>(async () =>
        {
            using var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
            await Statement($"PRAGMA defer_foreign_keys = ON").ExecuteAsync(Db);
            await Db.InsertAsync(Entry, new() { AccountId = new(1), Line = 1 });
            scope.Complete();
        });

        Assert.IsType<ForeignKeyViolationException>(error.InnerException);
        Assert.Equal(0, await SelectFrom(Entry).CountAsync(Db));
    }

    private static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };
}
