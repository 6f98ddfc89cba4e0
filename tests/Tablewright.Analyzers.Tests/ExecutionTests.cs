namespace Tablewright.Analyzers.Tests;

public sealed class ExecutionTests
{
    [Theory]
    [InlineData("await db.TransactAsync(async tx => { await [|db|].FindAsync(Book, 1); await Run([|db|], true); });")]
    [InlineData("await db.TransactAsync(tx => tx.TransactAsync(inner => SelectFrom(Book).ToListAsync([|db|])));")]
    public Task The_outer_database_in_a_transaction_is_reported(string code) => Code.AssertAsync("TW3109", code);

    [Theory]
    [InlineData("await db.TransactAsync(tx => tx.TransactAsync(inner => SelectFrom(Book).ToListAsync(tx)));")]
    [InlineData("await db.TransactAsync(async db => await SelectFrom(Book).ToListAsync(db));")]
    [InlineData("Task Copy(Database other) => db.TransactAsync(tx => SelectFrom(Book).ToListAsync(other));")]
    [InlineData("await db.TransactAsync(async tx => GC.KeepAlive(SelectFrom(Book).ToSql(db).Text + db));")]
    public Task Other_uses_of_a_database_are_not(string code) => Code.AssertAsync("TW3109", code);

    [Theory]
    [InlineData("""
        var books = await SelectFrom(Book).ToListAsync(db);
        foreach (var book in books) { var id = book.AuthorId; await db.[|FindAsync|](Author, id); }
        """)]
    [InlineData("""
        await foreach (var (id, _) in Select(Book.Id, Book.Title).From(Book).StreamAsync(db).ConfigureAwait(false))
        {
            await SelectFrom(Translation).Where(Translation.CopyId == id).[|CountAsync|](db);
        }
        """)]
    [InlineData("""
        var books = await SelectFrom(Book).ToListAsync(db);
        await Task.WhenAll(books.Select(book => db.[|FindAsync|](Author, book.AuthorId)));
        """)]
    public Task A_query_for_each_row_of_another_is_reported(string code) => Code.AssertAsync("TW3201", code);

    [Theory]
    [InlineData("foreach (var id in new[] { 1, 2 }) { await db.FindAsync(Author, id); }")]
    [InlineData("foreach (var book in await SelectFrom(Book).ToListAsync(db)) { await db.FindAsync(Author, 1); }")]
    [InlineData("foreach (var book in await SelectFrom(Book).ToListAsync(db)) { await db.UpdateAsync(book, book with { Pages = 1 }); }")]
    public Task Other_loops_are_not(string code) => Code.AssertAsync("TW3201", code);

    [Theory]
    [InlineData("SelectFrom(Book).[|Offset|](5).ToSql(db);")]
    [InlineData("Select(Nested(SelectFrom(Book).[|Limit|](5))).ToSql(db);")]
    [InlineData("var page = SelectFrom(Book).Limit(5); page.OrderBy(Book.Id).ToSql(db);")]
    [InlineData("var page = SelectFrom(Book).Limit(5); page = page.OrderBy(Book.Id); page.ToSql(db);")]
    [InlineData("void Show(SelectQuery<int> query) => query.Limit(5).ToSql(db);")]
    [InlineData("SelectFrom(Book).Limit(5).ForUpdate(LockWait.SkipLocked).ToSql(db);")]
    public Task Only_a_page_that_is_certain_to_have_no_order_is_reported(string code) => Code.AssertAsync("TW3202", code);
}
