namespace QuerySuite;

public sealed class SelectTests : LibraryTest
{
    private static readonly SelectQuery<string> Titles = Select(Book.Title).From(Book).OrderBy(Book.Id);

    [Fact]
    public async Task Columns_records_and_views_are_read()
    {
        await AssertRows(Select(Author.Name, Author.Country).From(Author).OrderBy(Author.Id), ("Ann", "NZ"), ("Bob", null), ("Cy", "IE"));
        var (title, author) = await Select(Book.Title, Author).From(Book).Join(Author).OnKey().Where(Book.Id == 4).SingleAsync(Db);
        Assert.Equal(("Dunes", 2, "Bob", null, 1), (title, author.Id, author.Name, author.Country, author.MentorId));
        await AssertRows(SelectFrom(LongBook).OrderBy(LongBook.Id).Map(book => book.Title), "Alps", "Dunes");
    }

    [Fact]
    public async Task Tuples_reach_sixteen_items()
    {
        var p = Book.Pages;
        var row = await Select(
            p, p + 1, p + 2, p + 3, p + 4, p + 5, p + 6, p + 7, p + 8, p + 9, p + 10, p + 11, p + 12, p + 13, p + 14, Book.Title)
            .From(Book).Where(Book.Id == 1).SingleAsync(Db);
        Assert.Equal((300, 301, 302, 303, 304, 305, 306, 307, 308, 309, 310, 311, 312, 313, 314, "Alps"), row);
    }

    [Fact]
    public Task Map_takes_the_items_of_a_tuple() =>
        AssertRows(Select(Book.Title, Book.Pages).From(Book).Map((title, pages) => $"{title}:{pages}").Where(Book.Id == 2), "Bees:120");

    [Fact]
    public async Task Adding_a_clause_leaves_the_query_as_it_was()
    {
        await AssertRows(Titles.Where(Book.Pages > 200), "Alps", "Dunes");
        Assert.Equal(5, (await Titles.ToListAsync(Db)).Count);
    }

    [Fact]
    public async Task Single_and_first_check_the_number_of_rows()
    {
        var none = Titles.Where(Book.Id == 9);
        Assert.Equal("Alps", await Titles.FirstAsync(Db));
        Assert.Null(await none.FirstOrDefaultAsync(Db));
        Assert.Null(await none.SingleOrDefaultAsync(Db));
        Assert.Contains("no row", (await Assert.ThrowsAsync<InvalidOperationException>(() => none.SingleAsync(Db))).Message);
        Assert.Contains("no row", (await Assert.ThrowsAsync<InvalidOperationException>(() => none.FirstAsync(Db))).Message);
        Assert.Contains(
            "more than one", (await Assert.ThrowsAsync<InvalidOperationException>(() => Titles.SingleOrDefaultAsync(Db))).Message);
        Assert.Equal(["Alps", "Bees"], await Titles.Limit(2).StreamAsync(Db).ToListAsync());
    }

    [Fact]
    public async Task Distinct_sorts_by_a_selected_expression_with_a_value()
    {
        await AssertRows(Select(Book.Pages / 100).From(Book).Distinct().OrderBy((Book.Pages / 100).Desc()), 5, 3, 1, 0);
    }

    [Fact]
    public async Task Nulls_sort_where_the_query_says()
    {
        var ratings = Select(Book.Rating).From(Book).Distinct();
        await AssertRows(ratings.OrderBy(Book.Rating.Asc().NullsFirst()), null, 3, 5);
        await AssertRows(ratings.OrderBy(Book.Rating.Desc().NullsLast()), 5, 3, null);
    }

