namespace QuerySuite;

public sealed class NestedTests : LibraryTest
{
    private static readonly SelectQuery<string> OwnTitles = Select(Book.Title).From(Book).Where(Book.AuthorId == Author.Id);

    [Fact]
    public async Task Children_are_sorted_limited_and_empty_where_there_are_none()
    {
        var shelves = await Select(Author, Nested(OwnTitles.OrderBy(Book.Id.Desc()).Limit(2)), Author.Name).From(Author).OrderBy(Author.Id)
            .Map((author, titles, name) => $"{author.Id} {name}: {string.Join('|', titles)}")
            .ToListAsync(Db);
        Assert.Equal(["1 Ann: Caves|Bees", "2 Bob: 100% eels_|Dunes", "3 Cy: "], shelves);
    }

    [Fact]
    public async Task Children_keep_their_order_without_a_limit()
    {
        var titles = await Select(Nested(OwnTitles.OrderBy(Book.Price))).From(Author).Where(Author.Id == 1).SingleAsync(Db);
        Assert.Equal(["Caves", "Bees", "Alps"], titles);
    }

    [Fact]
    public async Task Lists_nest_to_any_depth_and_side_by_side()
    {
        var editors = Select(Editor.Name, Nested(Select(Editor.Id + Author.Id))).From(Editor).Where(Editor.Id == Book.EditorId);
        var books = Select(Book, Nested(editors)).From(Book).Where(Book.AuthorId == Author.Id).OrderBy(Book.Id)
            .Map((book, own) => $"{book.Title}[{string.Join(',', own.Select(editor => $"{editor.Item1}{editor.Item2.Single()}"))}]");
        var (shelf, pages) = await Select(Nested(books), Nested(Select(Book.Pages).From(Book).Distinct().OrderBy(Book.Pages)))
            .From(Author).Where(Author.Id == 1).SingleAsync(Db);
        Assert.Equal(["Alps[Eve2]", "Bees[]", "Caves[Eve2]"], shelf);
        Assert.Equal([60, 120, 300, 500], pages);
    }

    [Fact]
    public async Task Nested_values_are_exactly_those_of_a_plain_query()
    {
        var lowest = Engine.Name == "MySQL" ? double.MinValue : double.NegativeInfinity;
        SampleInsert[] rows =
        [
            new()
            {
                Id = 1, A = int.MinValue, B = int.MaxValue, S = "\"q\" \\ \n 😀", T = "[1, 2]", Flag = false, Small = -1,
                Exact = Engine.Name == "SQLite"
                    ? 12345678.901234m
                    : 1234567890123456789.0123456789m, Ratio = 0.1 + 0.2, Bytes = [0, 255, 39],
                Token = Guid.NewGuid(), Day = new(1, 1, 2), Clock = new DateTime(2024, 2, 29, 23, 59, 59).AddTicks(9_999_990),
                Moment = new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.FromHours(5.5)).AddTicks(10),
            },
            new() { Id = 2, A = 0, S = "", T = "12", Ratio = lowest, Bytes = [], Exact = 5 },
            new() { Id = 3, A = 0, S = "null", Ratio = 1e300 / 7 },
        ];
        await InsertInto(Sample).Values(rows).ExecuteAsync(Db);
        var samples = SelectFrom(Sample).OrderBy(Sample.Id);

        var nested = await Select(Nested(samples)).SingleAsync(Db);

        var plain = await samples.ToListAsync(Db);
        Assert.Equal(plain.Select(row => row with { Bytes = null }), nested.Select(row => row with { Bytes = null }));
        Assert.Equal(rows.Select(row => row.Bytes), nested.Select(row => row.Bytes));
        Assert.Equal(
            rows.Select(row => (row.Exact, row.Ratio, row.Clock, row.Moment)),
            nested.Select(row => (row.Exact, row.Ratio, row.Clock, row.Moment)));
    }

    [Fact]
    public async Task A_list_passes_through_a_derived_table_and_may_hold_optional_records()
    {
        var edited = Select(Editor.OrNull()).From(Book).LeftJoin(Editor).OnKey().Where(Book.AuthorId == Author.Id).OrderBy(Book.Id);
        var shelves = Select(Author.Id, Nested(edited)).From(Author).As("shelves");
        var (id, editors) = shelves.Columns;
        var found = await Select(editors).From(shelves).Where(id == 1).SingleAsync(Db);
        Assert.Equal(["Eve", null, "Eve"], found.Select(editor => editor?.Name));
    }
}
