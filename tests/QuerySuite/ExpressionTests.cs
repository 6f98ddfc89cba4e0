namespace QuerySuite;

public sealed class ExpressionTests : LibraryTest
{
    [Fact]
    public async Task Comparisons_cross_nullability_and_widths()
    {
        int? three = 3, none = null;
        await AssertBooks(Book.Rating == Book.Id, 3);
        await AssertBooks(Book.AuthorId == Book.EditorId, 1, 3);
        await AssertBooks(Book.EditorId < Book.Id, 3);
        await AssertBooks(Book.Price * 10 > Book.Pages, []);
        await AssertBooks(Book.Price > Book.Rating, 1, 3, 4);
        await AssertBooks(Book.Price >= 10 && 120 >= Book.Pages, 2);
        await AssertBooks(Book.Rating == three, 3, 4);
        await AssertBooks(Book.Rating == none, 2, 5);
        await AssertBooks(Book.Rating != none, 1, 3, 4);
        await AssertBooks(Book.Pages == none || Book.Pages <= three);
        await AssertRows(
            Select(Author.Name).From(Author).Where(Author.Name < Author.Country && Author.Country != Author.Name).OrderBy(Author.Id),
            "Ann",
            "Cy");
    }

    [Fact]
    public async Task Boolean_columns_are_conditions()
    {
        await AssertBooks(!Book.InPrint, 2);
        await AssertBooks(Book.InPrint && Book.Pages == 120, 3);
        await AssertBooks(Book.Pages == 60 || !Book.InPrint, 2, 5);
        await AssertBooks(Book.InPrint && (Book.Rating > 3).IsTrue(), 1);
        await AssertRows(
            Select(Book.Rating > 3, (Book.Rating > 3).OrNull()).From(Book).OrderBy(Book.Id).Limit(3),
            (true, true),
            (false, null),
            (false, false));
    }

    [Fact]
    public async Task Arithmetic_keeps_its_types()
    {
        await AssertRows(
            Select(Book.Pages / 7, -Book.Pages % 7, Book.Price / 4, 1000 - (Book.Pages * 2),
                    Book.Rating + Book.Pages, Book.Pages - Book.Rating + 1)
                .From(Book).Where(Book.Id.In(2, 4)).OrderBy(Book.Id),
            (17, -1, 2.5m, 760, null, null),
            (71, -3, 1.25m, 0, 503, 498));
    }

    [Fact]
    public async Task Ranges_distinctness_and_rows_are_compared()
    {
        await AssertBooks(Book.Pages.Between(120, 300), 1, 2, 3);
        await AssertBooks(Book.Price.Between(9, 10), 2, 3);
        await AssertBooks(Book.Rating.IsDistinctFrom(3), 1, 2, 5);
        await AssertBooks(!Book.EditorId.IsDistinctFrom(Book.AuthorId), 1, 3);
        await AssertBooks(Row(Book.Pages, Book.Id) > (120, 2), 1, 3, 4);
        await AssertBooks(Row(Book.AuthorId, Book.Id) == Row(Book.Id, Book.AuthorId), 1);
        await AssertBooks(Row(Book.AuthorId, Book.Pages).In((1, 120), (2, 60), (2, 120)), 2, 3, 5);
        await AssertBooks(Row(Book.Id, Book.AuthorId).In(Select(Editor.Id, Editor.Id).From(Editor)), 1);
    }

    [Fact]
    public async Task Case_coalesce_nullif_and_cast()
    {
        var size = Case(Book.Pages > 400, "thick").When(Book.Pages > 100, "medium").Else("thin");
        await AssertRows(Select(size, Count()).From(Book).GroupBy(size).OrderBy(size), ("medium", 3), ("thick", 1), ("thin", 1));
        await AssertRows(
            Select(Case(Book.InPrint, Book.Rating).Else(null), Coalesce(Book.Rating, 0), Coalesce(Book.EditorId, Book.Id), NullIf(
                Book.Pages, 120))
                .From(Book).Where(Book.Id < 3).OrderBy(Book.Id),
            (5, 5, 1, 300),
            (null, 0, 2, null));
        await AssertRows(
            Select(Coalesce(Author.Country, Author.Name), NullIf(Author.Name, "Bob")).From(Author).Where(Author.Id < 3).OrderBy(Author.Id),
            ("NZ", "Ann"),
            ("Bob", null));
        await AssertRows(
            Select(Cast<string>(Book.Pages), Cast<double>(Book.Pages) / 8, Cast<long?>(Book.Rating), Cast<int>(Value("42")))
                .From(Book).Where(Book.Id == 1),
            ("300", 37.5, 5, 42));
        await AssertRows(
            Select(Greatest(Book.Rating, 4), Least(Book.Pages, 200)).From(Book).Where(Book.Id < 3).OrderBy(Book.Id), (5, 200), (4, 120));
        AssertInvalid("Int64?", () => Cast<long>(Book.Rating));
    }

