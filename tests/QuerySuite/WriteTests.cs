using System.Data.Common;

namespace QuerySuite;

public sealed class WriteTests : LibraryTest
{
    private static readonly SelectQuery<(string, int, string?)> Stocks = Select(Stock.Code, Stock.Count, Stock.Note)
        .From(Stock).OrderBy(Stock.Code);

    [Fact]
    public async Task An_insert_returns_what_the_database_filled_in()
    {
        var book = await InsertInto(Book).Values(new BookInsert { AuthorId = 3, Title = "Fog" }).Returning(Book).SingleAsync(Db);
        Assert.Equal((6, 100, 9.99m, true, 50), (book.Id, book.Pages, book.Price, book.InPrint, book.Sheets));
        await AssertRows(InsertInto(Ticket).Values(new(), new(), new() { Id = 9 }).Returning(Ticket.Id), 1, 2, 9);
    }

    [Fact]
    public async Task Unset_means_the_default_and_null_means_null_row_by_row()
    {
        var result = await InsertInto(Stock)
            .Values(new() { Code = "a" }, new() { Code = "b", Note = null }, new() { Code = "c", Count = 2 }).ExecuteAsync(Db);
        Assert.Equal(new WriteResult(3), result);
        await AssertRows(Stocks, ("a", 0, "new"), ("b", 0, null), ("c", 2, "new"));
    }

    [Fact]
    public async Task Any_number_of_rows_goes_in_all_or_nothing()
    {
        var rows = Enumerable.Range(0, 35_000).Select(i => new StockInsert { Code = $"c{i}", Count = i }).ToList();
        Assert.Equal(0, (await InsertInto(Stock).Values([]).ExecuteAsync(Db)).RowsAffected);

        var error = await Record.ExceptionAsync(() => InsertInto(Stock).Values(rows.Take(5000).Append(rows[0])).ExecuteAsync(Db));
        Assert.IsAssignableFrom<DbException>(error?.GetBaseException());
        await AssertRows(Stocks);

        Assert.Equal(rows.Select(row => row.Code), await InsertInto(Stock).Values(rows).Returning(Stock.Code).ToListAsync(Db));
    }

    [Fact]
    public async Task Chosen_columns_are_filled_by_values_expressions_or_a_query()
    {
        await InsertInto(Stock).Set(Stock.Code, Upper(Value("a"))).Set(Stock.Count, 1).Set(Stock.Count, 2).ExecuteAsync(Db);
        var copy = InsertInto(Stock).Columns(Stock.Code, Stock.Count)
            .From(Select(Book.Title, Book.Pages).From(Book).Where(Book.Pages > 200));
        Assert.Equal(2, (await copy.ExecuteAsync(Db)).RowsAffected);
        Assert.Equal(1, (await InsertInto(Stock).Columns(Stock.Code).From(
            Select(Stock.Code + "lps").From(Stock).Limit(1).Offset(0).OrderBy(Stock.Count.Desc()))
            .OnConflict().DoNothing().ExecuteAsync(Db)).RowsAffected);
        await AssertRows(Stocks, ("A", 2, "new"), ("Alps", 300, "new"), ("Dunes", 500, "new"), ("Duneslps", 0, "new"));
    }

    [Fact]
    public async Task An_upsert_sees_the_excluded_row()
    {
        InsertCommand Deliver(string code, int count) => InsertInto(Stock).Values(new StockInsert { Code = code, Count = count });
        Query<int> Add(string code, int count) => Deliver(code, count)
            .OnConflict(Stock.Code).DoUpdate().Set(Stock.Count, Stock.Count + Excluded(Stock.Count))
            .Where(Excluded(Stock.Count) > 0).Returning(Stock.Count);

        await AssertRows(Add("a", 5), 5);
        await AssertRows(Add("a", 2), 7);
        await AssertRows(Add("a", -1));
        Assert.Equal(0, (await Deliver("a", 1).OnConflict(Stock.Code).DoNothing().ExecuteAsync(Db)).RowsAffected);
        await AssertRows(Deliver("a", 1).OnConflict(Stock.Code).DoUpdate().Returning(Stock.Count), 7);
        AssertInvalid("can only be used in the DoUpdate", Select(Excluded(Stock.Count)).From(Stock));
        AssertInvalid("needs the columns", () => Deliver("a", 1).OnConflict().DoUpdate());
    }

