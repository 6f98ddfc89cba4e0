namespace QuerySuite;

/// <summary>Runs the queries of library.queries.sql, and methods with <c>[GeneratedSql]</c>.</summary>
public sealed partial class CheckedSqlTests : LibraryTest
{
    [Fact]
    public async Task A_result_is_a_value_a_record_or_a_row_of_its_own()
    {
        await AssertRows(Queries.CountBooks(), 5L);
        await AssertRows(Queries.GetAuthor(id: 2), new AuthorRecord { Id = 2, Name = "Bob", Country = null, MentorId = 1 });
        await AssertRows(
            Queries.LongBooks(pages: 200), new LongBooksRow { Title = "Alps", Editor = "Eve" }, new() { Title = "Dunes", Editor = null });
        await AssertRows(Queries.TwoNames(), new TwoNamesRow { Name = "Bob", Name2 = "Ann" }, new() { Name = "Cy", Name2 = "Bob" });
        await AssertRows(Queries.Marks(1), "@a $1 ? ; --");
    }

    [Fact]
    public async Task A_record_of_an_outer_join_is_null_where_there_is_no_row()
    {
        var rows = await Queries.BooksWithEditors().ToListAsync(Db);

        Assert.Equal(["Alps 600 Eve", "Bees 240 none"], rows.Select(row => $"{row.Book.Title} {row.Sides} {row.Editor?.Name ?? "none"}"));
        Assert.Null(await Queries.MentorOf(1).SingleAsync(Db));
        Assert.Equal("Ann", (await Queries.MentorOf(2).SingleAsync(Db))!.Name);
    }

    [Fact]
    public async Task A_list_may_be_empty_and_is_copied()
    {
        List<long> ids = [2, 4];
        var query = Queries.TitlesOf(ids);
        ids.Clear();

        await AssertRows(query, "Bees", "Dunes");
        await AssertRows(Queries.TitlesOf([]));
        await AssertRows(Queries.IdsBut(["Alps", "it's"], least: 120), 2, 3, 4);
        await AssertRows(Queries.IdsBut([], least: 300), 1, 4);
        await Assert.ThrowsAsync<ValueException>(() => Queries.IdsBut([null!], least: 0).ToListAsync(Db));
    }

    [Fact]
    public Task Text_that_looks_like_the_start_of_a_list_stays_text() => AssertRows(TitlesBut([1, 2, 3, 5]), "Dunes");