    [Fact]
    public async Task Searching_text_takes_it_literally_and_minds_case()
    {
        await AssertBooks(Book.Title.Contains("%"), 5);
        await AssertBooks(Book.Title.EndsWith("s_"), 5);
        await AssertBooks(
            Book.Title.Contains("\\") || Book.Title.StartsWith("alps") || Book.Title.EndsWith("ES") || Book.Title.EndsWith("The Alps"));
        await AssertBooks(Book.Title.StartsWith("") && Book.Title.EndsWith("") && Book.Title.Contains(""), 1, 2, 3, 4, 5);
        await AssertBooks(Lower(Book.Title).StartsWith("alps") || Book.Title.EndsWith("ves"), 1, 3);
        await AssertBooks(Book.Title.Like("_ees") || Book.Title.Like(@"%\%%"), 2, 5);
        await AssertRows(Select(Author.Name).From(Author).Where(Author.Country.Contains("Z")), "Ann");
    }

    [Fact]
    public async Task In_takes_no_values_nulls_and_very_many()
    {
        await AssertBooks(Book.Rating.In([]));
        await AssertBooks(Book.Rating.NotIn([]), 1, 2, 3, 4, 5);
        await AssertBooks(Book.Rating.In(5, null), 1, 2, 5);
        await AssertBooks(Book.Rating.NotIn(5, null), 3, 4);
        await AssertBooks(Book.Rating.NotIn(new List<int> { 3 }), 1);
        await AssertBooks(Book.Title.In("Bees", "it's \"x\""), 2);
        await AssertBooks(Book.Price.In(1.25m, 10.00m), 2, 5);
        await AssertBooks(Book.Published.In(new DateOnly(2021, 6, 1)), 3);
        await AssertBooks(Book.Pages.In(Enumerable.Range(200, 100_000)), 1, 4);
        Assert.Equal(SelectFrom(Book).Where(Book.Id.In([])).ToSql(Db).Text, SelectFrom(Book).Where(Book.Id.In(1, 2, 3)).ToSql(Db).Text);

        await InsertInto(Sample).Values(new SampleInsert { Id = 1, A = 0, S = "", Bytes = [1, 2] }).ExecuteAsync(Db);
        await AssertRows(Select(Sample.Id).From(Sample).Where(Sample.Bytes.In([[9], [1, 2]])), 1);
    }

    [Fact]
    public async Task Text_functions()
    {
        var text = Value(" Héllo ");
        await AssertValue(
            ("Héllo", " ALPS", "Hé", "llo ", " Hé__o "),
            Row(Trim(text), " " + Upper(Value("Alps")), Substring(text, 2, 2), Substring(text, 4), Replace(text, "l", "_")));
        await AssertValue((7, 4, 0), Row(Length(text), Position(text, "l"), Position(text, "h")));
        await AssertRows(
            Select(Author.Country + "/" + Author.Name, Lower(Author.Country)).From(Author).OrderBy(Author.Id).Limit(2),
            ("NZ/Ann", "nz"),
            (null, null));
    }

    [Fact]
    public async Task Number_functions()
    {
        await AssertValue((3, 2.57m, -3m, 3.0), Row(Abs(Value(-3)), Round(Value(2.567m), 2), Round(Value(-2.5m)), Round(Value(2.5))));
        await AssertValue((-2m, -1.0, 3.0, 0.125), Row(Floor(Value(-1.5m)), Ceiling(Value(-1.5)), Sqrt(9), Power(2, -3)));
    }

