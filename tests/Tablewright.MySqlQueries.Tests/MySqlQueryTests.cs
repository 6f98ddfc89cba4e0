using System.Data.Common;

namespace QuerySuite;

/// <summary>The queries and writes that MySQL can run only after they are rewritten, or in several steps.</summary>
public sealed class MySqlQueryTests : LibraryTest
{
    private static readonly SelectQuery<(string, int)> Stocks = Select(Stock.Code, Stock.Count).From(Stock).OrderBy(Stock.Code);

    [Fact]
    public async Task Nested_rows_can_be_skipped_limited_and_made_distinct_at_every_level()
    {
        var own = Select(Book.Pages).From(Book).Where(Book.AuthorId == Author.Id);
        var authors = Select(Nested(own.OrderBy(Book.Id).Offset(1)), Nested(own.Distinct().OrderBy(Book.Pages).Limit(5).Offset(1)))
            .From(Author).OrderBy(Author.Id.Desc().NullsFirst()).Limit(2).Offset(1)
            .Map((rest, distinct) => $"{string.Join(',', rest)}|{string.Join(',', distinct)}");

        Assert.Equal(["60|500", "120,120|300"], await Select(Nested(authors)).SingleAsync(Db));
        Assert.Empty(await Select(Nested(SelectFrom(Book).Limit(0))).SingleAsync(Db));
        Assert.Empty(await Select(Nested(SelectFrom(Book).Offset(9))).SingleAsync(Db));
    }

    [Fact]
    public async Task Nested_groups_keep_their_order_but_cannot_see_the_outer_row()
    {
        var sizes = Select(Book.Pages, Count()).From(Book).GroupBy(Book.Pages).OrderBy(Count().Desc(), Book.Pages.Desc());

        Assert.Equal([(120, 2), (500, 1), (300, 1), (60, 1)], await Select(Nested(sizes)).SingleAsync(Db));
        AssertInvalid("MySQL has no way to refer to 'author.id'", Select(Nested(sizes.Where(Book.AuthorId == Author.Id))).From(Author));
    }

    [Fact]
    public async Task Nested_rows_and_joined_text_come_whole_or_not_at_all()
    {
        var text = new string('é', 30_000);
        await Db.BulkInsertAsync(Sample, Enumerable.Range(0, 1200).Select(id => new SampleInsert { Id = id, A = 0, S = text }));
        var texts = Select(Sample.S).From(Sample).OrderBy(Sample.Id);

        // More than the default group_concat_max_len of either server, and then more than its max_allowed_packet.
        Assert.Equal(Enumerable.Repeat(text, 50), await Select(Nested(texts.Where(Sample.Id < 50))).SingleAsync(Db));
        var error = await Assert.ThrowsAsync<ValueException>(() => Select(Nested(texts)).SingleAsync(Db));
        var joined = await Assert.ThrowsAnyAsync<DbException>(() => Select(StringAgg(Sample.S, "")).From(Sample).SingleAsync(Db));
        Assert.All([error.Message, joined.Message], message => Assert.Contains("max_allowed_packet", message, StringComparison.Ordinal));
    }

    [Fact]
    public Task Distinct_values_that_are_converted_for_sending_keep_their_order() => AssertRows(
        Select(Book.InPrint, Book.AuthorId).From(Book).Distinct().OrderBy(Book.AuthorId.Desc(), Book.InPrint),
        (true, 2),
        (false, 1),
        (true, 1));

    [Fact]
    public Task A_computed_key_can_be_selected_under_ONLY_FULL_GROUP_BY() => Db.TransactAsync(async tx =>
    {
        var isThick = Case(Book.Pages > 200, true).Else(false);
        await Statement($"SET sql_mode = 'ONLY_FULL_GROUP_BY'").ExecuteAsync(tx);

        Assert.Equal([(true, 2), (false, 3)], await Select(isThick, Count()).From(Book).GroupBy(isThick).OrderBy(Count()).ToListAsync(tx));
    });

