using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;

namespace Tablewright.Engines;

/// <summary>Transactions that others begin and end: a <see cref="TransactionScope"/>, EF Core's, or one that we are not told of.</summary>
public sealed class ScopeTests : TestDatabase
{
    private const int RowsOfEveryWrite = 2508;

    public static IEnumerable<object[]> WaysAndOutcomes =>
        from way in new[] { "pool", "closed connection", "opened in the scope", "opened before the scope" }
        from completes in new[] { true, false }
        select new object[] { way, completes };

    [Theory]
    [MemberData(nameof(WaysAndOutcomes))]
    public async Task Every_write_follows_the_scope(string way, bool completes)
    {
        await using var connection = NewConnection();
        await (way == "opened before the scope" ? connection.OpenAsync() : Task.CompletedTask);
        using (var scope = NewScope())
        {
            await (way == "opened in the scope" ? connection.OpenAsync() : Task.CompletedTask);
            var db = way == "pool" ? Db : Join(connection, null);
            await WriteInEveryWayAsync(db);
            Assert.Equal(RowsOfEveryWrite, await CountAsync(db));
            if (completes)
            {
                scope.Complete();
            }
        }

        Assert.Equal(completes ? RowsOfEveryWrite : 0, await CountAsync(Db));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public async Task Every_write_follows_a_transaction_of_EF_Cores(bool isTold, bool commits)
    {
        await using var connection = NewConnection();
        connection.ConnectionString += ThisEngine.SettingsForJoining;
        await using var context = ThisEngine.EfCoreOn(connection);
        await using var transaction = await context.Database.BeginTransactionAsync();
        await context.Database.ExecuteSqlRawAsync("INSERT INTO account (id, name) VALUES (9000, 'ef')");
        var db = Join(context.Database.GetDbConnection(), isTold ? transaction.GetDbTransaction() : null);

        await WriteInEveryWayAsync(db);

        Assert.Equal(RowsOfEveryWrite + 1, await context.Database.ExecuteSqlRawAsync("UPDATE account SET balance = 1"));
        await (commits ? transaction.CommitAsync() : transaction.RollbackAsync());
        Assert.Equal(commits ? RowsOfEveryWrite + 1 : 0, await CountAsync(Db));
    }

    [Fact]
    public async Task Operations_that_start_together_take_turns_on_the_scopes_connection()
    {
        using (var scope = NewScope())
        {
            await Task.WhenAll(Enumerable.Range(1, 20).Select(id => Task.Run(() => Db.TransactAsync(async tx =>
            {
                await tx.InsertAsync(Account, Row(id));
                await Task.Yield();
                await (id % 2 == 0 ? Task.CompletedTask : throw new TimeoutException());
            }).ContinueWith(_ => { }, TaskScheduler.Default))));
            scope.Complete();
        }

        Assert.Equal(10, await CountAsync(Db));
    }

    [Fact]
    public async Task A_suppressed_scope_and_one_that_has_ended_leave_writes_to_themselves()
    {
        using (NewScope())
        {
            using var outside = new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
            await Db.InsertAsync(Account, Row(1));
        }

        await Db.InsertAsync(Account, Row(2));

        Assert.Equal(2, await CountAsync(Db));
    }

    [Fact]
    public async Task Nothing_is_written_once_the_scope_has_been_rolled_back_from_outside()
    {
        using (NewScope())
        {
            var transaction = Transaction.Current!;
            await Assert.ThrowsAnyAsync<TransactionException>(() => Db.TransactAsync(async tx =>
            {
                await tx.InsertAsync(Account, Row(1));
                await Task.Run(transaction.Rollback);
                await tx.InsertAsync(Account, Row(2));
            }));
            await Assert.ThrowsAnyAsync<TransactionException>(() => Db.InsertAsync(Account, Row(3)));
        }

        Assert.Equal(0, await CountAsync(Db));
    }

    [Fact]
    public async Task A_scope_whose_transaction_the_engine_has_rolled_back_cannot_complete()
    {
        await using var connection = NewConnection();
        connection.ConnectionString += ThisEngine.SettingsForJoining;
        var db = Join(connection, null);

        await Assert.ThrowsAsync<TransactionAbortedException>(async () =>
        {
            using var scope = NewScope();
            await db.InsertAsync(Account, Row(1));
            await Record.ExceptionAsync(() => ThisEngine.RollBack.ExecuteAsync(db));
            await Record.ExceptionAsync(() => db.InsertAsync(Account, Row(2)));
            scope.Complete();
        });

        Assert.Equal(0, await CountAsync(Db));
    }

    [Fact]
    public async Task A_scope_counts_as_a_transaction_for_interceptors_and_refuses_migrations()
    {
        var spy = new Spy();
        using var scope = NewScope();

        await CountAsync(Db.WithOptions(new() { Interceptors = [spy] }));

        Assert.True(spy.SawTransaction);
        Assert.Contains("TransactionScope", (await Assert.ThrowsAsync<InvalidOperationException>(() => Schema.MigrateAsync(Db))).Message);
    }

    private static TransactionScope NewScope() => new(TransactionScopeAsyncFlowOption.Enabled);

    private static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };

    private static Task<long> CountAsync(Database db) => SelectFrom(Account).CountAsync(db);

    private static async Task WriteInEveryWayAsync(Database db)
    {
        var first = await db.InsertAsync(Account, Row(1));
        await db.UpdateAsync(first, first with { Balance = 5 }, Account.Version);
        await InsertInto(Account).Values(Row(2)).OnConflict(Account.Id).DoUpdate().Set(Account.Balance, 1).ExecuteAsync(db);
        await InsertInto(Account).Values(Enumerable.Range(100, 2500).Select(Row)).ExecuteAsync(db);
        await db.BulkInsertAsync(Account, [Row(3), Row(4)]);
        await db.TransactAsync(tx => tx.TransactAsync(inner => inner.InsertAsync(Account, Row(5))));
        await Assert.ThrowsAsync<UniqueViolationException>(() => db.BulkInsertAsync(Account, [Row(50), Row(1)]));
        await Assert.ThrowsAsync<InvalidOperationException>(() => DeleteFrom(Account).AllRows().Returning(Account.Id).SingleAsync(db));
        await InsertInto(Account).Values(Row(6), Row(7)).Returning(Account.Id).StreamAsync(db).FirstAsync();
        var batch = new Batch();
        batch.Add(InsertInto(Account).Values(Row(8)));
        batch.Add(SelectFrom(Entry));
        await batch.ExecuteAsync(db);
    }

    private sealed class Spy : IStatementInterceptor
    {
        public bool SawTransaction { get; private set; }

        public Task<T> ExecuteAsync<T>(StatementInfo statement, Func<Task<T>> proceed, CancellationToken cancellationToken)
        {
            SawTransaction = statement.IsInTransaction;
            return proceed();
        }
    }
}
