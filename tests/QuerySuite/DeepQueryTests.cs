namespace QuerySuite;

#pragma warning disable TW3013 // The engines that lack a feature must refuse it at run time too.

/// <summary>Subqueries, groups and windows inside each other, where an engine's own optimizer or our scopes have gone wrong.</summary>
public sealed class DeepQueryTests : LibraryTest
{
    [Fact]
    public async Task An_outer_join_in_a_subquery_heeds_a_condition_on_the_outer_row()
    {
        var edited = Select(Count(Editor.Id)).From(Book).LeftJoin(Editor).On(Editor.Id == Book.EditorId && Author.Name == "Ann");
        await AssertRows(Select(Scalar(edited)).From(Author).OrderBy(Author.Id), 2, 0, 0);
    }

    [Fact]
    public async Task A_joins_own_condition_sees_no_missing_rows()
    {
        var titles = Select(Book.Title, Author.Name).From(Book).UnionAll(Select(Editor.Name, Editor.Name).From(Editor));
        var query = Select(Count()).From(Author).RightJoin(Stock).On(Exists(titles));
        if (Engine.Name == "MySQL")
        {
            AssertInvalid("from a derived table", query);
            return;
        }

        await AssertRows(query, 0);
    }

    [Fact]
    public async Task A_subquery_with_groups_reads_the_outer_row()
    {
        var most = Select(Max(Book.Pages)).From(Book).Having(Author.Id > 1);
        await AssertRows(Select(Scalar(most), Author.Id).From(Author).OrderBy(Author.Id), (null, 1), (500, 2), (500, 3));

        var mentored = most.Having(Row(Author.Id, Author.Id).In(Select(Book.Id, Book.AuthorId).From(Book).Where(Book.Id == 2)));
        await AssertRows(Select(Scalar(mentored)).From(Author), null, null, null);

        var again = Select(Book.Rating).From(Author).GroupBy(Author.Id).OrderBy(Book.Rating).Limit(1);
        await AssertRows(Select(Count()).From(Book).GroupBy(Book.Rating).Having(Scalar(again).IsNull()), 2);

        var same = Select(Book.Pages).From(Author).OrderBy(Book.Pages).Limit(1);
        await AssertRows(Select(Book.Pages + 0).From(Book).GroupBy(Book.Pages).Having(Book.Pages < 99 && Scalar(same) == Book.Pages), 60);

        var (outer, inner) = (Book.As("b"), Book.As("b"));
        var larger = Select(inner.AuthorId).From(inner).GroupBy(inner.AuthorId).Having(Max(inner.Pages) > outer.Pages);
        await AssertRows(Select(outer.Id).From(outer).Where(!Exists(larger)), 4);
    }

    [Fact]
    public async Task A_subquery_without_a_table_skips_and_sorts_its_row()
    {
        await AssertRows(Select(Scalar(Select(Editor.Id).Limit(1).Offset(1))).From(Editor), null, null);
        await AssertBooks(Book.Id.In(Select(Book.Id).OrderBy(Book.Id)), 1, 2, 3, 4, 5);

        var name = Scalar(Select(Author.Name).From(Author).Where(Author.Id == Book.AuthorId));
        await AssertBooks(Exists(Select(name, Book.AuthorId)), 1, 2, 3, 4, 5);
    }

    [Fact]
    public async Task Distinct_values_are_merged_before_any_is_skipped()
    {
        await AssertRowsEveryWay(Select(Value(1)).From(Book).Distinct().OrderBy(Value(1)).Offset(1));
        await AssertRows(Select(Value(1)).From(Book).GroupBy(Value(1)).Distinct().OrderBy(Value(1)), 1);
        await AssertRows(Select(Scalar(Select(Min(Editor.Id)).From(Editor))).From(Book).Distinct().Offset(1));

        var writers = Select(Author.Name).From(Author).Join(Book).On(Book.AuthorId == Author.Id).Distinct().OrderBy(Author.Name).Offset(1);
        await AssertRowsEveryWay(writers, "Bob");
        await AssertRowsEveryWay(writers.Where(Author.Id == 1));
    }

    [Fact]
    public async Task Groups_of_sorted_rows_are_sorted_anew()
    {
        var last = Select(Book.Id).From(Book).OrderBy(Book.Id.Desc()).Limit(2).AsCte("last");
        await AssertRows(Select(last.Column).From(last).GroupBy(last.Column).OrderBy(last.Column), 4, 5);
    }

