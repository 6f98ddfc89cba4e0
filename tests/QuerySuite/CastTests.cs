namespace QuerySuite;

/// <summary>What one engine would get silently wrong by itself.</summary>
public sealed class CastTests : LibraryTest
{
    private static readonly DateTime Late = new DateTime(2025, 3, 4, 23, 30, 5).AddTicks(1_234_560);

    [Fact]
    public async Task Casts_between_dates_and_times_work_in_utc()
    {
        var (day, moment) = (DateOnly.FromDateTime(Late), new DateTimeOffset(Late, TimeSpan.Zero));
        await AssertValue(
            (day, Late, TimeOnly.FromDateTime(Late), day, moment),
            Row(Cast<DateOnly>(Value(moment)), Cast<DateTime>(Value(moment)), Cast<TimeOnly>(Value(moment)), Cast<DateOnly>(Value(Late)),
                Cast<DateTimeOffset>(Value(Late))));
        await AssertValue(true, Cast<DateTime>(Value(day)) == Late.Date && Cast<DateOnly>(Value(Late)) == day);
        await AssertValue(true, Cast<DateTimeOffset>(Value(day)) == new DateTimeOffset(Late.Date, TimeSpan.Zero));
        Assert.StartsWith("2025-03-04 23:30:05", await Select(Cast<string>(Value(moment))).SingleAsync(Db), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2025-03-04 23:30:05.123456")]
    [InlineData("2025-03-04T23:30:05.1234560Z")]
    [InlineData("2025-03-05T01:30:05.123456+02:00")]
    public Task Text_is_cast_to_the_instant_that_it_names(string text) =>
        AssertValue(true, Cast<DateTime>(Value(text)) == Late && Cast<DateTimeOffset>(Value(text)) == new DateTimeOffset(Late, default));

    [Fact]
    public async Task Text_is_cast_to_what_it_spells()
    {
        var guid = Guid.Parse("0a0b0c0d-1111-4222-8333-44445555666f");
        await AssertValue(
            (-42, 1.5m, 2500.0, true, false, new DateOnly(2025, 3, 4), new TimeOnly(7, 5), (int?)null),
            Row(Cast<int>(Value(" -42 ")), Cast<decimal>(Value("1.50")), Cast<double>(Value("2.5e3")), Cast<bool>(Value("TRUE")),
                Cast<bool>(Value("n")), Cast<DateOnly>(Value("2025-03-04")), Cast<TimeOnly>(Value("07:05")),
                Cast<int?>(Value<string?>(null))));
        await AssertValue(true, Cast<Guid>(Value(guid.ToString().ToUpperInvariant())) == guid && Cast<bool>(Value(2L)));
        await AssertValue(1L, Cast<long>(Value(true)));
    }

    [Fact]
    public async Task Text_that_is_no_such_value_fails()
    {
        await AssertFails(Select(Cast<int>(Book.Title)).From(Book).Where(Book.Id == 5));
        await AssertFails(Select(Cast<long>(Value("1.5"))));
        await AssertFails(Select(Cast<decimal>(Value(""))));
        await AssertFails(Select(Cast<bool>(Value("maybe"))));
        await AssertFails(Select(Cast<Guid>(Value("abc"))));
        await AssertFails(Select(Cast<DateOnly>(Value("soon"))));
        await AssertFails(Select(Book.Id).From(Book).Where(Cast<DateTime>(Book.Title) < Late));
    }

    [Fact]
    public async Task A_scalar_subquery_with_several_rows_fails()
    {
        var title = Scalar(Select(Book.Title).From(Book).Where(Book.AuthorId == Author.Id && Book.Pages > 100));
        await AssertRows(Select(title).From(Author).Where(Author.Id > 1).OrderBy(Author.Id), "Dunes", null);
        await AssertFails(Select(title).From(Author));
    }

    [Fact]
    public Task Rounding_keeps_a_large_number() => AssertValue(
        (3e40, 123456789012345678.0, 1234567f), Row(Round(Value(3e40), 2), Round(Value(123456789012345678.0)), Round(Value(1234567f))));

    [Fact]
    public async Task A_search_for_a_start_finds_whatever_follows_it()
    {
        string[] codes = ["a", "a\tb", "a😀", "a%", "A", "az😀", "b", "é😀", "12"];
        await InsertInto(Stock).Values(codes.Select(code => new StockInsert { Code = code })).ExecuteAsync(Db);
        var search = Compile((Expr<string> start) => Select(Stock.Code).From(Stock).Where(Stock.Code.StartsWith(start)));

        foreach (var start in codes.Concat(["", "az", "é", "1", "_", "a\t"]))
        {
            var found = await search.With(start).ToListAsync(Db);
            Assert.Equal(codes.Where(code => code.StartsWith(start, StringComparison.Ordinal)).ToHashSet(), [.. found]);
        }
    }
}
