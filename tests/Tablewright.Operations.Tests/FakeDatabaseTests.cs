using Shop.Db;
using Tablewright.Testing;
using static Shop.Db.Tables;

namespace Tablewright.Operations.Tests;

public sealed class FakeDatabaseTests
{
    private static readonly SelectQuery<int> Ids = Select(Item.Id).From(Item);

    [Fact]
    public async Task It_answers_in_turn_and_records_what_was_asked()
    {
        // begin-snippet: fake
        var db = new FakeDatabase<PostgresDatabase>().Returns((7, "lamp")).Affects(1);

        await db.TransactAsync(async tx =>
        {
            var (id, name) = await Select(Item.Id, Item.Name).From(Item).SingleAsync(tx);
            await Update(Item).Set(Item.Name, name + "s").Where(Item.Id == id).ExecuteAsync(tx);
        });

        Assert.Equal(["BEGIN", "SELECT", "UPDATE", "COMMIT"], db.Statements.Select(statement => statement.Text.Split(' ')[0]));
        Assert.Equal(["lamps", 7], db.Statements[2].Values);
        // end-snippet
    }

    [Fact]
    public async Task Streams_batches_and_bulk_inserts_work()
    {
        var db = new FakeDatabase<PostgresDatabase>().Returns(1, 2).Returns(3, 4).Returns(5).Affects(2);
        var batch = new Batch();
        var (rows, deleted) = (batch.Add(Ids), batch.Add(DeleteFrom(Item).AllRows()));
        ItemInsert[] added = [new() { Id = 1, Name = "a" }];

        Assert.Equal([1, 2], await Ids.StreamAsync(db).ToListAsync());
        Assert.Equal(3, await Ids.FirstAsync(db.WithOptions(new())));
        await batch.ExecuteAsync(db);
        Assert.Equal((5, 2), (rows.Value.Single(), deleted.Value.RowsAffected));
        Assert.Equal(1, await db.BulkInsertAsync(Item, added));
        Assert.Equal(added, db.Statements[^2].Values);
    }

    [Fact]
    public void A_table_of_another_dialect_is_refused() => Assert.Equal(
        "'item' belongs to a schema for postgres, and this database is SQLite.",
        Assert.Throws<InvalidQueryException>(() => Ids.ToSql(new FakeDatabase<SqliteDatabase>())).Message);

    [Fact]
    public async Task A_queued_failure_rolls_back_and_a_misfit_says_what_to_queue()
    {
        var db = new FakeDatabase<PostgresDatabase>().Throws(new TimeoutException()).Returns("text");

        await Assert.ThrowsAsync<TimeoutException>(() => db.TransactAsync(tx => Ids.ToListAsync(tx)));
        Assert.Equal("ROLLBACK", db.Statements[^1].Text);
        Assert.Contains("rows of System.Int32", (await Assert.ThrowsAsync<InvalidOperationException>(() => Ids.ToListAsync(db))).Message);
        Assert.Contains("No answer is queued", (await Assert.ThrowsAsync<InvalidOperationException>(() => Ids.ToListAsync(db))).Message);
    }
}
