namespace QuerySuite;

public sealed class DynamicTests : LibraryTest
{
    private static readonly CompiledQuery<long, BookRecord> ById = Compile((Expr<long> id) => SelectFrom(Book).Where(Book.Id == id));

    public static TheoryData<string> Awkward =>
        ["'; DROP TABLE book; --", "\" OR \"\"=\"", "$1 $2 ? @p0 :a", "/* {0} */", "\\'", "%_", "$$ {*}"];

    [Fact]
    public async Task Conditions_are_put_together_at_run_time()
    {
        var ids = Select(Book.Id).From(Book).OrderBy(Book.Id);
        await AssertRows(ids.WhereIf(true, () => Book.Pages == 120).WhereIf(false, () => throw new InvalidOperationException()), 2, 3);
        await AssertBooks(AllOf(Book.InPrint, Book.Pages < 200, AnyOf(Book.Rating == 3, Book.Rating == 4)), 3);
        await AssertBooks(AnyOf());
        await AssertBooks(!AllOf());
    }

    [Fact]
    public async Task A_client_names_the_column_to_sort_by()
    {
        await AssertRows(Select(Book.Id).From(Book).OrderBy(Book.FindColumn("authorId")!.Desc(), Book.FindColumn("pages")!).Limit(2), 5, 4);
        Assert.Null(Book.FindColumn("pages; DROP TABLE book"));
        Assert.Equal(["id", "name"], Editor.GetColumns().Select(column => column.Name));
    }

    [Theory]
    [MemberData(nameof(Awkward))]
    public async Task Values_and_names_stay_data(string text)
    {
        await InsertInto(Stock).Set(Stock.Code, text).ExecuteAsync(Db);
        var stock = Stock.As(text);
        var found = Select(stock.Code).From(stock)
            .Where(stock.Code == text && stock.Code.In(text) && stock.Code.Contains(text)).AsCte(text + text);
        var query = Select(found.Column, Fragment<string>($"{text}")).From(found);

        await AssertRows(query, (text, text));
        Assert.Contains(text, query.ToSql(Db).Values);
        Assert.Equal(5, await SelectFrom(Book).CountAsync(Db));
    }

    [Fact]
    public async Task Tables_and_columns_can_be_named_at_run_time()
    {
        var odd = TableNamed("odd \"table\"; --");
        var (text, number) = (odd.Column<string>("$1"), odd.Column<int>("it's /* a */ ?"));
        await Statement($"INSERT INTO {odd} VALUES ({"a"}, {7})").ExecuteAsync(Db);

        await AssertRows(Select(text, number).From(odd).Where(number == 7), ("a", 7));
        var misread = await Assert.ThrowsAsync<ValueException>(() => Select(odd.Column<int>("$1")).From(odd).ToListAsync(Db));
        Assert.Contains("$1' cannot be read as Int32", misread.Message);
    }

    [Fact]
    [AllowUnsafeSql]
    public async Task Fragments_mix_with_the_rest()
    {
        await AssertBooks(Fragment<bool>($"{Book.Pages} = {120} OR {Book.Id == 1} -- thin or first") && Book.InPrint, 1, 3);
        await AssertValue(3, Fragment<long>($"SELECT count(*) FROM {Book} WHERE {Book.AuthorId} = {Select(Min(Author.Id)).From(Author)}"));
        await AssertValue(9, Fragment<int>($"1 {UnsafeRaw("+")} 2") * 3);
        AssertInvalid("inside quotes", () => Fragment<bool>($"{Book.Title} LIKE '%{"a"}%'"));
        var error = await Assert.ThrowsAsync<ValueException>(() => Select(Fragment<int>($"NULL")).SingleAsync(Db));
        Assert.Contains("is NULL", error.Message);
    }

    [Fact]
    public async Task Whole_statements_have_typed_results()
    {
        var result = await Statement($"UPDATE {Book} SET {Book.Pages:name} = {1} WHERE {Book.AuthorId == 2}").ExecuteAsync(Db);
        Assert.Equal(2, result.RowsAffected);
        await AssertRows(Statement<string>($"SELECT title FROM book WHERE pages = {1} ORDER BY id"), "Dunes", "100% eels_");
        await AssertRows(
            Statement(Row(Book.Id, Book.Rating), $"SELECT id, rating FROM {Book} ORDER BY {Book.Id.Desc()} LIMIT {1}"), (5, null));
        Assert.Equal("Fay", (await Statement(Editor, $"SELECT * FROM editor WHERE id = {2}").SingleAsync(Db)).Name);
    }

    [Fact]
    public async Task Compiled_statements_take_new_arguments_each_time()
    {
        Assert.Equal(["Alps", "Dunes"], [(await ById.With(1).SingleAsync(Db)).Title, (await ById.With(4).SingleAsync(Db)).Title]);
        Assert.Same(ById.With(1).ToSql(Db).Text, ById.With(2).ToSql(Db).Text);

        var rated = Compile(
            (Expr<int?> rating, Expr<int> count) => Select(Book.Id).From(Book).Where(Book.Rating == rating).OrderBy(Book.Id).Limit(count));
        await AssertRows(rated.With(3, 5), 3, 4);
        await AssertRows(rated.With(null, 1), 2);
        await AssertRows(rated.With(5, 5), 1);

        var rename = Compile((Expr<long> id, Expr<string> title) => Update(Book).Set(Book.Title, title).Where(Book.Id == id));
        Assert.Equal(1, (await rename.With(2, "Wasps").ExecuteAsync(Db)).RowsAffected);
        await AssertBooks(Book.Title == "Wasps", 2);

        var eight = Compile((Expr<int> a, Expr<int> b, Expr<int> c, Expr<int> d, Expr<int> e, Expr<int> f, Expr<int> g, Expr<string> h) =>
            Select(a + b + c + d + e + f + g + a, h));
        await AssertRows(eight.With(1, 2, 3, 4, 5, 6, 7, "h"), (29, "h"));
    }
}
