namespace Tablewright.Analyzers.Tests;

public sealed class DialectTests
{
    [Theory]
    [InlineData("_ = Select(Count()).From(Book).[|GroupByRollup|](Book.Id).[|ForShare|]();")]
    [InlineData("""_ = SelectFrom(Author).[|JoinLateral|](SelectFrom(Book).As("b"));""")]
    [InlineData("""_ = StringAgg(Book.Title, ",").OrderBy(Book.Id).[|Distinct|]();""")]
    [InlineData("_ = Update(Book).[|SetDefault|](Book.Pages);")]
    [InlineData("""_ = DeleteFrom(Book).AllRows().Returning(Book.Id).[|AsCte|]("gone");""")]
    [InlineData("""_ = SelectFrom(Book).[|DistinctOn|](Book.AuthorId).Where(Lower(Book.Title).[|ILike|]("a%"));""")]
    [InlineData("_ = [|MergeInto|](Book, Author, Book.AuthorId == Author.Id);")]
    public Task What_SQLite_lacks_is_reported(string code) => Code.AssertAsync("TW3013", code, Schema.Sqlite);

    [Theory]
    [InlineData("_ = Select(Count()).From(Book).[|FullJoin|](Author).On(Author.Id == Book.Id).ForUpdate();")]
    [InlineData("_ = Select([|Grouping|](Book.Id)).From(Book).GroupByRollup(Book.Id);")]
    [InlineData("""_ = SelectFrom(Author).[|JoinLateral|](SelectFrom(Book).As("b"));""")]
    [InlineData("""_ = StringAgg(Book.Title, ",").[|Over|]();""")]
    [InlineData("_ = Count().Over(OrderBy(Book.Id).[|Groups|](FrameBound.CurrentRow, FrameBound.CurrentRow));")]
    [InlineData("_ = InsertInto(Author).Set(Author.Id, 1).OnConflict(Author.Id).[|Where|](Author.Id > 0);")]
    [InlineData("""_ = DeleteFrom(Book).AllRows().Returning(Book.Id).[|AsCte|]("gone");""")]
    public Task What_MySQL_lacks_is_reported(string code) => Code.AssertAsync("TW3013", code, Schema.MySql);

    [Theory]
    [InlineData("_ = Count(Book.Title).Distinct();")]
    [InlineData("""_ = SelectFrom(Book).Distinct().AsCte("books");""")]
    [InlineData("object Locked(SelectQuery<int> query) => query.ForUpdate();")]
    public Task What_it_has_and_what_names_no_table_is_not(string code) => Code.AssertAsync("TW3013", code, Schema.Sqlite);

    [Theory]
    [InlineData("""_ = SelectFrom(Book).DistinctOn(Book.AuthorId).Where(Book.Title.ILike("a%")).ForUpdate();""")]
    public Task PostgreSQL_has_it_all(string code) => Code.AssertAsync("TW3013", code);
}
