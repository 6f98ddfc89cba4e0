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
    [InlineData("_ = Count(Book.Title).Distinct();")]
    [InlineData("""_ = SelectFrom(Book).Distinct().AsCte("books");""")]
    [InlineData("object Locked(SelectQuery<int> query) => query.ForUpdate();")]
    public Task What_it_has_and_what_names_no_table_is_not(string code) => Code.AssertAsync("TW3013", code, Schema.Sqlite);

    [Theory]
    [InlineData("""_ = SelectFrom(Book).DistinctOn(Book.AuthorId).Where(Book.Title.ILike("a%")).ForUpdate();""")]
    public Task PostgreSQL_has_it_all(string code) => Code.AssertAsync("TW3013", code);
}