    [Fact]
    public async Task An_upsert_can_name_a_partial_index()
    {
        if (!Engine.Lacks.Contains("partial indexes"))
        {
            await Statement($"CREATE UNIQUE INDEX one_note ON stock (note) WHERE note IS NOT NULL").ExecuteAsync(Db);
        }

        var insert = InsertInto(Stock).Values(new() { Code = "a" }, new() { Code = "b" });
#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
        await AssertRowsIfItHas(
            "partial indexes", insert.OnConflict(Stock.Note).Where(Stock.Note.IsNotNull()).DoNothing().Returning(Stock.Code), "a");
#pragma warning restore TW3013
    }

    [Fact]
    public async Task A_patch_tells_null_from_leaving_alone()
    {
        Query<(string, int?)> Patch(Optional<string> title, Optional<int?> rating) =>
            Update(Book).Set(Book.Title, title).Set(Book.Rating, rating).Where(Book.Id == 1).Returning(Book.Title, Book.Rating);

        await AssertRows(Patch("Andes", default), ("Andes", 5));
        await AssertRows(Patch(default, default), ("Andes", 5));
        await AssertRows(Patch(default, null), ("Andes", null));
    }

#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
    [Fact]
    public async Task An_update_sets_expressions_nulls_and_defaults()
    {
        var update = Update(Book).Set(Book.Pages, Book.Pages + 1).Set(Book.Rating, Book.Pages).Set(Book.EditorId, null)
            .Where(Book.AuthorId == 1);
        Assert.Equal(3, (await update.ExecuteAsync(Db)).RowsAffected);
        await AssertBooks(Book.Rating == 300 && Book.Pages == 301 && Book.EditorId.IsNull(), 1);
        await AssertRowsIfItHas("DEFAULT", Update(Book).SetDefault(Book.Pages).Where(Book.Id == 1).Returning(Book.Pages), 100);

        var b = Book.As("b");
        await AssertRows(Update(b).Set(b.Title, b.Title + "!").Where(b.Id == 2).Returning(b.Title).Map(title => title.Length), 5);
    }
#pragma warning restore TW3013

    [Fact]
    public async Task Updates_and_deletes_join_other_tables()
    {
        var credit = Update(Book).Set(Book.Title, Book.Title + " by " + Author.Name).From(Author)
            .Where(Author.Id == Book.AuthorId && Book.Id == 4);
        await AssertRows(credit.Returning(Book.Title), "Dunes by Bob");
        var unedited = DeleteFrom(Book).Using(Author).Where(Author.Id == Book.AuthorId && Author.Name == "Ann")
            .Where(Book.EditorId.IsNull());
        await AssertRows(unedited.Returning(Book.Id, Book.Title).Map((id, title) => $"{id} {title}"), "2 Bees");

        var thick = Select(Book.Id).From(Book).Where(Book.Pages > 200).AsCte("thick");
        Assert.Equal(2, (await DeleteFrom(Book).Where(Book.Id.In(SelectFrom(thick))).ExecuteAsync(Db)).RowsAffected);
        await AssertBooks(AllOf(), 3, 5);
    }

    [Fact]
    public async Task A_write_whose_filter_came_out_empty_is_refused()
    {
        AssertInvalid("would delete every row of 'book'", DeleteFrom(Book).WhereIf(false, () => Book.Id == 1));
        AssertInvalid("AllRows()", Update(Book).Set(Book.Pages, 1).Where(AllOf() && AllOf([])));
        AssertInvalid("AllRows()", DeleteFrom(Book).Using(Author).Where(AllOf() || Book.Id == 1));
        Assert.Equal(0, (await DeleteFrom(Book).Where(AnyOf()).ExecuteAsync(Db)).RowsAffected);
        Assert.Equal(5, (await Update(Book).Set(Book.Pages, 1).AllRows().ExecuteAsync(Db)).RowsAffected);
        Assert.Equal(5, (await DeleteFrom(Book).AllRows().WhereIf(false, () => Book.Id == 1).ExecuteAsync(Db)).RowsAffected);
    }

#pragma warning disable TW3008 // Mistakes that must be caught at run time too.
    [Fact]
    public void Only_the_tables_own_writable_columns_can_be_set()
    {
        AssertInvalid("Only the database can write 'book.sheets'", () => Update(Book).Set(Book.Sheets, 1));
        AssertInvalid("'author.name' is not a column of 'book'", () => Update(Book).Set(Author.Name, "x"));
    }
#pragma warning restore TW3008

    [Fact]
    public async Task A_transaction_that_throws_leaves_nothing()
    {
        await Assert.ThrowsAsync<TimeoutException>(() => Db.TransactAsync(async tx =>
        {
            await DeleteFrom(Book).AllRows().ExecuteAsync(tx);
            Assert.Equal(0, await SelectFrom(Book).CountAsync(tx));
            throw new TimeoutException();
        }));
        Assert.Equal(5, await SelectFrom(Book).CountAsync(Db));
    }
}
