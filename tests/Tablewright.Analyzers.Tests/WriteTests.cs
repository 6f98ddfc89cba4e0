namespace Tablewright.Analyzers.Tests;

public sealed class WriteTests
{
    [Theory]
    [InlineData("[|InsertInto|](Book).Columns(Book.Title).From(Select(Author.Name).From(Author)).ToSql(db);")]
    [InlineData("""[|InsertInto|](Editor).Set(Editor.Id, 1).OnConflict(Editor.Id).DoUpdate().Set(Editor.Name, "a").ToSql(db);""")]
    [InlineData("""
        MergeInto(Editor, Author, Editor.Name == Author.Name).[|WhenNotMatchedInsert|]().Set(Editor.Id, 1)
            .WhenMatchedUpdate().Set(Editor.Name, "a").ToSql(db);
        """)]
    public Task An_insert_without_a_required_column_is_reported(string code) => Code.AssertAsync("TW3007", code);

    [Theory]
    [InlineData("""InsertInto(Book).Values(new BookInsert { AuthorId = 1, Title = "a" }).ToSql(db);""")]
    [InlineData("""var start = InsertInto(Book).Set(Book.Title, "a"); start.Set(Book.AuthorId, 1).Returning(Book.Id).ToSql(db);""")]
    [InlineData("""void Show(Column<int> column) => InsertInto(Book).Set(Book.Title, "a").Set(column, 1).ToSql(db);""")]
    [InlineData("""Update(Book).Set(Book.Title, "a").AllRows().ToSql(db);""")]
    public Task One_that_has_or_may_have_them_all_is_not(string code) => Code.AssertAsync("TW3007", code);

    [Theory]
    [InlineData("var id = Book.Id; _ = InsertInto(Book).Set([|id|], 1);")]
    [InlineData("_ = InsertInto(Book).Columns(Book.Title, [|Book.Sheets|]);")]
    [InlineData("_ = Update(Book).Set(value: 1, column: [|Book.Id|]);")]
    public Task A_write_to_a_column_of_the_database_is_reported(string code) => Code.AssertAsync("TW3008", code);

    [Theory]
    [InlineData("""_ = new BookInsert { [|Id|] = 1, AuthorId = 1, Title = "a" };""")]
    [InlineData("""_ = InsertInto(Book).Values(new BookInsert { AuthorId = 1, Title = "a" } with { [|Sheets|] = 1 });""")]
    public Task So_is_one_in_an_insert_record(string code) => Code.AssertAsync("TW3008", code, compiles: false);

    [Theory]
    [InlineData("_ = Update(Book).Set(Book.Pages, Book.Id).Where(Book.Sheets == 1);")]
    [InlineData("_ = Update(Author).Set(Author.Id, 1);")]
    [InlineData("BookRecord Moved(BookRecord book) => book with { Id = 2 };")]
    public Task Reading_one_is_not(string code) => Code.AssertAsync("TW3008", code);

    [Theory]
    [InlineData("""_ = Update([|LongBook|]).Set(LongBook.Title, "a").AllRows();""")]
    [InlineData("""_ = Sql.InsertInto([|LongBook.As("b")|]);""")]
    [InlineData("await db.InsertAsync([|LongBook|], new object());")]
    [InlineData("_ = SelectFrom(LongBook, 1);")]
    [InlineData("_ = Update(Book, 1);")]
    [InlineData("_ = Missing(LongBook);")]
    public Task A_write_to_a_view_is_explained_and_other_faults_are_not(string code) => Code.AssertAsync("TW3009", code, compiles: false);

    [Theory]
    [InlineData("await Update(Book).Set(Book.Pages, 1).[|ExecuteAsync|](db);")]
    [InlineData("var delete = DeleteFrom(Book); _ = delete.[|Returning|](Book.Id);")]
    [InlineData("_ = DeleteFrom(Book).Wher(Book.Id == 1);")]
    [InlineData("await DeleteFrom(Book).AllRows().ExecuteAsync();")]
    public Task Running_a_write_without_a_filter_is_explained_and_other_faults_are_not(string code) =>
        Code.AssertAsync("TW3010", code, compiles: false);

    [Theory]
    [InlineData("[|Update(Book).Set(Book.Pages, 1)|];")]
    [InlineData("var start = DeleteFrom(Book); await start.WhereIf(flag, () => Book.Id == 1).ExecuteAsync(db);")]
    public Task So_is_leaving_it_as_a_statement(string code) => Code.AssertAsync("TW3010", code);

    [Theory]
    [InlineData("""const string Name = "New Zealand"; _ = Update(Author).Set(Author.Country, [|Name|]);""")]
    [InlineData("""_ = Author.Country == [|"NZL"|];""")]
    [InlineData("""AuthorRecord Moved(AuthorRecord author) => author with { Country = [|"NZL"|] };""")]
    [InlineData("""_ = Update(Odd).Set(Odd.CodePercent41, [|"abc"|]);""")]
    public Task Text_that_is_too_long_is_reported(string code) => Code.AssertAsync("TW3108", code);

    [Theory]
    [InlineData("""_ = Update(Author).Set(Author.Country, "NZ   ").Set(Author.Name, "New Zealand");""")]
    [InlineData("""_ = Update(Author).Set(Author.Country, "\U0001F600\U0001F600");""")]
    [InlineData("""_ = Author.Country.Like("%N%Z%") || Author.Country < "NZL" || Author.Country != "NZL";""")]
    [InlineData("""_ = new { Country = "NZL" };""")]
    public Task Text_that_fits_is_not(string code) => Code.AssertAsync("TW3108", code);
}