    [Fact]
    public async Task Groups_are_made_before_windows_and_tests()
    {
        var none = Select(Rank().Over(OrderBy(Min(Book.Id)))).From(Book).GroupBy(Book.Pages).Having(Min(Book.Id) > 9);
        await AssertRowsEveryWay(none);
        await AssertRows(Select(Count(), Max(Value(1)).Filter(Min(Book.Id) == 1).Over()).From(Book), (5, 1));

        var isAuthor = Case(Min(Book.Id).In(Select(Author.Id).From(Author)), "yes").Else("no");
        await AssertRows(Select(isAuthor).From(Book).GroupBy(Book.Pages).OrderBy(Book.Pages), "no", "yes", "yes", "no");

        var sums = Select(Min(Book.Rating) + Book.Rating, Avg(Book.Rating)).From(Book).GroupBy(Book.Rating).Distinct();
        Assert.Equal(3, await sums.CountAsync(Db));
    }

    [Fact]
    public async Task A_window_is_worked_out_before_it_is_used()
    {
        var places = Select(RowNumber().Over(OrderBy(Editor.Id))).From(Editor);
        await AssertRows(Select(Author.Id.In(places).OrNull()).From(Author).OrderBy(Author.Id), true, true, false);

        var twice = FirstValue(Author.Country).Over(OrderBy(Author.Id.Desc().NullsFirst()))
            + FirstValue(Author.Country).Over(OrderBy(Author.Id));
        await AssertRows(Select(Author.Id, twice).From(Author).Where(Author.Id == 1), (1, "NZNZ"));

        var near = OrderBy(Value<int?>(null)).Range(FrameBound.Preceding(1), FrameBound.Following(1));
        await AssertRows(Select(Count().Filter(Editor.Id > 1).Over(near)).From(Editor), 1, 1);

        var known = Coalesce(LastNonNull(Book.Rating).Over(OrderBy(Book.Id)), 0);
        await AssertRows(
            Select(known.In(5, 4), Row(Book.Pages, Book.Pages) > Row(Book.Pages, known)).From(Book).Where(Book.Id < 3).OrderBy(Book.Id),
            (true, true), (true, true));
    }

    [Fact]
    public async Task A_total_is_null_in_a_key_made_of_conditions()
    {
        var isPopular = (Book.Pages > 100 && Book.Price > 6).IsTrue();
        var query = Select(isPopular.OrNull(), Count()).From(Book).GroupByRollup(isPopular).OrderBy(Count());
        await AssertRowsIfItHas("ROLLUP", query, (false, 2), (true, 3), (null, 5));
    }

    [Fact]
    public async Task A_key_of_values_is_null_in_the_totals_where_it_meets_a_converted_column()
    {
        await InsertInto(Wallet).Values(new WalletInsert { Id = 1, Funds = 10m }).ExecuteAsync(Db);
        var amounts = Values("amounts", 10m, 20m);
        var isHeld = Exists(Select(Wallet.Id).From(Wallet).Where(Wallet.Funds == amounts.Column.OrNull()));
        var totals = Select(amounts.Column.OrNull(), Count()).From(amounts).GroupByRollup(amounts.Column);

        await AssertRowsIfItHas("ROLLUP", totals.Having(isHeld), (10m, 1));
        await AssertRowsIfItHas("ROLLUP", totals.Having(!isHeld).OrderBy(Count()), (20m, 1), (null, 2));
    }

    [Fact]
    public async Task A_key_of_values_keeps_its_groups_beside_a_converted_column()
    {
        var fee = Case(Book.Pages > 200, 2m).Else(1m);
        var fees = Select(Coalesce(fee.OrNull(), 0m)).From(Book);
        var funds = Select(Wallet.Funds).From(Wallet);
        await AssertRows(funds.UnionAll(fees.GroupBy(fee)).OrderBy(Wallet.Funds), 1, 2);
        await AssertRowsIfItHas("ROLLUP", funds.UnionAll(fees.GroupByRollup(fee)).OrderBy(Wallet.Funds), 0, 1, 2);
    }

