namespace Tablewright.Analyzers.Tests;

public sealed class JoinTests
{
    [Theory]
    [InlineData("Select([|Editor.Name|], [|Editor|], [|Editor.Id + 1|], Book.Id).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select(Row(Book.Id, [|Upper(Editor.Name)|])).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("var name = Editor.Name; Select([|name|]).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select([|Coalesce(Book.EditorId, Editor.Id)|]).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("SelectFrom([|Book|]).RightJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select([|Book.Id|], [|Editor.Id|]).From(Book).FullJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select(Nested(Select([|Editor.Id|]).From(Book).LeftJoin(Editor).OnKey())).ToSql(db);")]
    [InlineData("""
        var t = Select(Book.Id, Book.Title, Book.EditorId).From(Book).As("t");
        var (id, title, editor) = t.Columns;
        Select([|id|], [|title|], editor).From(Author).LeftJoin(t).On(id == Author.Id).ToSql(db);
        """)]
    public Task What_an_outer_join_can_make_null_is_reported(string code) => Code.AssertAsync("TW3004", code);

    [Theory]
    [InlineData("Select(Editor.Name.OrNull(), Editor.OrNull(), (Editor.Id + 1).OrNull()).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("""
        Select(Coalesce(Editor.Name, "none"), Editor.Id.IsNull(), Editor.Id == 1).From(Book).LeftJoin(Editor).OnKey().ToSql(db);
        """)]
    [InlineData("Select(Count(Editor.Id), Max(Editor.Name)).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select(Editor.Id + Book.EditorId).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select(Editor.Name, Book.EditorId).From(Book).RightJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("Select(Author.Name).From(Book).RightJoin(Editor).OnKey().CrossJoin(Author).OrderBy(Book.Id).ToSql(db);")]
    [InlineData("Select(Loose).From(Book).LeftJoin(Loose).On(Loose.A == Book.Id).ToSql(db);")]
    [InlineData("Select(Exists(Select(Editor.Id).From(Book).LeftJoin(Editor).OnKey())).ToSql(db);")]
    [InlineData("Select(Nested(Select(Editor.Id).From(Editor))).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    [InlineData("""
        var t = Select(Author.Id, Author.Country).From(Author).As("t");
        var (id, country) = t.Columns;
        Select(country, t.Columns.Item2).From(Book).LeftJoin(t).On(id == Book.AuthorId).ToSql(db);
        """)]
    [InlineData("await Select(Editor.Id).From(Book).LeftJoin(Editor).OnKey().ExistsAsync(db);")]
    [InlineData("Select(Length(Editor.Name), Cast<long?>(Editor.Id)).From(Book).LeftJoin(Editor).OnKey().ToSql(db);")]
    public Task What_deals_with_null_is_not(string code) => Code.AssertAsync("TW3004", code);

    [Theory]
    [InlineData("_ = SelectFrom(Book).Join(Translation).[|OnKey|]();")]
    [InlineData("""_ = SelectFrom(Book).CrossJoin(Book.As("b")).Join(Author).[|OnKey|]();""")]
    [InlineData("_ = SelectFrom(Book).Join(LongBook).[|OnKey|]();")]
    [InlineData("""_ = SelectFrom(Book).Join(SelectFrom(Author).As("a")).[|OnKey|]();""")]
    public Task OnKey_without_exactly_one_key_is_reported(string code) => Code.AssertAsync("TW3014", code);

    [Theory]
    [InlineData("""_ = SelectFrom(Author).Join(Book.As("b")).OnKey().Join(Editor).OnKey();""")]
    [InlineData("_ = SelectFrom(Remark).Join(Odd).OnKey();")]
    [InlineData("object Edited(ISource first) => Select(Editor.Id).From(first).Join(Editor).OnKey();")]
    [InlineData("object Edited(SelectQuery<int> query) => query.CrossJoin(Author).Join(Editor).OnKey();")]
    public Task OnKey_with_one_key_or_unknown_tables_is_not(string code) => Code.AssertAsync("TW3014", code);

    [Theory]
    [InlineData("_ = SelectFrom(Book).Join(Author).On([|Author.Id == Book.Id|]);")]
    [InlineData("_ = SelectFrom(Book).Join(Translation).On(Book.Pages > 1 && [|Translation.CopyId == Book.AuthorId|]);")]
    [InlineData("_ = SelectFrom(Book).Where(Exists(SelectFrom(Biography).Where([|Biography.AuthorId == Book.EditorId|])));")]
    public Task Keys_of_different_tables_are_reported(string code) => Code.AssertAsync("TW3107", code);

    [Theory]
    [InlineData("_ = Biography.AuthorId == Book.AuthorId;")]
    [InlineData("""_ = Translation.CopyId == Translation.As("t").OriginalId;""")]
    [InlineData("_ = OldBook.Id == Book.Id;")]
    [InlineData("_ = LongBook.Id == Translation.CopyId;")]
    [InlineData("_ = Remark.BookId == Book.Id;")]
    [InlineData("_ = Book.Pages == Author.Id;")]
    [InlineData("_ = Book.EditorId > Author.Id;")]
    public Task Keys_of_one_table_and_other_columns_are_not(string code) => Code.AssertAsync("TW3107", code);
}