    [Fact]
    public async Task A_recursive_table_is_neither_cut_short_nor_narrowed_to_its_first_row()
    {
        var steps = Select(Value(1), Value("x"), Value(0m)).AsRecursiveCte("steps", self =>
        {
            var (count, path, total) = self.Columns;
            return Select(count + 1, path + "x", total + 0.25m).From(self).Where(count < 1500);
        });
        var (count, path, total) = steps.Columns;

        await AssertRows(Select(Max(count), Max(Length(path)), Max(total)).From(steps), (1500, 1500, 374.75m));
    }

    [Fact]
    public async Task Gaps_are_filled_inside_an_expression_and_before_the_limit()
    {
        var rating = Coalesce(LastNonNull(Book.Rating).Over(PartitionBy(Book.AuthorId).OrderBy(Book.Id.Desc())), -1);

        await AssertRows(Select(Book.Id, rating).From(Book).OrderBy(Book.Id.Desc()).Limit(4), (5, -1), (4, 3), (3, 3), (2, 3));
    }

    [Fact]
    public async Task Quotients_and_averages_keep_their_digits_and_a_subquery_its_limit()
    {
        Assert.Equal(1m / 3m, await Select(Value(1m) / 3m).SingleAsync(Db), 20);
        Assert.Equal(11m / 3m, (decimal)(await Select(Avg(Book.Rating)).From(Book).SingleAsync(Db))!, 12);
        await AssertBooks(Book.Id.In(Select(Book.Id).From(Book).OrderBy(Book.Pages.Desc()).Limit(2)), 1, 4);
    }

    [Fact]
    public async Task An_update_reads_the_old_row_even_in_a_swap_and_may_change_the_key()
    {
        await Db.InsertAsync(Sample, new() { Id = 1, A = 2, S = "s", T = "t" });

        await AssertRows(
            Update(Sample).Set(Sample.S, Coalesce(Sample.T, "")).Set(Sample.T, Sample.S).AllRows().Returning(Sample.S, Sample.T),
            ("t", "s"));
        await AssertRows(
            Update(Sample).Set(Sample.Id, Sample.Id + 10).Set(Sample.A, Sample.Id).AllRows().Returning(Sample.Id, Sample.A), (11, 1));
        var longest = Scalar(Select(Max(Book.Pages)).From(Book));
        Assert.Equal(
            5, (await Update(Book).Set(Book.Rating, longest).Set(Book.Pages, Book.Pages + 1).AllRows().ExecuteAsync(Db)).RowsAffected);
        await AssertRows(Select(Book.Rating).From(Book).Distinct(), 500);
    }

    [Fact]
    public async Task A_row_that_a_join_finds_twice_is_written_and_returned_once()
    {
        var authors = Update(Author).Set(Author.Name, Author.Name + "!").From(Book).Where(Book.AuthorId == Author.Id && Author.Id == 1);
        var b = Book.As("b");

        await AssertRows(authors.Returning(Author.Name), "Ann!");
        Assert.Equal(1, (await authors.ExecuteAsync(Db)).RowsAffected);
        Assert.Equal(1, (await DeleteFrom(b).Where(b.Id == 5).ExecuteAsync(Db)).RowsAffected);
        await AssertRows(DeleteFrom(b).Using(Author).Where(b.Id == 4).Returning(b.Title), "Dunes");
    }

    [Fact]
    public async Task An_upsert_counts_each_row_once_whether_it_is_new_changed_or_the_same()
    {
        StockInsert Item(string code, int count) => new() { Code = code, Count = count };
        await InsertInto(Stock).Values(Item("changed", 1), Item("same", 2), Item("skipped", 9)).ExecuteAsync(Db);
        var upsert = InsertInto(Stock).Values(Item("changed", 5), Item("new", 3), Item("same", 2), Item("skipped", 4))
            .OnConflict(Stock.Code).DoUpdate().Set(Stock.Count, Excluded(Stock.Count)).Set(Stock.Note, Cast<string>(Stock.Count))
            .Where(Stock.Count <= Excluded(Stock.Count));

        Assert.Equal(3, (await upsert.ExecuteAsync(Db)).RowsAffected);
        await AssertRows(Select(Stock.Note).From(Stock).OrderBy(Stock.Code), "1", "new", "2", "new");
        await AssertRows(upsert.Returning(Stock.Code, Stock.Count), ("changed", 5), ("new", 3), ("same", 2));
    }

