namespace QuerySuite;

/// <summary>Operations on converted columns are right in the application's unit, or refused.</summary>
public sealed class ConverterTests : LibraryTest
{
    private static readonly DateTimeOffset Noon = new(2024, 2, 28, 12, 0, 0, TimeSpan.Zero);

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await InsertInto(Wallet).Values(
            new() { Id = 1, Funds = 10m, Fee = 0.125m, Price = 10m, Born = 1980, Debt = 5, Secret = "abc", Seen = Noon, Owner = new(7) },
            new() { Id = 2, Funds = 0.29m, Price = 3m, Active = false, Born = 2001, Debt = 9, Owner = new(8) }).ExecuteAsync(Db);
    }

    [Fact]
    public async Task Arithmetic_is_in_the_unit_of_the_values()
    {
        var funds = Wallet.Funds;
        await AssertRows(
            First(Row(funds + 5m, 5m - funds, funds * 1.5m, funds / 4, funds * funds, funds + Wallet.Price, funds + Wallet.Id, -funds)),
            (15m, -5m, 15m, 2.5m, 100m, 20m, 11m, -10m));
        await AssertRows(
            First(Row(funds + 0.005m, funds + Wallet.Fee, Wallet.Born + 1, Wallet.Born - Wallet.Born, Abs(Wallet.Debt), Cast<int>(funds))),
            (10.005m, 10.125m, 1981, 0, 5, 10));
        await AssertRows(
            Select(Sum(funds), Avg(funds), Max(funds), Sum(Wallet.Born), Min(Wallet.Debt), Sum(Round(funds))).From(Wallet),
            (10.29m, 5.145m, 10m, 3981, 5, 10m));
    }

    [Fact]
    public async Task A_computed_value_is_stored_as_the_converter_would_store_it()
    {
        var stored = Update(Wallet).Set(Wallet.Funds, (Wallet.Funds * 1.5m) + Wallet.Price).Set(Wallet.Fee, Wallet.Funds / 4)
            .Set(Wallet.Born, Wallet.Id + 1999).Set(Wallet.Price, Wallet.Funds).Set(Wallet.Active, (!Wallet.Active).IsTrue())
            .Where(Wallet.Id == 2).Returning(Wallet.Funds, Wallet.Fee, Wallet.Born, Wallet.Price, Wallet.Active);
        await AssertRows(stored, (3.43m, 0.072m, 2001, 0.29m, true));

        var add = Compile((Expr<decimal> amount) =>
            Update(Wallet).Set(Wallet.Funds, Wallet.Funds + amount).Where(Wallet.Id == 1).Returning(Wallet.Funds));
        await AssertRows(add.With(0.29m), 10.29m);
        await AssertRows(add.With(-20m), -9.71m);
    }

    [Fact]
    public Task A_null_in_another_branch_leaves_a_number_exact()
    {
        var amount = Case(Wallet.Id > 5, Wallet.Price + Value<decimal?>(null)).Else(Wallet.Funds.OrNull());
        return AssertRows(Update(Wallet).Set(Wallet.Funds, Coalesce(amount, 0m)).Where(Wallet.Id == 2).Returning(Wallet.Funds), 0.29m);
    }

    [Fact]
    public async Task A_computed_bound_may_lie_between_steps_beyond_them_or_be_null()
    {
        await AssertWallets(Wallet.Funds > Value(0.57m) / 2m && Wallet.Funds < Value(0.59m) / 2m, 2);
        await AssertWallets(Wallet.Funds == Value(0.58m) / 2m && !(Wallet.Funds == Value(0.581m) / 2m), 2);
        await AssertWallets(Wallet.Funds.Between(Value(-1e10m) * 9_000_000_000.5m, Value(1e10m) * 9_000_000_000.5m), 1, 2);
        await AssertWallets(!(Wallet.Funds == NullIf(Value(1m), 1m) * 2m));
        await AssertWallets(Wallet.Seen >= DateAdd(DatePart.Day, 1, Value(Noon.AddDays(-1))) && Wallet.Seen < Now(), 1);
        await AssertWallets(Wallet.Seen < Greatest(Now(), DateTimeOffset.MaxValue), 1);
    }

    [Fact]
    public async Task Comparisons_and_sorting_follow_the_values()
    {
        await AssertWallets(Wallet.Funds == Wallet.Price, 1);
        await AssertWallets(Wallet.Funds < Wallet.Id, 2);
        await AssertWallets(Wallet.Funds > Value(5) && Value(0.125m) == Wallet.Fee, 1);
        await AssertWallets(Wallet.Funds >= 0.295m, 1);
        await AssertWallets(Wallet.Funds < 0.295m && Wallet.Funds.Between(0.281m, 9.999m), 2);
        await AssertWallets(Row(Wallet.Funds, Wallet.Id) >= (0.295m, 0), 1);
        await AssertWallets(Wallet.Debt > 6, 2);
        await AssertWallets(Wallet.Funds.In(Select(Book.Price).From(Book)), 1);
        await AssertRows(
            Select(Wallet.Funds > 1m, Count()).From(Wallet).GroupBy((Wallet.Funds > 1m).IsTrue()).OrderBy((Wallet.Funds > 1m).IsTrue()),
            (false, 1),
            (true, 1));
        var near = OrderBy(Wallet.Funds).Range(FrameBound.Preceding(10), FrameBound.CurrentRow);
        await AssertRows(Select(Count().Over(near)).From(Wallet).OrderBy(Wallet.Id), 2, 1);
        await AssertPages(Select(Wallet.Debt, Wallet.Id).From(Wallet).OrderBy(Wallet.Debt, Wallet.Id));
        await AssertRows(Select(Wallet.Debt).From(Wallet).Distinct().OrderBy(Wallet.Debt), 5, 9);
    }

    [Fact]
    public async Task A_value_that_cannot_be_stored_is_not_rounded_to_be_compared()
    {
        await AssertWallets(Wallet.Funds == 10.001m || Value(0.291m) == Wallet.Funds || Wallet.Funds.In(10.001m, 0.295m));
        await AssertWallets(Wallet.Funds != 10.001m && Wallet.Funds.IsDistinctFrom(0.291m), 1, 2);
        await AssertWallets(Wallet.Funds.In(SelectFrom(Values("sums", 10.001m, 0.29m))), 2);
        await AssertWallets(Wallet.Funds >= Case(Wallet.Id > 0, 0.291m).Else(0m), 1);
        await AssertWallets(Wallet.Funds < 1e20m && Wallet.Funds.Between(-1e20m, 1e20m), 1, 2);
        await AssertWallets(Wallet.Seen >= Noon.AddMilliseconds(1) || Wallet.Seen < Noon);
        await AssertWallets(Wallet.Seen < Noon.AddMilliseconds(1) && Wallet.Seen > Noon.AddMilliseconds(-1), 1);

        var having = Compile((Expr<decimal> sum) => Select(Wallet.Id).From(Wallet).Where(Wallet.Funds == sum));
        var lacking = Compile((Expr<decimal> sum) => Select(Wallet.Id).From(Wallet).Where(sum != Wallet.Funds).OrderBy(Wallet.Id));
        await AssertRows(having.With(10m), 1);
        await AssertRows(having.With(10.001m));
        await AssertRows(lacking.With(10m), 2);
        await AssertRows(lacking.With(10.001m), 1, 2);
        var error = await Assert.ThrowsAsync<InvalidQueryException>(() => having.With(1e20m).ToListAsync(Db));
        Assert.Contains("cannot store one of that size", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_value_that_is_only_a_result_stays_what_it_is()
    {
        await AssertRows(
            First(Row(Case(Wallet.Id > 1, Wallet.Funds).Else(0.125m), Greatest(Wallet.Funds, 10.005m))), (0.125m, 10.005m));
        await AssertRows(Select(Wallet.Funds).From(Wallet).Union(Select(Value(0.125m))).OrderBy(Wallet.Funds), 0.125m, 0.29m, 10m);
        var feeOr = Compile((Expr<decimal> usual) => Select(Coalesce(Wallet.Fee, usual)).From(Wallet).OrderBy(Wallet.Id));
        await AssertRows(feeOr.With(0.0001m), 0.125m, 0.0001m);

        var lowered = Author.Country.Convert<string?, string?>(text => text, text => text?.ToLowerInvariant());
        await AssertRows(Select(Coalesce(lowered, "NONE")).From(Author).OrderBy(Author.Id), "NZ", "NONE", "IE");
    }

    [Fact]
    public void A_converter_that_changes_only_some_values_is_not_taken_for_none()
    {
        static DateTime InSummer(DateTime time, int hours) => time.Month is >= 4 and <= 10 ? time.AddHours(hours) : time;
        var local = Sample.Clock.Convert<DateTime?, DateTime?>(time => InSummer(time!.Value, 1), time => InSummer(time!.Value, -1));
        var escaped = Book.Title.Convert(text => System.Net.WebUtility.HtmlDecode(text), text => System.Net.WebUtility.HtmlEncode(text));
        AssertInvalid("a converter that SQL cannot follow", () => Extract(DatePart.Hour, local));
        AssertInvalid("a converter that SQL cannot follow", () => Length(escaped));
    }

    [Fact]
    public async Task A_converted_flag_is_a_condition()
    {
        await AssertWallets(Wallet.Active, 1);
        await AssertWallets(!Wallet.Active, 2);
        await AssertWallets(Wallet.Active == (Wallet.Id > 5).IsTrue(), 2);
        await AssertRows(Select(Wallet.Active || Wallet.Active).From(Wallet).OrderBy(Wallet.Id), true, false);
        await AssertRows(Select(Min(Wallet.Active), Max(Wallet.Active), Count().Filter(Wallet.Active)).From(Wallet), (false, true, 1));
        Assert.Equal(1, (await DeleteFrom(Wallet).Where(!Wallet.Active).ExecuteAsync(Db)).RowsAffected);
    }

    [Fact]
    public async Task What_is_made_of_values_takes_the_type_that_it_meets()
    {
        var changes = Values("changes", (1, 4.5m, "xyz"), (2, 0.29m, "new"));
        var (id, amount, secret) = changes.Columns;
        await AssertRows(Select(id, amount).From(changes).Join(Wallet).On(Wallet.Funds == amount), (2, 0.29m));
        await Update(Wallet).Set(Wallet.Funds, amount).Set(Wallet.Secret, secret).From(changes).Where(Wallet.Id == id).ExecuteAsync(Db);
        await AssertRows(First(Row(Wallet.Funds, Wallet.Secret)), (4.5m, "xyz"));

        var choice = Case(Wallet.Id == 1, "one").Else(Coalesce(Scalar(Select(Value("two"))), "none"));
        await Update(Wallet).Set(Wallet.Secret, choice).Set(Wallet.Funds, Case(Wallet.Id == 1, 4m).Else(6m)).AllRows().ExecuteAsync(Db);
        await InsertInto(Wallet).Columns(Wallet.Id, Wallet.Funds, Wallet.Secret)
            .From(Select(Value(3), Value(1.5m), Value<string?>("ab")).Union(Select(Value(4), Value(2m), Value<string?>(null))))
            .ExecuteAsync(Db);
        await AssertRows(
            Select(Wallet.Funds, Wallet.Secret).From(Wallet).OrderBy(Wallet.Id), (4m, "one"), (6m, "two"), (1.5m, "ab"), (2m, null));
        await AssertWallets(Wallet.Secret.In(SelectFrom(Values("wanted", "ab", "one"))), 1, 3);
        await AssertRows(
            InsertInto(Wallet).Columns(Wallet.Id, Wallet.Funds, Wallet.Active)
                .From(Select(Book.Pages, Book.Price, Book.InPrint).From(Book).Distinct().OrderBy(Book.InPrint, Book.Price).Limit(1))
                .Returning(Wallet.Funds, Wallet.Active),
            (10m, false));
        await AssertWallets(Value("two").IsDistinctFrom(Wallet.Secret), 1, 3, 4, 120);
    }

    [Fact]
    public async Task The_sides_of_a_union_and_of_a_recursion_get_one_type()
    {
        var (funds, one) = (Select(Wallet.Funds).From(Wallet), Value(1m));
        await AssertRowsEveryWay(Select(one).Union(funds).Where(one > 0.5m).OrderBy(one), 1m, 10m);
        await AssertRowsEveryWay(funds.Union(Select(Wallet.Price).From(Wallet)).OrderBy(Wallet.Funds), 0.29m, 3m, 10m);
        await AssertRows(
            funds.Union(Select(Wallet.Price / 8m).From(Wallet)).Where(Wallet.Funds <= 0.375m && Wallet.Funds > 0.371m), 0.375m);

        var totals = Select(Value(0), Value(1m), Value<string?>("start")).AsRecursiveCte("totals", before =>
            Select(Wallet.Id, before.Columns.Item2 + Wallet.Funds, Wallet.Secret).From(Wallet).Join(before)
                .On(Wallet.Id == before.Columns.Item1 + 1));
        await AssertRows(SelectFrom(totals).OrderBy(totals.Columns.Item1), (0, 1m, "start"), (1, 11m, "abc"), (2, 11.29m, null));
    }

    [Fact]
    public async Task A_type_of_the_application_needs_no_column_beside_it()
    {
        var owners = Values("owners", new OwnerId(8), new OwnerId(9));
        await AssertValue(new OwnerId(3), Value(new OwnerId(3)));
        await AssertRows(Select(owners.Column, Wallet.Id).From(owners).Join(Wallet).On(Wallet.Owner == owners.Column), (new(8), 2));
        await AssertRows(Statement<int>($"SELECT id FROM wallet WHERE owner = {new OwnerId(7)}"), 1);
    }

    [Fact]
    public async Task Times_in_seconds_are_times()
    {
        await AssertRows(First(Row(Extract(DatePart.Hour, Wallet.Seen), DateOf(Wallet.Seen))), (12, new DateOnly(2024, 2, 28)));
        await AssertWallets(Wallet.Seen < Now(), 1);
        var reading = Book.Pages.Convert(minutes => TimeSpan.FromMinutes(minutes), span => (int)span.TotalMinutes);
        await AssertRows(First(Cast<long?>(Wallet.Seen)), Noon.ToUnixTimeSeconds());
        await AssertRows(Select(Cast<long>(reading)).From(Book).Where(Book.Id == 1), 300);
        await AssertRows(
            Update(Wallet).Set(Wallet.Seen, DateAdd(DatePart.Day, 2, Wallet.Seen)).Where(Wallet.Id == 1).Returning(Wallet.Seen),
            Noon.AddDays(2));
    }

    [Fact]
    public async Task Convert_gives_an_expression_a_unit_too()
    {
        var percent = Book.Rating.Convert<decimal?, int?>(stars => stars * 20m, share => (int?)(share / 20));
        await AssertRows(
            Select(Coalesce(percent, 40m), percent + 1m).From(Book).Where(Book.Id < 3).OrderBy(Book.Id), (100m, 101m), (40m, null));
    }

    [Fact]
    public void What_SQL_cannot_follow_is_refused()
    {
        const string Message = "'wallet.secret' is a String through a converter that SQL cannot follow";
        AssertInvalid(Message, () => Wallet.Secret.StartsWith("a"));
        AssertInvalid(Message, () => Wallet.Secret + "!");
        AssertInvalid(Message, () => Wallet.Secret == Book.Title);
        AssertInvalid(Message, () => Update(Wallet).Set(Wallet.Secret, Upper(Book.Title)));
        AssertInvalid("no usual SQL type for List<Int32>", Select(Value(new List<int?>())));
    }

    private static SelectQuery<T> First<T>(Selectable<T> item) => Select(item).From(Wallet).Where(Wallet.Id == 1);

    private Task AssertWallets(Condition condition, params int[] ids) =>
        AssertRows(Select(Wallet.Id).From(Wallet).Where(condition).OrderBy(Wallet.Id), ids);
}
