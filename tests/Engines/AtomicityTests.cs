using System.Data.Common;

namespace Tablewright.Engines;

public sealed class AtomicityTests : TestDatabase
{
    private static readonly Query<AccountId> Raising = Update(Account).Set(Account.Balance, 7).AllRows().Returning(Account.Id);

    public static TheoryData<string> SeveralRowWrites => ["update", "delete", "insert", "insert of two shapes", "compiled", "plain"];

    [Theory]
    [MemberData(nameof(SeveralRowWrites))]
    public async Task A_write_that_returns_several_rows_to_one_who_wants_one_is_undone(string kind)
    {
        await Db.BulkInsertAsync(Account, [Row(1), Row(2)]);
        var write = kind switch
        {
            "update" => Raising,
            "delete" => DeleteFrom(Account).Where(Account.Balance == 100).Returning(Account.Id),
            "insert" => InsertInto(Account).Values(Row(3), Row(4)).Returning(Account.Id),
            "insert of two shapes" => InsertInto(Account).Values(Row(3), Row(4) with { Balance = 1 }).Returning(Account.Id),
            "compiled" => Compile((Expr<int> least) => DeleteFrom(Account).Where(Account.Balance > least).Returning(Account.Id)).With(0),
            _ => Statement(Account.Id, $"DELETE FROM account RETURNING id"),
        };

        Assert.Contains("undone", (await Assert.ThrowsAsync<InvalidOperationException>(() => write.SingleAsync(Db))).Message);
        await Db.TransactAsync(async tx =>
        {
            await Assert.ThrowsAsync<InvalidOperationException>(() => write.SingleOrDefaultAsync(tx));
            await tx.InsertAsync(Account, Row(9));
        });

        Assert.Equal([100, 100, 100], await Select(Account.Balance).From(Account).ToListAsync(Db));
    }

    [Theory]
    [InlineData("list")]
    [InlineData("first")]
    [InlineData("stream")]
    [InlineData("stream left early")]
    [InlineData("command")]
    public async Task A_failure_in_a_later_statement_of_a_text_is_thrown(string way)
    {
        var query = Statement<long>($"SELECT count(*) FROM account; INSERT INTO account (id, name) VALUES (1, NULL)");

        await Assert.ThrowsAsync<NotNullViolationException>(async () => await (way switch
        {
            "list" => query.ToListAsync(Db),
            "first" => query.FirstAsync(Db),
            "stream" => query.StreamAsync(Db).ToListAsync().AsTask(),
            "stream left early" => query.StreamAsync(Db).FirstAsync().AsTask(),
            _ => (Task)Statement($"SELECT count(*) FROM account; INSERT INTO account (id, name) VALUES (1, NULL)").ExecuteAsync(Db),
        }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_block_cannot_go_on_after_the_engine_has_rolled_it_back(bool isNested)
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Row(1));
            await Record.ExceptionAsync(
                () => isNested ? tx.TransactAsync(inner => ThisEngine.RollBack.ExecuteAsync(inner)) : ThisEngine.RollBack.ExecuteAsync(tx));
            await tx.InsertAsync(Account, Row(2));
        }));

        Assert.StartsWith("The engine rolled the transaction back", error.Message);
        Assert.Equal(0, await SelectFrom(Account).CountAsync(Db));
    }

    [Fact]
    public async Task A_write_beside_a_running_nested_block_is_refused_and_not_undone_with_it()
    {
        var (release, started) = (new TaskCompletionSource(), new TaskCompletionSource());
        await Db.TransactAsync(async tx =>
        {
            var nested = tx.TransactAsync(async _ =>
            {
                started.SetResult();
                await release.Task;
                throw new TimeoutException();
            });
            await started.Task;

            var error = await Assert.ThrowsAsync<InvalidOperationException>(() => tx.InsertAsync(Account, Row(1)));
            Assert.Contains("still running", error.Message);
            release.SetResult();
            await Assert.ThrowsAsync<TimeoutException>(() => nested);
            await tx.InsertAsync(Account, Row(2));
        });

        Assert.Equal(["n2"], await Select(Account.Name).From(Account).ToListAsync(Db));
    }

    [Fact]
    public async Task A_second_statement_during_a_stream_works_or_is_explained_and_spoils_nothing()
    {
        await Db.BulkInsertAsync(Account, [Row(1), Row(2)]);
        await Db.TransactAsync(async tx =>
        {
            await foreach (var id in Select(Account.Id).From(Account).StreamAsync(tx))
            {
                var error = await Record.ExceptionAsync(() => tx.InsertAsync(Entry, new() { AccountId = id, Line = 1 }));
                Assert.Equal(ThisEngine.CanInterleaveStatements ? null : true, error?.Message.Contains("one statement at a time"));
            }

            await tx.InsertAsync(Account, Row(3));
        });

        Assert.Equal(3, await SelectFrom(Account).CountAsync(Db));
    }

    [Fact]
    public async Task A_clients_copy_with_an_older_version_is_refused()
    {
        var db = Db;
        var copy = await db.InsertAsync(Account, Row(1));
        var fresh = await db.UpdateAsync(copy, copy with { Name = "by another" }, Account.Version);

        await Assert.ThrowsAsync<StaleRecordException>(() => db.UpdateAsync(fresh, copy with { Plan = Plan.Pro }, Account.Version));

        Assert.Equal(fresh, await db.FindAsync(Account, copy.Id));
        Assert.Equal(3, (await db.UpdateAsync(fresh, fresh with { Name = "raised by hand", Version = 3 }, Account.Version)).Version);
    }

    [Fact]
    public async Task An_object_that_is_changed_in_place_is_saved_and_one_that_is_not_overwrites_nothing()
    {
        await Db.InsertAsync(Account, Row(1));
        var read = await Db.InsertAsync(Entry, new() { AccountId = new(1), Line = 1, Labels = ["a"] });
        var others = (await Db.FindAsync(Entry, (new AccountId(1), 1)))!;

        read.Labels!.Add("b");
        Assert.Equal(["a", "b"], (await Db.UpdateAsync(read, read with { })).Labels!);
        Assert.Equal(["a", "b"], (await Db.UpdateAsync(others, others with { Memo = "only this" })).Labels!);
        read.Labels.Remove("b");
        await Db.UpdateAsync(read, read);

        var stored = await SelectFrom(Entry).SingleAsync(Db);
        Assert.Equal(["a"], stored.Labels!);
        var handedBack = await Db.UpdateAsync(stored, stored with { Labels = ["a"] });
        handedBack.Labels!.Clear();
        await Db.UpdateAsync(handedBack, handedBack);
        Assert.Empty((await SelectFrom(Entry).SingleAsync(Db)).Labels!);
    }

    [Fact]
    public async Task A_statement_that_is_never_prepared_gives_the_same_rows()
    {
        await Db.BulkInsertAsync(Account, [Row(1)]);
        var name = Select(Account.Name).From(Account).Where(Account.Balance > 0);
        var batch = new Batch();
        var inBatch = batch.Add(name.WithoutPreparing());

        await Update(Account).Set(Account.Name, "x").AllRows().WithoutPreparing().ExecuteAsync(Db);
        await batch.ExecuteAsync(Db);

        Assert.Equal(
            ["x", "x", "x"],
            [await name.WithoutPreparing().FirstAsync(Db), await name.SingleAsync(Db.WithoutPreparing()), .. inBatch.Value]);
        await Assert.ThrowsAnyAsync<DbException>(() => Statement($"nonsense").WithoutPreparing().ExecuteAsync(Db));
    }

    private static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };
}
