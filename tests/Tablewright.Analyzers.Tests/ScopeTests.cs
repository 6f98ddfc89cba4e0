namespace Tablewright.Analyzers.Tests;

public sealed class ScopeTests
{
    [Theory]
    [InlineData("await Select([|Author.Name|]).From(Book).ToListAsync(db);")]
    [InlineData("await Select([|Book.Id|]).SingleAsync(db);")]
    [InlineData("var b = Tables.Book; var query = SelectFrom(Author).Where([|b.Id|] == 1); query.ToSql(db); query.ToSql(db);")]
    [InlineData("""var b = Book.As("b"); await SelectFrom(b).OrderBy([|Book.Title|].Desc()).CountAsync(db);""")]
    [InlineData("""SelectFrom(Book).WhereIf(flag, () => [|Author.Name|].Contains("a")).ToSql(db);""")]
    [InlineData("SelectFrom(Book).Join(Author).On(Author.Name == [|Editor.Name|]).CrossJoin(Editor).ToSql(db);")]
    [InlineData("SelectFrom(Book).Where(Exists(SelectFrom(Author).Where([|Editor.Id|] == 1))).ToSql(db);")]
    [InlineData("Select([|Author.Id|]).From(Book).Where(Exists(SelectFrom(Author))).ToSql(db);")]
    [InlineData("Select(Book.Id).From(Book).Union(Select([|Author.Id|]).From(Editor)).ToSql(db);")]
    [InlineData("""
        var own = Select(Book.Id).From(Book).Where(Book.AuthorId == [|Author.Id|]).As("own");
        SelectFrom(Author).CrossJoin(own).ToSql(db);
        """)]
    [InlineData("""
        var own = Select(Book.Id).From(Book).Where(Book.AuthorId == [|Author.Id|]).AsCte("own");
        SelectFrom(Author).Where(Exists(SelectFrom(own))).ToSql(db);
        """)]
    [InlineData("""var (id, _) = Select(Book.Id, Book.Title).From(Book).As("t").Columns; Select([|id|]).From(Book).ToSql(db);""")]
    [InlineData("""var t = Select(Book.Id).From(Book).As("t"); Select(t.Column, [|Book.Title|]).From(t).ToSql(db);""")]
    [InlineData("await Update(Book).Set(Book.Title, [|Author.Name|]).AllRows().ExecuteAsync(db);")]
    [InlineData("await DeleteFrom(Book).Where([|Author.Id|] == 1).Returning(Book.Id).ToListAsync(db);")]
    [InlineData("_ = Compile((Expr<int> id) => SelectFrom(Book).Where([|Author.Id|] == id));")]
    [InlineData("new Batch().Add(Select([|Author|], Book.Id).From(Book).Map((author, id) => id));")]
    [InlineData("""
        var query = SelectFrom(Book).Where([|Author.Id|] == 1);
        if (flag) { query = query.Where(Book.Id == 1); }
        query.ToSql(db);
        """)]
    public Task A_column_whose_table_cannot_be_seen_is_reported(string code) => Code.AssertAsync("TW3002", code);

