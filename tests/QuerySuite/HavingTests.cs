namespace QuerySuite;

#pragma warning disable TW3013 // The engines that lack a feature must refuse it at run time too.

/// <summary>Groups that are filtered by subqueries, and by keys that an engine may lose sight of.</summary>
public sealed class HavingTests : LibraryTest
{
    private static readonly SelectQuery<int> Sizes = Select(Book.Pages).From(Book).GroupBy(Book.Pages).OrderBy(Book.Pages);

    [Fact]
    public async Task An_aggregate_is_looked_up_for_its_own_group()
    {
        await AssertRows(Sizes.Having(Count().In(Select(Author.MentorId).From(Author).Where(Author.Id == 3))), 120);
        await AssertRows(Sizes.Having(Min(Book.Id).In(Select(Editor.Id).From(Editor))), 120, 300);

        var pairs = Select(Author.Id, Author.Id).From(Author);
        await AssertRows(Sizes.Having(Row(Count(), Count().Filter(Book.Id.NotIn())).In(pairs)), 60, 120, 300, 500);
    }

    [Fact]
    public async Task A_subquery_reads_the_key_of_its_own_group()
    {
        var books = Select(Book.Id).From(Book).As("books");
        var unedited = Select(Min(books.Column)).From(books).GroupBy(books.Column).OrderBy(books.Column);
        await AssertRows(unedited.Having(!Exists(SelectFrom(Editor).Where(Editor.Id == books.Column))), 3, 4, 5);

        var (people, other) = (Select(Author.Id).From(Author).Union(Select(Editor.Id).From(Editor)).As("people"), Book.As("other"));
        var writers = Select(Book.AuthorId.OrNull()).From(people).LeftJoin(Book).On(Book.Id == people.Column).GroupBy(Book.AuthorId);
        var same = Select(Book.AuthorId.OrNull()).From(other).Where(other.AuthorId == Book.AuthorId);
        await AssertRows(writers.Having(Book.AuthorId.In(same)), 1);
    }

    [Fact]
    public Task A_row_compares_an_aggregate_and_a_column_that_is_selected_later()
    {
        var most = Select(Max(Book.Pages)).From(Book).Having(Row(Count(), Author.Id) >= (5L, 2L));
        return AssertRows(Select(Scalar(most), Author.Id).From(Author).OrderBy(Author.Id), (null, 1), (500, 2), (500, 3));
    }

    [Fact]
    public Task A_row_of_an_implied_key_and_an_outer_column_is_looked_up()
    {
        var other = Book.As("other");
        var edited = Select(Book.AuthorId).From(Book).GroupBy(Book.Id)
            .Having(Row(Book.Pages, Author.Id).In(Select(other.Pages, other.AuthorId).From(other).Where(other.Id == 4)));
        return AssertRows(Select(Author.Id).From(Author).Where(Author.Id.In(edited)), 2);
    }

    [Fact]
    public Task Two_keys_may_have_one_name() => AssertRows(
        Select(Count()).From(Author).CrossJoin(Editor).GroupBy(Author.Id, Editor.Id).Having(Author.Id > 2), 1, 1);

    [Fact]
    public Task Plain_sql_reads_a_computed_key()
    {
        var size = Book.Pages + 1;
        return AssertRows(Select(Count()).From(Book).GroupBy(size).Having(Fragment<int>($"{size} - 1") == 120), 2);
    }

    [Fact]
    public Task Two_tables_of_one_alias_have_a_total()
    {
        var (first, second) = (Editor.As("e"), Editor.As("e"));
        var pairs = Select(first.Id.OrNull(), second.Id.OrNull()).From(first).Join(second).On(first.Id < second.Id);
        return AssertRowsIfItHas("ROLLUP", pairs.GroupByRollup(first.Id, second.Id).Having(Count() > 0 && first.Id.IsNull()), (null, null));
    }

    [Fact]
    public async Task A_key_may_hold_a_subquery_or_take_the_type_of_a_column()
    {
        var isEditor = Book.Id.In(Select(Editor.Id).From(Editor)).IsTrue();
        await AssertRows(Select(isEditor, Count()).From(Book).GroupBy(isEditor).OrderBy(Count()), (true, 2), (false, 3));

        await InsertInto(Wallet).Values(new() { Id = 1, Funds = 10m }, new() { Id = 2, Funds = 7m }).ExecuteAsync(Db);
        var fee = Case(Wallet.Id > 1, 8m).Else(1m);
        await AssertRows(Select(Greatest(Coalesce(Min(Wallet.Funds), 0m), fee)).From(Wallet).GroupBy(fee).OrderBy(fee), 10m, 8m);
    }

    [Fact]
    public Task A_correlated_query_filters_its_totals()
    {
        var large = Select(Count()).From(Book).Where(Book.AuthorId == Author.Id).GroupByRollup(Book.Pages).Having(Count() > 2);
        return AssertRowsIfItHas("ROLLUP", Select(Author.Id).From(Author).Where(Exists(large)), 1);
    }
}