    [Fact]
    public async Task A_parameter_is_nullable_where_the_statement_provides_for_it()
    {
        await AssertRows(Queries.AuthorsFrom(null, most: 2), "Ann", "Bob");
        await AssertRows(Queries.AuthorsFrom("IE", most: 2), "Cy");
        await Queries.SetRating(null, id: 1).ExecuteAsync(Db);
        await AssertRows<int>(Queries.Rating(bookId: 3), 3);

        var error = await Assert.ThrowsAsync<ValueException>(() => Queries.Rating(bookId: 1).SingleAsync(Db));
        Assert.StartsWith("Column 'Rating.stars' is NULL", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Writes_count_their_rows_and_are_undone_if_one_was_wanted()
    {
        Assert.Equal(new(1), await Queries.Retitle(title: "Emma", id: 1).ExecuteAsync(Db));
        Assert.Equal(new() { Id = 3, Name = "Gus" }, await Queries.AddEditor("Gus").SingleAsync(Db));
        await Assert.ThrowsAsync<InvalidOperationException>(() => Queries.RemoveBooksOf(1).SingleAsync(Db));
        await AssertRows(Queries.TitlesOf([1, 2]), "Bees", "Emma");
    }

    [Fact]
    public async Task They_run_in_batches_streams_and_unprepared()
    {
        var batch = new Batch();
        var write = batch.Add(Queries.Retitle("Emma", 1));
        _ = batch.Add(TouchTitles());
        var (titles, count) = (batch.Add(Queries.TitlesOf([1, 2])), batch.Add(Queries.CountBooks()));
        await batch.ExecuteAsync(Db);

        Assert.Equal((1, "Bees Emma", 5), (write.Value.RowsAffected, string.Join(' ', titles.Value), count.Value.Single()));
        Assert.Equal(["Caves", "Dunes"], await Queries.TitlesOf([3, 4]).StreamAsync(Db).ToListAsync());
        await AssertRows(Queries.TitlesOf([3]).WithoutPreparing(), "Caves");
        Assert.Equal(["Emma", 7L], Queries.Retitle("Emma", 7).ToSql(Db).Values);
    }

    [Fact]
    public async Task Converters_follow_their_columns()
    {
        await Queries.AddWallet(1, funds: 12.5m, active: false, owner: new OwnerId(7)).ExecuteAsync(Db);
        await Queries.AddWallet(2, funds: 2m, active: true, owner: new OwnerId(7)).ExecuteAsync(Db);

        await AssertRows(Queries.WalletsOf([new(7)], least: 3m), new WalletsOfRow { Funds = 12.5m, Active = false, Owner = new(7) });
        await AssertRows(Statement<long>($"SELECT funds + owner FROM wallet WHERE id = 1"), 1250 + 107);
        await AssertRows(PassedOn(7m), (null, 12.5m, 12.5m), (12.5m, 7m, 2m));
    }

    [Fact]
    public async Task Values_that_are_read_from_another_form_sort_as_they_are_stored()
    {
        var (token, day, moment) = (Guid.NewGuid(), new DateOnly(2024, 2, 29), new DateTimeOffset(2024, 5, 6, 7, 8, 9, TimeSpan.Zero));
        await Queries.AddSample(1, 10m, [1], token, day, moment).ExecuteAsync(Db);
        await Queries.AddSample(2, 9.5m, [2, 255], null, null, null).ExecuteAsync(Db);

        await AssertRows(
            Queries.SamplesByExact([[1], [2, 255]]),
            new SamplesByExactRow { Amount = 9.5m, Token = null, Day = null, Moment = null },
            new() { Amount = 10m, Token = token, Day = day, Moment = moment });
        Assert.Equal([(9.5m, null), (10m, token)], (await Queries.EitherSample().ToListAsync(Db)).Select(row => (row.Exact, row.Token)));
        Assert.Equal([(9.5m, null), (10m, token)], (await Queries.AllSamples().ToListAsync(Db)).Select(row => (row.Exact, row.Token)));
    }

    [Fact]
    public async Task A_method_reads_its_rows_by_name()
    {
        await AssertRows(Shelves(100), new Shelf("Ann", 3), new Shelf("Bob", 1));
        await AssertRows(Sizes([1, 2]), ("Alps", 300), ("Bees", 120));
        await AssertRows(Mentors(), await Queries.GetAuthor(1).SingleAsync(Db));

        var card = await Card(2).SingleAsync(Db);
        Assert.Equal((2, "Bob", null), (card.Id, card.Name, card.Country));
    }

    // begin-snippet: generated-sql
    public sealed record Shelf(string Author, long Books);

    [GeneratedSql("""
        SELECT count(*) AS books, a.name AS author
        FROM author a JOIN book b ON b.author_id = a.id
        WHERE b.pages > @pages GROUP BY a.name ORDER BY a.name
        """)]
    public static partial Query<Shelf> Shelves(int pages);
    // end-snippet

    [GeneratedSql("SELECT pages, title FROM book WHERE id IN (@ids) ORDER BY id")]
    private static partial Query<(string Title, long Pages)> Sizes(int[] ids);

    [GeneratedSql("SELECT name, country, mentor_id, id FROM author WHERE mentor_id IS NULL")]
    private static partial Query<AuthorRecord> Mentors();

    [GeneratedSql("SELECT country, name, id FROM author WHERE id = @id")]
    private static partial Query<AuthorCard> Card(long id);

    [GeneratedSql("SELECT title FROM book WHERE title <> 'in (#1)' AND title <> 'in (-- ' AND id NOT /* ( */ IN(@ids)ORDER BY id")]
    private static partial Query<string> TitlesBut(long[] ids);

    [GeneratedSql("""
        SELECT lag(funds) OVER (ORDER BY id) AS a, CASE WHEN id = 1 THEN funds ELSE @other END AS b, nullif(funds, 0) AS c
        FROM wallet ORDER BY id
        """)]
    private static partial Query<(decimal? A, decimal B, decimal? C)> PassedOn(decimal other);

    [GeneratedSql("SELECT title FROM book")]
    private static partial Command TouchTitles();

    private sealed class AuthorCard(long id)
    {
        public long Id => id;

        public required string Name { get; init; }

        public string? Country { get; set; }
    }
}
