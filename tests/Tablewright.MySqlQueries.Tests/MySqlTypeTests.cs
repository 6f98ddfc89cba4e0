namespace QuerySuite;

/// <summary>The types and collations that only MySQL has, where they meet values, and the indexes that queries must still use.</summary>
public sealed class MySqlTypeTests : LibraryTest
{
    private static readonly Guid Token = Guid.Parse("0a0b0c0d-1111-4222-8333-44445555666f");
    private static readonly SelectQuery<int> Ids = Select(Gadget.Id).From(Gadget).OrderBy(Gadget.Id);

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await InsertInto(Gadget).Values(
            new()
            {
                Id = 1,
                Token = Token,
                Loose = "zoe",
                Exact = "1",
                Size = GadgetSize.Large,
                Colours = [GadgetColours.Blue],
                Weight = 0.1f,
            },
            new() { Id = 2, TextToken = Token, Loose = "Zoë ", Size = GadgetSize.Small, Colours = [GadgetColours.Red], Weight = 0.7f },
            new() { Id = 3, Loose = "a😀", Exact = "a😀", Size = GadgetSize.Medium, Colours = [GadgetColours.Red, GadgetColours.Green] },
            new() { Id = 4, Loose = "a\t", Exact = "a\t", Western = "éa" }).ExecuteAsync(Db);
    }

    [Fact]
    public async Task Values_take_the_form_and_the_collation_of_the_column()
    {
        var wanted = Values("wanted", (Token, "ZOE", "1"), (Guid.Empty, "", ""));
        var (token, loose, exact) = wanted.Columns;
        var other = Gadget.As("other");

        await AssertRows(Ids.Join(wanted).On(Gadget.Token == token && Gadget.Loose == loose && Gadget.Exact == exact), 1);
        await AssertRows(Select(token).From(wanted).Join(Gadget).On(Gadget.Token == token || Gadget.TextToken == token), Token, Token);
        await AssertRows(Ids.Where(Gadget.Exact == Cast<string>(Gadget.Id) && Cast<string>(Gadget.Token) == Token.ToString()), 1);
        await AssertRows(
            Select(exact + Gadget.Exact).From(Gadget).Join(wanted).On(Gadget.Exact == Lower(exact) && Gadget.Exact.Like(exact)), "11");
        await AssertRows(Ids.Join(other).On(other.TextToken == Gadget.Token), 1);
        await AssertRows(Update(Gadget).Set(Gadget.Token, Gadget.TextToken).Where(Gadget.Id == 2).Returning(Gadget.Token), Token);
    }

    [Fact]
    public Task A_recursive_path_takes_the_collation_of_its_parts()
    {
        var paths = Select(Value(0), Value<string?>("/")).AsRecursiveCte("paths", before =>
            Select(Gadget.Id, before.Columns.Item2 + Gadget.Exact).From(Gadget).Join(before).On(Gadget.Id == before.Columns.Item1 + 1));
        return AssertRows(SelectFrom(paths).OrderBy(paths.Columns.Item1).Limit(3), (0, "/"), (1, "/1"), (2, null));
    }

    [Fact]
    public async Task Enums_sets_and_floats_are_paged_in_their_order()
    {
        var size = Coalesce(Gadget.Size, GadgetSize.Medium);
        await AssertRows(Select(Gadget.Id).From(Gadget).OrderBy(size, Gadget.Id), 2, 3, 4, 1);
        await AssertPages(Select(size, Gadget.Id).From(Gadget).OrderBy(size, Gadget.Id));
        await AssertPages(Select(Gadget.Size, Gadget.Id).From(Gadget).OrderBy(Gadget.Size, Gadget.Id));
        await AssertPages(Select(Gadget.Size, Gadget.Id).From(Gadget).OrderBy(Gadget.Size.Desc(), Gadget.Id));
        await AssertPages(Select(Gadget.Weight / 3f, Gadget.Id).From(Gadget).OrderBy(Gadget.Weight / 3f, Gadget.Id));
        await AssertRowsEveryWay(Select(Gadget.Id).From(Gadget).OrderBy(Gadget.Size), 4, 2, 3, 1);
        await AssertRows(Select(Gadget.Id).From(Gadget).OrderBy(Gadget.Colours).After([new[] { GadgetColours.Red }]), 3, 1);
    }

    [Fact]
    public async Task Nested_rows_are_distinct_by_the_collation()
    {
        var names = Select(Gadget.Loose).From(Gadget).Where(Gadget.Id <= Author.Id + 1).Distinct().OrderBy(Gadget.Loose.Desc());
        await AssertRows(
            Select(Nested(names), Nested(names.Offset(1).Limit(1))).From(Author).OrderBy(Author.Id)
                .Map((all, second) => (all.Count, second.SingleOrDefault())),
            (1, null),
            (2, "a😀"),
            (3, "a😀"));
    }

    [Fact]
    public async Task Starts_rows_and_pages_seek_in_the_index()
    {
        await Db.BulkInsertAsync(
            Gadget,
            Enumerable.Range(5, 5000).Select(id =>
                new GadgetInsert { Id = id, Loose = $"e{id}", Exact = $"e{id}", Western = $"e{id}", Batch = id % 500 }));
        var ids = Select(Gadget.Id).From(Gadget);
        (SelectQuery<int> Query, int Count)[] cases =
        [
            (ids.Where(Gadget.Loose.StartsWith("a")), 2),
            (ids.Where(Gadget.Exact.StartsWith("a")), 2),
            (ids.Where(Gadget.Loose.StartsWith("e1239")), 1),
            (ids.Where(Gadget.Western.StartsWith("e123")), 11),
            (ids.Where(Row(Gadget.Batch, Gadget.Id) > (499, 2000)), 6),
            (ids.OrderBy(Gadget.Batch, Gadget.Id).After(490, 490).Limit(5), 5),
        ];

        await AssertRows(ids.Where(Gadget.Western.StartsWith("жa") || Gadget.Western.StartsWith("éa")), 4);
        var meter = Statement<long>(
            $"SELECT CAST(sum(variable_value) AS SIGNED) FROM information_schema.session_status WHERE variable_name = 'HANDLER_READ_NEXT'");
        await Db.TransactAsync(async tx =>
        {
            foreach (var (query, count) in cases)
            {
                var before = await meter.SingleAsync(tx);
                Assert.Equal(count, (await query.ToListAsync(tx)).Count);
                Assert.InRange(await meter.SingleAsync(tx) - before, 1, 100);
            }
        });
    }

    [Fact]
    public async Task A_row_that_an_upsert_leaves_alone_meets_no_trigger()
    {
        static ConflictBuilder Upsert(params string[] names) =>
            InsertInto(Badge).Values(names.Select(name => new BadgeInsert { Name = name })).OnConflict(Badge.Folded);
        var revisions = Select(Badge.Name, Badge.Revision).From(Badge).OrderBy(Badge.Name);

        Assert.Equal(2, (await Upsert("a", "A", "b").DoNothing().ExecuteAsync(Db)).RowsAffected);
        Assert.Equal(70, (await Upsert([.. Enumerable.Range(0, 140).Select(n => $"n{n / 2}")]).DoNothing().ExecuteAsync(Db)).RowsAffected);
        await InsertInto(Badge).Values(new BadgeInsert { Id = 1, Name = "a" }).OnConflict(Badge.Folded).DoNothing().ExecuteAsync(Db);
        await Assert.ThrowsAsync<UniqueViolationException>(
            () => InsertInto(Badge).Values(new BadgeInsert { Id = 1, Name = "z" }).OnConflict(Badge.Folded).DoNothing().ExecuteAsync(Db));
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => Upsert("far too long").DoNothing().ExecuteAsync(Db));
        Assert.Equal(1, (await Upsert("A", "B").DoUpdate().Set(Badge.Uses, 9).Where(Badge.Name == "b").ExecuteAsync(Db)).RowsAffected);

        await AssertRows(revisions.Limit(2), ("a", 1), ("b", 2));
        await AssertRows(Upsert("B").DoUpdate().SetDefault(Badge.Uses).Returning(Badge.Name, Badge.Uses), ("b", 2));
    }

    [Fact]
    [AllowUnsafeSql]
    public async Task A_subquery_of_the_written_table_reads_a_copy_on_MySQL()
    {
        await InsertInto(Tally).Values(new() { N = 1 }, new() { N = 2 }).ExecuteAsync(Db);
        var other = Tally.As("other");
        var delete = DeleteFrom(Tally).Where(Exists(SelectFrom(other).Where(other.N < Tally.N)));

        // The text as MySQL reads it.
        var text = delete.ToSql(Db).Text;
        Assert.Contains("/*!80000 (SELECT * FROM */", text);
        Assert.Equal(1, (await Statement($"{UnsafeRaw(text.Replace("/*!80000", "/*!"))}").ExecuteAsync(Db)).RowsAffected);
        Assert.Equal(0, (await delete.ExecuteAsync(Db)).RowsAffected);
    }
}
