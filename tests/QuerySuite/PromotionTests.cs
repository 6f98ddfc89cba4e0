namespace QuerySuite;

/// <summary>
/// Each expected value has the type that C# gives the same arithmetic, and the query must have it too in order to compile.
/// </summary>
public sealed class PromotionTests : LibraryTest
{
    private static readonly Expr<short> Small = Cast<short>(Book.Pages);

    [Fact]
    public async Task Shorts_become_ints()
    {
        Assert.Equal((300_000, 90_000, 30_000_000, 90_000, -299, 42, 6), await OfAlpsAsync<(int, int, int, int, int, int, int)>(
            Row(Small * 1000, Small * Small, Small * 100_000, Book.Pages * Small, 1 - Small, Small / 7, Small % 7)));
        Assert.Equal((300_000, 1500), await OfAlpsAsync<(int?, int?)>(Row(Small.OrNull() * 1000, Small * Book.Rating)));
        await AssertBooks(Small * 1000 > 300_000, 4);
    }

    [Fact]
    public async Task Whole_numbers_take_the_wider_type()
    {
        Assert.Equal((301, 3_000_000_000_000, 6150m, 450m, 37.5m, 37.5), await OfAlpsAsync<(long, long, decimal, decimal, decimal, double)>(
            Row(
                Book.Id + Book.Pages,
                Book.Pages * 10_000_000_000,
                Book.Price * Book.Pages,
                Book.Pages * 1.5m,
                Book.Pages / 8m,
                Small / 8.0)));
        Assert.Equal((4.1m, 6, 2.5), await OfAlpsAsync<(decimal?, long?, double?)>(
            Row(Book.Price / Book.Rating, Book.Rating + Book.Id, Book.Rating / 2.0)));
        Assert.Equal(9.15m, await Select(Coalesce(Sum(Book.Price), 0) / Count()).From(Book).SingleAsync(Db));
    }

    [Fact]
    public async Task A_number_can_be_set_to_a_whole_number_of_another_type()
    {
        await Update(Book).Set(Book.Price, Book.Pages + 1).Set(Book.Rating, Book.EditorId * 2).Set(Book.Pages, Book.Id)
            .Where(Book.Id == 1)
            .ExecuteAsync(Db);

        Assert.Equal((301m, 2, 1), await OfAlpsAsync(Row(Book.Price, Book.Rating, Book.Pages)));
    }

    [Fact]
    public async Task Text_joins_text_that_can_be_null()
    {
        SelectQuery<string> always = Select(Author.Name + Author.Name);
        SelectQuery<string?> maybe = Select(Author.Name + " " + Author.Country);

        Assert.Equal(["AnnAnn", "BobBob", "CyCy"], await always.From(Author).OrderBy(Author.Id).ToListAsync(Db));
        Assert.Equal(["Ann NZ", null, "Cy IE"], await maybe.From(Author).OrderBy(Author.Id).ToListAsync(Db));
    }

    private Task<T> OfAlpsAsync<T>(Selectable<T> row) => Select(row).From(Book).Where(Book.Id == 1).SingleAsync(Db);
}
