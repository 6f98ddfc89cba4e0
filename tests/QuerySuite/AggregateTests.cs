using static Tablewright.FrameBound;

namespace QuerySuite;

public sealed class AggregateTests : LibraryTest
{
    [Fact]
    public async Task Aggregates_have_the_engines_types()
    {
        SelectQuery<(long, long, long?, decimal?, decimal?, decimal?, string?, DateOnly?, bool?)> totals = Select(
            Count(), Count(Book.Rating), Sum(Book.Pages), Sum(Book.Id), Sum(Book.Price), Avg(Book.Pages), Max(Book.Title),
            Min(Book.Published), Min(Book.InPrint))
            .From(Book);
        await AssertRows(totals, (5, 3, 1100, 15, 45.75m, 220, "Dunes", new(2020, 1, 31), false));
        await AssertRows(totals.Where(Book.Id < 0), (0, 0, null, null, null, null, null, null, null));
        await AssertRows(Select(Book.AuthorId).From(Book).GroupBy(Book.AuthorId).Having(Sum(Book.Price) > 7), 1);
    }

    [Fact]
    public async Task Aggregates_take_distinct_filter_and_order()
    {
        await AssertRows(
            Select(Count(Book.Pages).Distinct(), Sum(Book.Pages).Filter(Book.InPrint),
                    StringAgg(Book.Title, "; ").Filter(Book.Id < 4).OrderBy(Book.Price))
                .From(Book),
            (4, 980, "Caves; Bees; Alps"));
        AssertInvalid("Count(column).Distinct()", () => Count().Distinct());
        AssertInvalid("together with Over", Select(Sum(Book.Pages).Distinct().Over()).From(Book));
    }

    [Fact]
    public async Task Rows_are_ranked()
    {
        var byPages = OrderBy(Book.Pages);
        await AssertRows(
            Select(RowNumber().Over(byPages.OrderBy(Book.Id)), Rank().Over(byPages), DenseRank().Over(byPages), PercentRank().Over(byPages),
                    CumeDist().Over(byPages), Ntile(2).Over(byPages), Count().Over(PartitionBy(Book.AuthorId)))
                .From(Book).OrderBy(Book.Pages, Book.Id).Offset(2).Limit(2),
            (3, 2, 2, 0.25, 0.6, 1, 3),
            (4, 4, 3, 0.75, 0.8, 2, 3));
    }

    [Fact]
    public async Task Frames_limit_what_a_row_sees()
    {
        var byId = OrderBy(Book.Id);
        Task AssertColumn<T>(Expr<T> value, params T[] expected) => AssertRows(Select(value).From(Book).OrderBy(Book.Id), expected);

        await AssertColumn(Sum(Book.Pages).Over(PartitionBy(Book.AuthorId).OrderBy(Book.Id)), 300, 420, 540, 500, 560);
        await AssertColumn(Sum(Book.Pages).Over(byId.Rows(Preceding(1), Following(1))), 420, 540, 740, 680, 560);
        await AssertColumn(Count().Over(OrderBy(Book.Pages).Range(Preceding(60), CurrentRow)), 1, 3, 3, 1, 1);
#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
        var thicker = Count().Over(OrderBy(Book.Pages).Groups(Following(1), UnboundedFollowing));
#pragma warning restore TW3013
        await AssertRowsIfItHas("GROUPS", Select(thicker).From(Book).OrderBy(Book.Id), 1, 2, 2, 0, 4);
        await AssertColumn(Lag(Book.Pages).Over(byId), null, 300, 120, 120, 500);
        await AssertColumn(Lead(Book.Title, 3).Over(byId), "Dunes", "100% eels_", null, null, null);
        await AssertColumn(FirstValue(Book.Rating).Over(byId.Rows(Preceding(1), CurrentRow)), 5, 5, null, 3, 3);
        await AssertColumn(LastValue(Book.Id).Over(byId.Rows(UnboundedPreceding, UnboundedFollowing)), 5, 5, 5, 5, 5);
        await AssertColumn(NthValue(Book.Id, 2).Over(byId), null, 2, 2, 2, 2);
        AssertInvalid("cannot run from 1 FOLLOWING to CURRENT ROW", () => byId.Rows(Following(1), CurrentRow));
    }

    [Fact]
    public async Task Gaps_are_filled_with_the_last_value()
    {
        await InsertInto(Sample).Values(
            new() { Id = 1, A = 0, S = "" },
            new() { Id = 2, A = 0, S = "", B = 7, T = "1", Ratio = 0.1 + 0.2, Bytes = [1] },
            new() { Id = 3, A = 0, S = "", B = -1 },
            new() { Id = 4, A = 0, S = "" },
            new() { Id = 5, A = 1, S = "" }).ExecuteAsync(Db);
        var series = PartitionBy(Sample.A).OrderBy(Sample.Id);
        await AssertRows(
            Select(LastNonNull(Sample.B).Over(series), LastNonNull(Sample.T).Over(series),
                    LastNonNull(Sample.Ratio).Over(series), LastNonNull(Sample.Bytes).Over(series))
                .From(Sample).OrderBy(Sample.Id).Map((b, t, ratio, bytes) => (b, t, ratio, bytes?.Length)),
            (null, null, null, null),
            (7, "1", 0.1 + 0.2, 1),
            (-1, "1", 0.1 + 0.2, 1),
            (-1, "1", 0.1 + 0.2, 1),
            (null, null, null, null));
    }
}
