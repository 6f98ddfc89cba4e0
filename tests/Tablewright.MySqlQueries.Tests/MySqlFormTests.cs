namespace QuerySuite;

/// <summary>Queries that MariaDB gets wrong in their plain form.</summary>
public sealed class MySqlFormTests : LibraryTest
{
    private const decimal Large = 10_000_000_000m;
    private const decimal Square = Large * Large;

    private static Condition IsOwn => Book.AuthorId == Author.Id;

    [Fact]
    public async Task A_subquery_keeps_its_offset_and_limit_where_no_query_has_a_table()
    {
        var one = Select(Value(1));

        await AssertRows(one.Where(Scalar(one.OrderBy(Value(1)).Limit(1).Offset(1)) != 2));
        await AssertRows(one.Where(Scalar(one.Limit(0)) != 2));
        await AssertRows(one.Where(Value(1).In(one.Offset(1))));
        await AssertRows(one.Where(Scalar(one.Limit(1).Offset(0)) != 2), 1);
    }

    [Fact]
    public async Task Groups_can_be_filtered_outside_where_a_key_has_the_name_of_another_column()
    {
        var books = Select(Book.Id, Book.Pages).From(Book).As("books");
        var (id, pages) = books.Columns;
        var groups = Select(Count(), id).From(books).GroupBy(id, pages);
        var derived = groups.As("groups");
        var common = groups.AsCte("groups");
        var none = Select(Book.AuthorId, Book.Id).From(Book).Where(Book.Id < 0);

        await AssertRows(Select(derived.Columns.Item2).From(derived).Where(derived.Columns.Item2 == derived.Columns.Item1 + 1L), 2L);
        await AssertRows(Select(common.Columns.Item2).From(common).Where(common.Columns.Item2 == common.Columns.Item1 + 1L), 2L);
        await AssertRows(none.UnionAll(groups).Where(Book.Id == Book.AuthorId + 1L), (1L, 2L));
    }

    [Fact]
    public async Task Groups_of_values_can_be_filtered_in_a_union_with_a_column_of_text()
    {
        var words = Values("words", ("a", 1), ("b", 2));
        var word = words.Columns.Item1;
        var choice = Case(word == "a", word).Else("c");
        var groups = Select(choice, Value(1), word).From(words).GroupBy(word);
        var titles = Select(Book.Title, Book.Pages, Value("a")).From(Book);

        await AssertRows(groups.UnionAll(titles).Where(choice == word), ("a", 1, "a"));
    }

    [Fact]
    public async Task A_whole_decimal_keeps_its_digits_in_a_temporary_table()
    {
        var tens = Select(Value(10m)).From(Book).As("tens");
        var ten = Coalesce(Min(Value(10m)), 2.5m);

        await AssertRows(Select(ten).From(Book).OrderBy(ten).Union(Select(Value(10m))), 10m);
        await AssertInUnion(10m, Coalesce(FirstValue(Value(10m)).Over(OrderBy(Book.Id)), 2.5m));
        await AssertInUnion(10m, Coalesce(NullIf(Value(10m), 1m), 2.5m));
        await AssertInUnion(10m, Case(Book.Id > 0, Abs(Value(10m))).Else(2.5m));
        await AssertInUnion(940.5m, Coalesce(Min(Value(99)) * Value(9.5m), 0m));
        await AssertRows(Select(Case(tens.Column > 0m, tens.Column).Else(2.5m)).From(tens).Union(Select(Value(10m))), 10m);
    }

    [Fact]
    public async Task Whole_decimals_are_computed_beyond_the_range_of_a_long()
    {
        var values = Values("numbers", Large);
        var square = Compile((Expr<decimal> number) => Select(number * number));

        await AssertValue(Square, Value(Large) * Large);
        await AssertValue(Square / 2, Value(Large) * Large / 2m);
        await AssertValue(Square, Floor(Value(Large)) * Ceiling(Value(Large)));
        await AssertValue(Square / 2, Floor(Value(Large)) * Ceiling(Value(Large)) / 2m);
        await AssertValue(long.MaxValue + 1m, Value<decimal>(long.MaxValue) + 1m);
        await AssertRows(Select(values.Column * values.Column).From(values), Square);
        await AssertRows(Select(Book.Id * Value(9e18m)).From(Book).Where(Book.Id == 2), 18e18m);
        await AssertRows(square.With(Large), Square);
        await AssertValue("20", Cast<string>(Value(10m) * 2m));
    }

    [Fact]
    public async Task A_correlated_query_looks_up_a_window_of_any_type()
    {
        var titles = Select(Book.Title).From(Book).Where(Book.Pages == 300);
        var prices = Select(Book.Price).From(Book).Where(Book.Pages == 60);
        Expr<bool?> OfFirstBook(Condition test) => Scalar(Select(test.IsTrue().OrNull()).From(Book).Where(IsOwn).Limit(1));

        await AssertForAuthors(OfFirstBook(Min(Book.Title).Over().In(titles)), true, false, null);
        await AssertForAuthors(OfFirstBook(Min(Book.Price).Over().In(prices)), false, true, null);
        AssertInvalid(
            "no window before In of a correlated query",
            Select(OfFirstBook(Min(Book.Title).Over().In(titles.Where(Book.Id > Author.Id)))).From(Author));
    }