    [Fact]
    public async Task Date_functions_keep_fractions_and_work_in_utc()
    {
        var clock = new DateTime(2024, 1, 31, 23, 59, 59).AddTicks(9_999_990);
        var moment = new DateTimeOffset(2024, 4, 7, 1, 30, 0, TimeSpan.FromHours(13));
        await AssertValue(
            (2024, 1, 31, 23, 59, 59),
            Row(Extract(DatePart.Year, clock), Extract(DatePart.Month, clock), Extract(DatePart.Day, clock),
                Extract(DatePart.Hour, clock), Extract(DatePart.Minute, clock), Extract(DatePart.Second, clock)));
        await AssertValue(
            (clock.AddMonths(1), clock.AddSeconds(-61), new DateTime(2024, 1, 1), new DateTime(2024, 1, 31, 23, 0, 0), new DateOnly(
                2024, 1, 31)),
            Row(DateAdd(DatePart.Month, 1, clock), DateAdd(DatePart.Second, -61, clock),
                DateTrunc(DatePart.Year, clock), DateTrunc(DatePart.Hour, clock), DateOf(clock)));
        await AssertValue(
            (12, moment.AddDays(1), new DateTimeOffset(2024, 4, 6, 0, 0, 0, TimeSpan.Zero), new DateOnly(2024, 4, 6)),
            Row(Extract(DatePart.Hour, moment), DateAdd(DatePart.Day, 1, moment), DateTrunc(DatePart.Day, moment), DateOf(moment)));
        await AssertBooks(DateAdd(DatePart.Month, 1, Book.Published) == new DateOnly(2020, 2, 29), 1);
        await AssertBooks(DateTrunc(DatePart.Year, Book.Published) == new DateOnly(2021, 1, 1), 3);
        await AssertBooks(DaysBetween(Book.Published, new DateOnly(2020, 3, 1)) == 30, 1);
        await AssertValue(true, DateAdd(DatePart.Day, 1, clock) == clock.AddDays(1));
        await AssertValue(true, Now().Between(DateTimeOffset.Now.AddHours(-1), DateTimeOffset.Now.AddHours(1)));
        AssertInvalid("has no part 'Hour'", () => Extract(DatePart.Hour, Book.Published));
    }

    [Fact]
    public async Task Weeks_quarters_and_distances_agree_with_the_calendar()
    {
        foreach (var day in Enumerable.Range(0, 30).Select(step => new DateTime(2020, 12, 27, 23, 59, 59).AddDays(step * step)))
        {
            var (weekday, quarter) = ((((int)day.DayOfWeek + 6) % 7) + 1, (day.Month + 2) / 3);
            await AssertValue(
                (quarter, System.Globalization.ISOWeek.GetWeekOfYear(day), weekday, day.DayOfYear),
                Row(
                    Extract(DatePart.Quarter, day),
                    Extract(DatePart.Week, day),
                    Extract(DatePart.DayOfWeek, day),
                    Extract(DatePart.DayOfYear, day)));
            await AssertValue(
                (new DateTime(day.Year, (3 * quarter) - 2, 1), day.Date.AddDays(1 - weekday), day.AddMonths(-3), day.AddDays(14)),
                Row(
                    DateTrunc(DatePart.Quarter, day),
                    DateTrunc(DatePart.Week, day),
                    DateAdd(DatePart.Quarter, -1, day),
                    DateAdd(DatePart.Week, Value(2L), day)));
        }

        var noon = new DateTimeOffset(2024, 2, 28, 12, 0, 0, TimeSpan.FromHours(2));
        await AssertValue(
            (172_800.25, -60.0),
            Row(SecondsBetween(noon, noon.AddDays(2).AddMilliseconds(250)), SecondsBetween(noon.DateTime, noon.DateTime.AddMinutes(-1))));
        await AssertBooks(DaysBetween(Value(new DateOnly(2020, 1, 1)), Book.Published) == 30, 1);
        await AssertValue(true, UtcNow().Between(DateTime.UtcNow.AddMinutes(-10), DateTime.UtcNow.AddMinutes(10)));
        AssertInvalid("Only Extract takes DayOfWeek", () => DateTrunc(DatePart.DayOfWeek, Book.Published));
    }

    [Fact]
    public async Task Ten_thousand_conditions_render_and_run()
    {
        await AssertBooks(AnyOf(Enumerable.Range(200, 10_000).Select(pages => Book.Pages == pages)), 1, 4);
        await AssertBooks(Enumerable.Range(200, 10_000).Aggregate(Book.Id > 0, (all, pages) => Book.Pages != pages && all), 2, 3, 5);
        AssertInvalid(
            "nests too deeply", SelectFrom(Book).Where(Enumerable.Range(0, 500_000).Aggregate(Book.Id > 0, (inner, _) => !inner)));
        AssertInvalid("Use In(list)", SelectFrom(Book).Where(AnyOf(Enumerable.Range(0, 70_000).Select(pages => Book.Pages == pages))));
    }
}
