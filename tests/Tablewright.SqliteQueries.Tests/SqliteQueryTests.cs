namespace QuerySuite;

/// <summary>What follows from the way SQLite stores values, and the plans that it makes.</summary>
public sealed class SqliteQueryTests : LibraryTest
{
    private static readonly SelectQuery<long> Ids = Select(Parcel.Id).From(Parcel);

    [Theory]
    [InlineData("00713", false)]
    [InlineData("1.50", false)]
    [InlineData("1e3", false)]
    [InlineData(" 7", false)]
    [InlineData("12345678901234567890", false)]
    [InlineData("713", true)]
    [InlineData("-1.5", true)]
    [InlineData("0071 3", true)]
    [InlineData("e", true)]
    public async Task Text_in_a_column_of_numeric_affinity_is_kept_or_refused(string text, bool isKept)
    {
        Task<ParcelRecord> InsertAsync() => Db.InsertAsync(Parcel, new() { Postcode = text });
        var computed = InsertInto(Parcel).Set(Parcel.Postcode, Value(text) + "").Returning(Parcel.Postcode);
        if (isKept)
        {
            await AssertRows(computed, text);
            Assert.Equal(text, (await InsertAsync()).Postcode);
        }
        else
        {
            await AssertFails(computed);
            Assert.Contains("Declare the column TEXT", (await Assert.ThrowsAsync<ValueException>(InsertAsync)).Message);
        }
    }

    [Theory]
    [InlineData("7")]
    [InlineData("-1.5")]
    public async Task Text_that_is_stored_as_a_number_is_text_in_an_expression(string text)
    {
        await Db.InsertAsync(Parcel, new() { Postcode = text, Label = text });
        await Db.InsertAsync(Parcel, new() { Postcode = text, Label = text + "e0" });
        var either = Case(Parcel.Id == 1, Parcel.Postcode).Else(text);

        await AssertRows(Ids.Where(either == text && either.In(text) && Coalesce(Parcel.Postcode, "") == text).OrderBy(Parcel.Id), 1, 2);
        await AssertRows(Select(either).From(Parcel).Distinct(), text);
        await AssertRows(Ids.Where(Parcel.Postcode == Parcel.Label), 1);
        await AssertRows(Ids.Where(either == Trim(Parcel.Label)), 1);
        await AssertRows(Select(Parcel.Postcode).From(Parcel).Except(Select(Parcel.Label).From(Parcel)));
    }

    [Theory]
    [InlineData("lower")]
    [InlineData("upper")]
    [InlineData("plain")]
    [InlineData("bytes")]
    public async Task A_guid_is_found_and_paged_in_each_form_that_is_read(string form)
    {
        Guid[] guids = [.. "1abc".Select(digit => Guid.Parse($"{digit}a0b0c0d-1111-4222-8333-44445555666f"))];
        foreach (var (index, guid) in guids.Index())
        {
            object stored = form switch
            {
                "lower" => guid.ToString(),
                "upper" => guid.ToString().ToUpperInvariant(),
                "plain" => guid.ToString("N"),
                _ => guid.ToByteArray(bigEndian: true),
            };
            await Statement($"INSERT INTO parcel (id, token) VALUES ({index}, {stored})").ExecuteAsync(Db);
        }

        var wanted = Values("wanted", guids[1]);
        await AssertRows(Ids.Where(Parcel.Token == guids[1]), 1);
        await AssertRows(Ids.Join(wanted).On(wanted.Column == Parcel.Token), 1);
        await AssertRows(Ids.Where(Parcel.Token.In(guids[..3]) && Parcel.Token != guids[0] && Parcel.Token.IsDistinctFrom(guids[1])), 2);
        await AssertRows(Ids.Where(Parcel.Token.In(SelectFrom(wanted)) && Parcel.Token == Scalar(SelectFrom(wanted))), 1);
        await AssertRows(Ids.Where(Parcel.Token == Case(Parcel.Id < 2, guids[1]).Else(guids[3])).OrderBy(Parcel.Id), 1, 3);
        Assert.Contains("SEARCH parcel", await PlanOf(Ids.Where(Parcel.Token.In(SelectFrom(wanted)))));
        Assert.Contains("SEARCH parcel", await PlanOf(Ids.Where(Parcel.Token == guids[1])));
        Assert.Contains("SEARCH parcel", await PlanOf(Ids.Where(Parcel.Token.In(guids))));
        await AssertPages(Select(Parcel.Token, Parcel.Id).From(Parcel).OrderBy(Parcel.Token, Parcel.Id));
        await DeleteFrom(Parcel).Where(Parcel.Token == guids[1]).ExecuteAsync(Db);
        await AssertRows(Ids.OrderBy(Parcel.Token).After(guids[1]), 2, 3);
    }