    [Fact]
    public async Task A_correlated_rollup_has_its_computed_keys_everywhere()
    {
        var hundreds = (Book.Pages / 100).OrNull();
        var counts = Select(Count()).From(Book).Where(IsOwn).GroupByRollup(Book.Pages, hundreds);
        var labels = Select(Coalesce(hundreds + 10, -1)).From(Book).Where(IsOwn).GroupByRollup(hundreds);

        await AssertForAuthors(Scalar(counts.Having(hundreds == 1)), 2, null, null);
        await AssertForAuthors(Scalar(counts.Having(hundreds.IsNull() && Book.Pages.IsNull())), 3, 2, null);
        await AssertForAuthors(Value(15).In(labels).IsTrue(), false, true, false);
        await AssertForAuthors(Value(-1).In(labels).IsTrue(), true, true, false);
        await AssertForAuthors(Scalar(labels.OrderBy(hundreds.Desc()).Limit(1)), 13, 15, null);
    }

    [Fact]
    public async Task Exists_skips_the_distinct_rows_of_a_correlated_query()
    {
        var sizes = Select(Count()).From(Book).Where(IsOwn).GroupBy(Book.Pages).Distinct();
        var editors = Select(Scalar(Select(Editor.Name).From(Editor).Where(Editor.Id == Book.EditorId))).From(Book).Where(IsOwn).Distinct();

        await AssertForAuthors(Exists(sizes.Offset(0)).IsTrue(), true, true, false);
        await AssertForAuthors(Exists(sizes.Offset(1)).IsTrue(), true, false, false);
        await AssertForAuthors(Exists(sizes.Offset(1).Limit(0)).IsTrue(), false, false, false);
        await AssertForAuthors(Exists(editors.Offset(1)).IsTrue(), true, false, false);
        await AssertForAuthors(Exists(editors.Offset(2)).IsTrue(), false, false, false);
    }

    [Fact]
    public async Task A_correlated_query_has_distinct_groups_of_a_long_text()
    {
        const string Long = "The Republic of Somewhere";
        await Update(Author).Set(Author.Country, Long).Where(Author.Id == 1).ExecuteAsync(Db);

        await AssertForAuthors(Scalar(Select(Author.Country).From(Book).GroupBy(Book.Title).Distinct()), Long, null, "IE");
    }

    [Fact]
    public async Task The_one_distinct_row_of_a_rollup_is_skipped()
    {
        var ones = Select(Value(1)).From(Book).GroupByRollup(Book.Id).Distinct().OrderBy(Value(1));

        await AssertRows(ones.Offset(0), 1);
        await AssertRows(ones.Offset(1));
    }

    [Fact]
    public async Task Groups_look_up_a_row_of_outer_columns_in_a_correlated_rollup()
    {
        var pairs = Select(Coalesce(Book.Id.OrNull(), 3L), Value(3L)).From(Book).Where(Book.Id < Author.Id).GroupByRollup(Book.Id);
        var editors = Select(Count()).From(Editor).Having(Count() > 9 || Row(Author.Id, Author.Id).In(pairs));

        await AssertForAuthors(Exists(editors).IsTrue(), false, false, true);
    }

    [Fact]
    public async Task A_window_is_looked_up_in_distinct_rows_that_are_sorted_by_an_outer_column()
    {
        var sum = Editor.Id + Author.Id;
        var place = RowNumber().Over(OrderBy(Author.Id.Desc()));

        await AssertForAuthors(place.In(Select(sum).From(Editor).Distinct().OrderBy(sum)).IsTrue(), true, false, false);
    }

    [Fact]
    public async Task A_date_is_not_known_to_differ_from_the_null_of_a_group()
    {
        var other = Book.As("other");
        var next = Select(Min(other.Published)).From(other).Where(other.Id == Book.Id + 1);
        var latest = Select(Max(other.Published)).From(other).GroupBy(other.AuthorId);

        await AssertBooks(Book.Published.NotIn(next));
        await AssertBooks(Book.Published.In(latest) || Book.Id == 5, 3, 5);
        await AssertBooks(Book.Published.In(latest) && Book.Id > 0, 3);
        Assert.Equal(0, (await DeleteFrom(Book).Where(Book.Published.NotIn(next)).ExecuteAsync(Db)).RowsAffected);
        Assert.Contains(
            "(`book`.`published` IN (",
            Select(Book.Id).From(Book).Where(Book.Published.In(latest) && Book.Id > 0).ToSql(Db).Text,
            StringComparison.Ordinal);
    }

    private Task AssertForAuthors<T>(Expr<T> value, params T[] expected) =>
        AssertRows(Select(value).From(Author).OrderBy(Author.Id), expected);

    private Task AssertInUnion(decimal expected, Expr<decimal> value) =>
        AssertRows(Select(value).From(Book).Union(Select(Value(expected))), expected);
}