    [Fact]
    public async Task A_union_of_pennies_and_decimals_is_filtered_in_the_unit_of_its_values()
    {
        var amounts = Select(Wallet.Funds).From(Wallet).UnionAll(Select(Book.Price).From(Book));
        await AssertRows(amounts.Where(Wallet.Funds * Wallet.Funds == Wallet.Funds * 5m), 5m);
    }

    [Fact]
    public async Task A_column_of_values_meets_a_query_in_a_union_and_in_a_row()
    {
        var names = Values("names", "Ann", "Zoe");
        var both = Select(names.Column).From(names).UnionAll(Select(Value("Bob")));
        await AssertRows(both.Where(names.Column.In(Select(Author.Name).From(Author))).OrderBy(names.Column), "Ann", "Bob");

        var first = Select(Scalar(Select(Min(Author.Id)).From(Author))).From(Editor).As("first");
        var pairs = Select(Book.EditorId, Book.EditorId).From(Book).Where(Book.Id == 1);
        await AssertRows(Select(Row(first.Column, first.Column).In(pairs)).From(first), true, true);
    }

    [Fact]
    public async Task A_row_that_holds_a_subquery_is_looked_up_in_a_correlated_query()
    {
        var row = Row(Author.Id, Scalar(Select(Min(Editor.Id)).From(Editor)));
        var edited = Select(Book.AuthorId, Book.EditorId).From(Book).Where(Book.AuthorId == Author.Id);
        await AssertRows(Select(row.In(edited).OrNull()).From(Author).OrderBy(Author.Id), true, null, false);
        await AssertRows(Select(Author.Id).From(Author).Where(row.In(edited.GroupBy(Book.AuthorId, Book.EditorId))), 1);

        var alone = Select(Scalar(Select(Max(Book.AuthorId)).From(Book).Where(Book.AuthorId == Author.Id)), Author.Id);
        await AssertRows(Select(Row(Author.Id.OrNull(), Author.Id).In(alone).OrNull()).From(Author).OrderBy(Author.Id), true, true, null);
    }

    [Fact]
    public async Task A_null_leaves_a_unions_column_a_number()
    {
        var none = Min(Value<int?>(null));
        var sizes = Select(Min(Book.Pages)).From(Book).Where(Book.Id > 3).GroupBy(Book.Id);
        await AssertRows(Select(none).From(Editor).UnionAll(sizes).OrderBy(none.Asc().NullsFirst()), null, 60, 500);
    }

    [Fact]
    public async Task A_value_on_the_left_takes_the_type_of_a_unions_column()
    {
        await InsertInto(Wallet).Values(new WalletInsert { Id = 1, Funds = 10m }).ExecuteAsync(Db);
        var amount = Value(1m);
        await AssertRows(Select(amount).UnionAll(Select(Wallet.Funds).From(Wallet)).Where(Value(10m) == amount), 10m);
    }

    [Fact]
    public async Task A_time_that_is_null_in_a_group_leaves_in_unknown()
    {
        var none = Select(Min(Value(new TimeOnly(9, 30)))).From(Book).Where(Book.Id > 9);
        await AssertValue(null, Value(new TimeOnly(9, 30)).In(none).OrNull());
    }

    [Fact]
    public async Task Nested_rows_read_a_common_table_of_aggregates()
    {
        var most = Select(Max(Book.Pages)).From(Book).AsCte("book");
        await AssertRowsEveryWay(Select(Scalar(SelectFrom(most))).From(Editor), 500, 500);
    }

    [Fact]
    public async Task A_subquery_tells_a_unions_column_from_its_own_of_that_alias()
    {
        var (first, inner) = (Author.As("a"), Author.As("a"));
        var people = Select(first.Id).From(first).Union(Select(Editor.Id).From(Editor));
        await AssertRows(people.Where(Exists(SelectFrom(inner).Where(inner.MentorId == first.Id))).OrderBy(first.Id), 1, 2);
    }

    [Fact]
    public async Task What_is_made_of_plain_sql_can_be_cast()
    {
        var next = Select(Fragment<int>($"{Book.Pages} + 1")).From(Book).Where(Book.Id == 1).As("next");
        await AssertRows(Select(Cast<long>(next.Column), Cast<int>(Cast<string>(Fragment<int>($"2")))).From(next), (301, 2));
    }
}
