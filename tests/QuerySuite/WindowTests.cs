namespace QuerySuite;

/// <summary>Windows beside each other, in conditions and in correlated subqueries.</summary>
public sealed class WindowTests : LibraryTest
{
    private static readonly Expr<long> Place = RowNumber().Over(OrderBy(Book.Id));

    [Fact]
    public async Task Each_window_has_its_own_order()
    {
        var alike = Count().Over(PartitionBy(Book.Rating));
        var before = Lag(Book.Id).Over(OrderBy(Book.Pages.Desc(), Book.Id));
        await AssertRows(
            Select(alike, Count().Over(), before).From(Book).OrderBy(Book.Id), (1, 5, 4), (2, 5, 1), (2, 5, 2), (2, 5, null), (2, 5, 3));
        await AssertRows(Select(alike, Rank().Over()).From(Book).OrderBy(Book.Id), (1, 1), (2, 1), (2, 1), (2, 1), (2, 1));

        var joined = Min(Editor.Name).Over(OrderBy(Editor.Id)) + Editor.Name;
        await AssertRows(
            Select(Rank().Over(OrderBy(Editor.Id.Desc())), joined).From(Editor).OrderBy(Editor.Id), (2, "EveEve"), (1, "EveFay"));
    }

    [Fact]
    public async Task A_condition_sees_the_window_of_its_own_row()
    {
        await AssertRows(Select(Row(Book.Id, Place) <= (2L, 2L)).From(Book).OrderBy(Book.Id), true, true, false, false, false);

        var isEarlierAuthor = Place.In(Select(Author.Id).From(Author).Where(Author.Id < Book.Pages / 60));
        await AssertRows(Select(Book.Id).From(Book).OrderBy(isEarlierAuthor.IsTrue(), Book.Id), 2, 3, 4, 5, 1);
    }

    [Fact]
    public async Task A_window_over_one_known_row_heeds_the_outer_row()
    {
        var first = Select(Place).From(Book).Where(Book.Id == 1 && Author.Id > 1);
        await AssertRows(Select(Scalar(first)).From(Author).OrderBy(Author.Id), null, 1, 1);

        var alone = Select(Rank().Over()).Where(Author.Id > 2).Limit(1);
        await AssertRows(Select(Scalar(alone)).From(Author).OrderBy(Author.Id), null, null, 1);
    }

    [Fact]
    public async Task In_takes_a_correlated_query_of_a_window()
    {
        var places = Select(Place).From(Book).Where(Book.AuthorId == Author.Id);
        await AssertRows(Select((Author.Id + 1).In(places).OrNull()).From(Author).OrderBy(Author.Id), true, false, false);

        var before = Select(Lag(Book.Id).Over(OrderBy(Book.Id))).From(Book).Where(Book.AuthorId == Author.Id);
        await AssertRows(Select(Author.Id.In(before).OrNull()).From(Author).OrderBy(Author.Id), true, null, false);

        // The tested column is the outer book's, though the subquery reads that table too.
        await AssertRows(
            Select(Book.Id).From(Book).Join(Author).On(Author.Id == Book.AuthorId).Where(Book.Id.In(places)).OrderBy(Book.Id), 1, 2, 3);
    }

    [Fact]
    public async Task A_correlated_query_tests_its_window_with_In()
    {
        var isEditor = Place.In(Select(Editor.Id).From(Editor)).IsTrue();
        var last = Select(isEditor.OrNull()).From(Book).Where(Book.AuthorId == Author.Id).OrderBy(Book.Id.Desc()).Limit(1);
        await AssertRows(Select(Scalar(last)).From(Author).OrderBy(Author.Id), false, true, null);
    }

    [Fact]
    public async Task A_correlated_query_has_windows_over_its_groups()
    {
        Task AssertForAuthors<T>(Expr<T> value, params T[] expected) => AssertRows(Select(value).From(Author).OrderBy(Author.Id), expected);

        var sizes = Select(Count().Over()).From(Book).Where(Book.AuthorId == Author.Id).GroupBy(Book.Pages);
        await AssertForAuthors(Scalar(sizes.Having(Min(Book.Id) > 1).Limit(1)), 1, 2, null);
        await AssertForAuthors(Exists(sizes.Having(Count() > 1)).IsTrue(), true, false, false);
        await AssertForAuthors(Scalar(Select(Max(Count()).Over()).From(Book).Where(Book.AuthorId == Author.Id)), 3, 2, 0);

        var titles = Select(FirstValue(StringAgg(Book.Title, "+").OrderBy(Book.Title)).Over(OrderBy(Book.Pages)));
        await AssertForAuthors(
            Scalar(titles.From(Book).Where(Book.AuthorId == Author.Id).GroupBy(Book.Pages).Limit(1)), "Bees+Caves", "100% eels_", null);

        var sorted = Select(Book.AuthorId).From(Book).GroupBy(Book.AuthorId).Having(Book.AuthorId > Author.Id)
            .OrderBy(Rank().Over(OrderBy(Count())));
        await AssertForAuthors(Author.Id.In(sorted).IsTrue(), false, false, false);
    }

    [Fact]
    public Task Windows_read_a_common_table_that_is_joined_to_itself()
    {
        var first = Select(Author.Id).From(Author).OrderBy(Author.Id).Limit(2).AsCte("first");
        var again = first.As("again");
        var query = Select(Max(again.Column.OrNull()).Over(), NthValue(first.Column, 1).Over(OrderBy(first.Column)))
            .From(first).LeftJoin(again).On(again.Column == first.Column);
        return AssertRows(query, (2, 1), (2, 1));
    }
}
