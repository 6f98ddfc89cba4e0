namespace QuerySuite;

/// <summary>After gives each row once, whatever the keys and the query are.</summary>
public sealed class PagingTests : LibraryTest
{
    [Fact]
    public async Task Computed_decimals_find_their_rows_again()
    {
        await Db.InsertAsync(Sample, new() { Id = 1, A = 7, S = "", Exact = 0.1m });
        await Db.InsertAsync(Sample, new() { Id = 2, A = 7, S = "", Exact = 123456789.25m });
        await Db.InsertAsync(Sample, new() { Id = 3, A = 3, S = "", Exact = 29m });
        var each = Sample.Exact / Sample.A;
        var shares = Select(each, Sample.Id).From(Sample).As("shares");

        await AssertPages(Select(each, Sample.Id).From(Sample).OrderBy(each, Sample.Id));
        await AssertPages(SelectFrom(shares).OrderBy(shares.Columns.Item1.Desc(), shares.Columns.Item2));
        await AssertPages(Select(Avg(Book.Price), Book.AuthorId).From(Book).GroupBy(Book.AuthorId).OrderBy(Avg(Book.Price), Book.AuthorId));
        await Update(Sample).Set(Sample.Exact, each).AllRows().ExecuteAsync(Db);
        await AssertPages(Select(Sample.Exact, Sample.Id).From(Sample).OrderBy(Sample.Exact, Sample.Id));
        await AssertBooks((Book.Price * 0.1m) + 0.2m == 1.1m, 3);
    }

    [Fact]
    public async Task Nulls_are_paged_in_either_place()
    {
        foreach (var key in new[] { Book.Rating.Asc(), Book.Rating.Desc() }.SelectMany(key => new[] { key.NullsFirst(), key.NullsLast() }))
        {
            await AssertPages(Select(Book.Rating, Book.Id).From(Book).OrderBy(key, Book.Id));
            await AssertPages(Select(Book.Rating, Book.Id).From(Book).OrderBy(key, Book.Id.Desc()));
        }
    }

    [Fact]
    public async Task Each_of_three_keys_has_its_own_direction_and_nulls()
    {
        var sorted = Select(Book.EditorId, Book.Rating, Book.Id).From(Book)
            .OrderBy(Book.EditorId.Desc().NullsLast(), Book.Rating.Asc().NullsLast(), Book.Id.Desc());
        (long? Editor, int? Rating, long Id)[] all = [(1, 3, 3), (1, 5, 1), (null, 3, 4), (null, null, 5), (null, null, 2)];
        foreach (var (index, last) in all.Index())
        {
            await AssertRowsEveryWay(sorted.After(last.Editor, last.Rating, last.Id).Limit(3), [.. all.Skip(index + 1).Take(3)]);
        }
    }

    [Fact]
    public async Task Windows_see_the_rows_of_earlier_pages()
    {
        var place = RowNumber().Over(OrderBy(Book.Pages, Book.Id));
        await AssertPages(Select(place, Book.Id).From(Book).OrderBy(place.Desc(), Book.Id));
        await AssertRowsEveryWay(Select(Book.Id, Count().Over()).From(Book).OrderBy(Book.Id).After(3L), (4, 5), (5, 5));
    }

    [Fact]
    public async Task Groups_are_paged_whenever_they_are_added()
    {
        var size = Book.Pages / 100;
        await AssertPages(Select(size, Count()).From(Book).GroupBy(size).OrderBy(size, Count()));
        await AssertPages(Select(Count(), size).From(Book).GroupBy(size).OrderBy(Count().Desc(), size));
        await AssertRowsEveryWay(
            Select(Book.AuthorId).From(Book).OrderBy(Count(), Book.AuthorId).After(2L, 2L).GroupBy(Book.AuthorId), 1);
        await AssertPages(Select(Book.Pages, Book.InPrint).From(Book).Distinct().OrderBy(Book.Pages, Book.InPrint));
    }

    [Fact]
    public async Task A_union_is_paged_by_its_own_columns()
    {
        var names = Select(Author.Name.OrNull(), Author.Id).From(Author).UnionAll(Select(Author.Country, Author.Id + 10).From(Author));
        await AssertPages(names.OrderBy(Author.Name, Author.Id));
        await AssertPages(names.OrderBy(Author.Name.Desc(), Author.Id.Desc()));

        var kind = Value("author");
        await AssertPages(
            Select(kind, Author.Id).From(Author).UnionAll(Select(Value("editor"), Editor.Id).From(Editor)).OrderBy(kind.Desc(), Author.Id));
    }

    [Fact]
    public async Task A_compiled_query_pages_and_counts_as_an_inline_one()
    {
        var ids = Select(Book.Id).From(Book);
        var page = Compile((Expr<int> number, Expr<int> size) => ids.OrderBy(Book.Id).Limit(size).Offset((number - 1) * size));
        await AssertRows(page.With(2, 2), 3, 4);
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => page.With(1, -1).ToListAsync(Db));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => page.With(0, 2).ToListAsync(Db));

        var next = Compile((Expr<int?> rating, Expr<long> id) =>
            ids.OrderBy(Book.Rating.Asc().NullsLast(), Book.Id).After(rating, id).Limit(2));
        await AssertRows(next.With(3, 4), 1, 2);
        await AssertRows(next.With(null, 2), 5);
    }
}