    [Fact]
    public async Task Limit_and_offset_work_alone_and_together()
    {
        await AssertRows(Titles.Limit(2).Offset(1), "Bees", "Caves");
        await AssertRows(Titles.Offset(4), "100% eels_");
        await AssertRows(Titles.Limit(0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Titles.Limit(-1));
    }

    [Fact]
    public async Task Keyset_paging_visits_every_row_once_in_any_order()
    {
        SortKey[] Orders(IExpr key) =>
            [key.Asc(), key.Desc(), key.Asc().NullsFirst(), key.Asc().NullsLast(), key.Desc().NullsFirst(), key.Desc().NullsLast()];

        var orders =
            from rating in Orders(Book.Rating)
            from pages in Orders(Book.Pages).Take(2)
            from id in Orders(Book.Id).Take(2)
            select new[] { rating, pages, id };
        foreach (var order in orders)
        {
            var query = Select(Book.Rating, Book.Pages, Book.Id).From(Book).OrderBy(order);
            var all = await query.ToListAsync(Db);
            foreach (var (index, last) in all.Index())
            {
                await AssertRows(query.After(last.Item1, last.Item2, last.Item3), [.. all.Skip(index + 1)]);
            }
        }

        await AssertRows(Select(Book.Id).From(Book).OrderBy(Book.Pages.Desc(), Book.Id.Desc()).After(120, 3L), 2, 5);
        AssertInvalid("one value for each sort key", () => Titles.After(1L, 2L));
        AssertInvalid("A value of Int64 is needed for 'book.id', not String", () => Titles.After("1"));
    }

    [Fact]
    public async Task Keyset_paging_keeps_the_rows_that_an_outer_join_made_null()
    {
        var query = Select(Book.Id).From(Book).LeftJoin(Editor).OnKey().OrderBy(Editor.Name.Asc().NullsLast(), Book.Id);
        await AssertRows(query.After("Eve", 1L), 3, 2, 4, 5);
        await AssertRows(query.After(null, 2L), 4, 5);
    }

    [Fact]
    public async Task Groups_are_filtered_and_may_be_keyed_by_expressions()
    {
        await AssertRows(Select(Book.AuthorId, Count()).From(Book).GroupBy(Book.AuthorId).Having(Count() > 2), (1, 3));
        await AssertRows(
            Select(Book.Pages / 200, Count()).From(Book).GroupBy(Book.Pages / 200).OrderBy(Book.Pages / 200), (0, 3), (1, 1), (2, 1));
    }

#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
    [Fact]
    public async Task Rollup_adds_totals()
    {
        var totals = Select(Book.AuthorId.OrNull(), Count()).From(Book).GroupByRollup(Book.AuthorId).OrderBy(Count().Desc());
        var marks = Select(Book.AuthorId.OrNull(), Grouping(Book.AuthorId)).From(Book).GroupByRollup(Book.AuthorId).OrderBy(Book.AuthorId);

        await AssertRowsIfItHas("ROLLUP", totals, (null, 5), (1, 3), (2, 2));
        var lacking = Engine.Lacks.Contains("ROLLUP") ? "ROLLUP" : "GROUPING";
        await AssertRowsIfItHas(lacking, marks, (1, false), (2, false), (null, true));
    }
#pragma warning restore TW3013

    [Fact]
    public async Task Subqueries_are_scalar_correlated_or_tested()
    {
        var own = Select(Count()).From(Book).Where(Book.AuthorId == Author.Id);
        await AssertRows(Select(Scalar(own)).From(Author).OrderBy(Author.Id), 3, 2, 0);
        await AssertRows(
            Select(Scalar(Titles.Where(Book.AuthorId == Author.Id).Limit(1))).From(Author).OrderBy(Author.Id), "Alps", "Dunes", null);
        await AssertRows(Select(Author.Name).From(Author).Where(!Exists(SelectFrom(Book).Where(Book.AuthorId == Author.Id))), "Cy");
        await AssertBooks(Book.Pages == Scalar(Select(Max(Book.Pages)).From(Book)), 4);
        await AssertBooks(Book.AuthorId.In(Select(Author.Id).From(Author).Where(Author.Country.IsNull())), 4, 5);
        await AssertBooks(Book.EditorId.In(Select(Editor.Id).From(Editor)), 1, 3);
        await AssertBooks(Book.Id.NotIn(Select(Author.Id).From(Author)), 4, 5);
        await AssertBooks(Book.Title.In(Select(Author.Country).From(Author)));
        AssertInvalid("has 10 columns, but must have one", () => Scalar(SelectFrom(Book)));
    }

    [Fact]
    public async Task Set_operations_can_be_sorted_limited_and_chained()
    {
        var (authors, writers) = (Select(Author.Id).From(Author), Select(Book.AuthorId).From(Book));
        await AssertRows(authors.Union(writers).OrderBy(Author.Id.Desc()).Limit(2), 3, 2);
        await AssertRows(authors.Except(writers), 3);
        await AssertRows(authors.Intersect(writers).Where(Author.Id > 1), 2);
        await AssertRows(
            authors.OrderBy(Author.Id.Desc()).Limit(1).UnionAll(writers.OrderBy(Book.Id).Limit(2)).OrderBy(Author.Id), 1, 1, 3);
        await AssertRows(authors.Except(writers).Union(Select(Value(7L))).Except(Select(Value(3L))).OrderBy(Author.Id), 7);
        await AssertRows(Select(Author.Name.OrNull()).From(Author).Intersect(Select(Author.Country).From(Author)));
    }

    [Fact]
    public async Task Any_query_can_be_counted()
    {
        Assert.Equal(5, await Titles.CountAsync(Db));
        Assert.Equal(2, await Titles.Limit(2).CountAsync(Db));
        Assert.Equal(2, await Select(Book.AuthorId).From(Book).Distinct().CountAsync(Db));
        Assert.Equal(4, await Select(Count()).From(Book).GroupBy(Book.Pages).CountAsync(Db));
        Assert.True(await Titles.ExistsAsync(Db));
        Assert.False(await Titles.Where(Book.Pages < 0).ExistsAsync(Db));
    }

#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
    [Fact]
    public async Task Rows_can_be_locked()
    {
        await AssertRowsIfItHas("row locks", Titles.Limit(1).ForUpdate(), "Alps");
        await AssertRowsIfItHas("row locks", Titles.Limit(1).ForShare(LockWait.SkipLocked), "Alps");
        await AssertRowsIfItHas(
            Engine.Lacks.Contains("row locks") ? "row locks" : "locks of chosen tables",
            Titles.LeftJoin(Editor).OnKey().Limit(1).ForShare(LockWait.NoWait, Book),
            "Alps");
    }
#pragma warning restore TW3013
}