    [Theory]
    [InlineData("var b = Tables.Book; Select(b.Id, Book.Title).From(Shop.Db.Tables.Book).ToSql(db);")]
    [InlineData("""Select(Book.As("b").Id).From(Book.As("b")).ToSql(db);""")]
    [InlineData("""Select(Book.As("book").Id).From(Book).ToSql(db);""")]
    [InlineData("var part = Select(Author.Name).From(Book); part.Join(Author).OnKey().ToSql(db);")]
    [InlineData("var own = Select(Book.Title).From(Book).Where(Book.AuthorId == Author.Id); Select(Nested(own)).From(Author).ToSql(db);")]
    [InlineData("""
        var own = Select(Book.Id).From(Book).Where(Book.AuthorId == Author.Id).As("own");
        Select(own.Column).From(Author).JoinLateral(own).ToSql(db);
        SelectFrom(Author).Where(Exists(SelectFrom(own))).ToSql(db);
        """)]
    [InlineData("""var t = SelectFrom(Book).As("t"); Select(t.ColumnFor(Book.Title)).From(t).ToSql(db);""")]
    [InlineData("var query = Select(Author.Name).From(Book); if (flag) { query = query.CrossJoin(Author); } query.ToSql(db);")]
    [InlineData("var query = Select(Author.Name).From(Book); void Add() => query = query.CrossJoin(Author); Add(); query.ToSql(db);")]
    [InlineData("""var b = Book; (b, _) = (Book.As("b"), 1); Select(b.Id).From(Book.As("b")).ToSql(db);""")]
    [InlineData("""var b = Book; ref var same = ref b; same = Book.As("b"); Select(b.Id).From(Book.As("b")).ToSql(db);""")]
    [InlineData("void Show(ISource source) => Select(Author.Name).From(source).ToSql(db);")]
    [InlineData("void Show(BookTable b, string alias) => Select(Book.Id, Book.As(alias).Id).From(b).ToSql(db);")]
    [InlineData("void Show(SelectQuery<int> query) => query.Where(Author.Id == 1).ToSql(db);")]
    [InlineData("""Select(Book.Id).From(TableNamed("book")).ToSql(db);""")]
    [InlineData("SelectFrom(Book).Where(flag ? Book.Id == 1 : Author.Id == 1).ToSql(db);")]
    [InlineData("""Select(Fragment<int>($"SELECT max({Author.Id}) FROM {Author}")).From(Book).ToSql(db);""")]
    [InlineData("Select(Book.Id).From(Book).Union(Select(Author.Id).From(Author)).OrderBy(Book.Id).ToSql(db);")]
    [InlineData("Update(Book).Set(Book.Title, Author.Name).From(Author).Where(Author.Id == Book.AuthorId).ToSql(db);")]
    [InlineData("DeleteFrom(Book).Using(Author).Where(Author.Id == Book.AuthorId).ToSql(db);")]
    [InlineData("""
        InsertInto(Editor).Columns(Editor.Id, Editor.Name).From(Select(Author.Id, Author.Name).From(Author))
            .OnConflict(Editor.Id).DoUpdate().Set(Editor.Name, Excluded(Editor.Name)).ToSql(db);
        """)]
    [InlineData("MergeInto(Editor, Author, Editor.Id == Author.Id).WhenMatchedUpdate().Set(Editor.Name, Author.Name).ToSql(db);")]
    [InlineData("""SelectFrom(Book).Where(Book.Title == Author.Name.Name).OrderBy(Book.FindColumn("id") ?? Book.Id).ToSql(db);""")]
    public Task A_column_that_is_or_may_be_in_scope_is_not(string code) => Code.AssertAsync("TW3002", code);

    [Theory]
    [InlineData("var b = Book; _ = SelectFrom(Book).Join(Author).OnKey().CrossJoin([|b|]);")]
    [InlineData("""_ = SelectFrom(Book.As("b")).LeftJoin([|Book.As("b")|]);""")]
    [InlineData("""var t = Select(Book.Id).From(Book).AsCte("t"); _ = SelectFrom(t).CrossJoin([|t|]);""")]
    [InlineData("_ = Update(Book).From([|Book|]);")]
    public Task A_source_that_is_there_twice_is_reported(string code) => Code.AssertAsync("TW3003", code);

    [Theory]
    [InlineData("""_ = SelectFrom(Book).CrossJoin(Book.As("a")).CrossJoin(Book.As("b")).CrossJoin(Author.As("a"));""")]
    [InlineData("_ = SelectFrom(Book).Where(Exists(SelectFrom(Book)));")]
    [InlineData("""var t = Select(Book.Id).From(Book).AsCte("t"); _ = SelectFrom(t).CrossJoin(t.As("u"));""")]
    [InlineData("object Pairs(BookTable a, BookTable b) => SelectFrom(a).CrossJoin(b);")]
    [InlineData("var start = SelectFrom(Book); _ = (start.CrossJoin(Author), start.CrossJoin(Author));")]
    public Task Sources_that_differ_are_not(string code) => Code.AssertAsync("TW3003", code);

    [Fact]
    public Task A_member_that_the_user_adds_to_Tables_is_not_taken_for_the_table_itself() => AssertInOwnProjectAsync("""
        namespace Shop.Db { partial class Tables { public static BookTable Sequel { get; } = Book.As("sequel"); } }
        class Queries { object Pairs => SelectFrom(Book).CrossJoin(Sequel); }
        """);

    [Fact]
    public Task Top_level_statements_beside_the_schema_are_followed() =>
        AssertInOwnProjectAsync("var b = Book; var both = SelectFrom(b).CrossJoin(Book);", "TW3003");

    private static async Task AssertInOwnProjectAsync(string source, params string[] expected)
    {
        var (found, errors) = await Code.AnalyzeAsync(Code.Usings + source, Schema.Books.Generate());

        Assert.Empty(errors);
        Assert.Equal(expected, found.Select(diagnostic => diagnostic.Id));
    }
}