    [Fact]
    public async Task Searching_text_sees_past_a_nul()
    {
        await Db.InsertAsync(Parcel, new() { Label = "cat.png\0.txt" });
        await AssertRows(Ids.Where(Parcel.Label.EndsWith(".png") || Parcel.Label.StartsWith("CAT")));
        await AssertRows(Ids.Where(Parcel.Label.EndsWith("g\0.txt") && Parcel.Label.StartsWith("cat.png\0")), 1);
        await AssertRows(Ids.Where(Parcel.Label.In("cat.png\0.txt")), 1);
    }

    [Fact]
    public async Task Starts_and_pages_seek_in_the_index()
    {
        Assert.DoesNotContain("SCAN parcel", await PlanOf(Ids.Where(Parcel.Label.StartsWith("cat"))));
        Assert.DoesNotContain("SCAN parcel", await PlanOf(Ids.OrderBy(Parcel.Due.Desc(), Parcel.Id.Desc()).After(5, 5L).Limit(9)));
        Assert.DoesNotContain("SCAN parcel", await PlanOf(Ids.OrderBy(Parcel.Due, Parcel.Id.Desc()).After(5, 5L).Limit(9)));
    }

    [Fact]
    public async Task Expressions_and_ties_are_looked_up_in_their_indexes()
    {
        await Statement($"CREATE INDEX by_due ON parcel (coalesce(due, 0))").ExecuteAsync(Db);
        await Statement($"CREATE INDEX by_pages ON book (coalesce(pages, 0))").ExecuteAsync(Db);
        await Statement($"CREATE INDEX by_postcode ON parcel (postcode)").ExecuteAsync(Db);
        await Statement($"CREATE INDEX by_lower ON parcel (lower(postcode))").ExecuteAsync(Db);
        await Statement($"CREATE INDEX by_title ON book (pages, title DESC)").ExecuteAsync(Db);
        var titles = Select(Book.Title).From(Book);

        Assert.Contains("INDEX by_due (", await PlanOf(Ids.Where(Coalesce(Parcel.Due, 0) == 5)));
        Assert.Contains("INDEX by_pages (", await PlanOf(titles.Where(Coalesce(Book.Pages.OrNull(), 0) == 5)));
        Assert.Contains("INDEX by_lower (", await PlanOf(Ids.Where(Lower(Parcel.Postcode) == "a")));
        Assert.Contains("INDEX by_postcode (", await PlanOf(Ids.Join(Book).On(Parcel.Postcode == Book.Title).Where(Book.Id == 1)));
        Assert.Contains("(pages=? AND title<?)", await PlanOf(titles.OrderBy(Book.Pages, Book.Title.Desc()).After(120, "Caves").Limit(9)));
    }

    [Fact]
    public async Task An_empty_text_is_joined_over_a_window() => await AssertValue("", StringAgg(Value(""), ",").Over());

    [AllowUnsafeSql]
    private async Task<string> PlanOf<T>(Query<T> query)
    {
        var text = System.Text.RegularExpressions.Regex.Replace(query.ToSql(Db).Text, @"\$\d+", "json_quote(0)");
        var steps = Statement(Row(Value(0L), Value(0L), Value(0L), Value("")), $"EXPLAIN QUERY PLAN {UnsafeRaw(text)}");
        return string.Join('\n', (await steps.ToListAsync(Db)).Select(step => step.Item4));
    }
}
