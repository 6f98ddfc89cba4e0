namespace QuerySuite;

/// <summary>Queries that MariaDB gets wrong in their plain form.</summary>
public sealed class MySqlFormTests : LibraryTest
{
    private const decimal Large = 10_000_000_000m;
    private const decimal Square = Large * Large;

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

    private Task AssertInUnion(decimal expected, Expr<decimal> value) =>
        AssertRows(Select(value).From(Book).Union(Select(Value(expected))), expected);
}