    [Fact]
    public async Task An_upsert_fails_on_a_key_that_it_does_not_name()
    {
        var upsert = InsertInto(Author).Values(new() { Id = 1, Name = "Anne" }, new() { Id = 7, Name = "Bob" })
            .OnConflict(Author.Id).DoUpdate().Set(Author.Country, "XX");

        Assert.Equal("name", (await Assert.ThrowsAsync<UniqueViolationException>(() => upsert.ExecuteAsync(Db))).Constraint);
        await AssertRows(Select(Author.Country).From(Author).OrderBy(Author.Id), "NZ", null, "IE");
    }

    [Fact]
    public async Task Inserts_from_a_query_or_an_expression_return_their_rows()
    {
        var thick = Select(Book.Title, Book.Pages).From(Book).Where(Book.Pages > 200).AsCte("thick");
        var copy = InsertInto(Stock).Columns(Stock.Code, Stock.Count).From(SelectFrom(thick).OrderBy(thick.Columns.Item2.Desc()));

        await AssertRows(copy.Returning(Stock.Code), "Dunes", "Alps");
        await AssertRows(InsertInto(Stock).Set(Stock.Code, Lower(Value("X"))).Returning(Stock.Code), "x");
        await DeleteFrom(Stock).AllRows().ExecuteAsync(Db);
        Assert.Equal(2, (await copy.ExecuteAsync(Db)).RowsAffected);
        await AssertRows(Stocks, ("Alps", 300), ("Dunes", 500));
    }

    [Fact]
    public async Task A_compiled_write_returns_rows_for_its_arguments()
    {
        var rename = Compile(
            (Expr<long> id, Expr<string> title) => Update(Book).Set(Book.Title, title).Where(Book.Id == id).Returning(Book.Title));

        await AssertRows(rename.With(1, "One"), "One");
        await AssertRows(rename.With(2, "Two"), "Two");
    }

#pragma warning disable TW3013 // What the engine lacks must be refused at run time too.
    [Fact]
    public void What_one_of_the_servers_lacks_is_refused_before_anything_is_sent()
    {
        var swap = InsertInto(Sample).Values(new SampleInsert { Id = 1, A = 2, S = "" })
            .OnConflict(Sample.Id).DoUpdate().Set(Sample.A, Sample.Id).Set(Sample.Id, Sample.A);

        AssertInvalid("MySQL has no StringAgg with Over", Select(StringAgg(Book.Title, ",").Over()).From(Book));
        AssertInvalid("MySQL has no ROLLUP of only some keys", Select(Count()).From(Book).GroupBy(Book.AuthorId).GroupByRollup(Book.Pages));
        AssertInvalid("ROLLUP of only some keys", Select(Book.Id + 1).From(Book).GroupBy(Book.Id + 1).GroupByRollup(Book.Pages));
        AssertInvalid("in a circle", swap);

        var near = OrderBy(Book.Rating.Asc().NullsLast()).Range(FrameBound.Preceding(1), FrameBound.CurrentRow);
        AssertInvalid("MySQL has no Range by distance", Select(Count().Over(near)).From(Book));

        var own = Select(Book.Id).From(Book).Where(Book.AuthorId == Author.Id);
        var places = Select(RowNumber().Over()).From(Book).Where(Book.AuthorId == Author.Id);
        var pairs = Row(Count(), Scalar(Select(Max(Editor.Id)).From(Editor))).In(Select(Book.Id, Book.EditorId).From(Book));
        AssertInvalid("MySQL has no window before In", SelectFrom(Author).Where(Exists(Select(Rank().Over().In(own)).From(Editor))));
        AssertInvalid("MySQL has no In of an aggregate", Select(Author.Id).From(Author).GroupBy(Author.Id).Having(Count().In(places)));
        AssertInvalid("MySQL has no In of a Row that holds", SelectFrom(Author).Where(Exists(own.GroupBy(Book.Id).Having(pairs))));

        var ranks = Select(Rank().Over(OrderBy(StringAgg(Book.Title, ""))) + 1).From(Book).Where(Book.AuthorId == Author.Id);
        AssertInvalid("MySQL has no expression of a window", Select(Scalar(ranks.GroupBy(Book.Pages).Limit(1))).From(Author));
    }
#pragma warning restore TW3013
}
