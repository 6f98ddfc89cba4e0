using static Tablewright.PostgresSql;

namespace QuerySuite;

/// <summary>The types that only PostgreSQL has, where they meet values, and the indexes that queries must still use.</summary>
public sealed class PostgresTypeTests : LibraryTest
{
    private static readonly SelectQuery<int> Ids = Select(Member.Id).From(Member).OrderBy(Member.Id);

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await InsertInto(Member).Values(
            new() { Id = 1, Email = "Ann@example.com", Dues = 3.5m, Code = "a", Rank = 1.5m, Urgency = Urgency.High },
            new() { Id = 2, Dues = 1m, Code = "b", Rank = 2m }).ExecuteAsync(Db);
    }

    [Fact]
    public async Task A_full_join_by_money_can_have_other_conditions()
    {
        var other = Member.As("other");
        var pairs = Select(Count()).From(Member).FullJoin(other);

        await AssertRows(pairs.On(other.Dues == Member.Dues), 2);
        await AssertRows(pairs.On(other.Dues == Member.Dues && Member.Id > 1), 3);
    }

    [Fact]
    public async Task Money_is_a_decimal()
    {
        await AssertRows(
            Select(Member.Dues + 1m, -Member.Dues, Member.Dues * Member.Rank).From(Member).Where(Member.Id == 1),
            (4.5m, -3.5m, 5.25m));
        await AssertRows(
            Select(Sum(Member.Dues), Avg(Member.Dues), Max(Coalesce(Member.Rank, Member.Dues))).From(Member), (4.5m, 2.25m, 2m));
        await AssertRows(Ids.Where(Member.Dues > Member.Rank && Member.Dues > Value(3)), 1);
        await AssertRows(Ids.Where(Member.Dues == 3.501m || Member.Dues >= 3.504m || Member.Dues <= 0.999m));
        await AssertRows(Select(Least(Member.Dues, 0.125m)).From(Member).Where(Member.Id == 1), 0.125m);
        await AssertRows(Update(Member).Set(Member.Dues, Member.Dues / 4).Where(Member.Id == 2).Returning(Member.Dues), 0.25m);
    }

    [Fact]
    public async Task Values_become_citext_jsonb_and_enums()
    {
        var wanted = Values("wanted", ("ANN@example.com", Urgency.High, """{"a":1}"""));
        var (email, urgency, doc) = wanted.Columns;
        await AssertRows(Ids.Join(wanted).On(Member.Email == email && Member.Urgency == urgency), 1);
        await AssertRows(Ids.Where(Member.Email == Trim(Value(" ANN@example.com"))), 1);
        var listed = Unnest(Value<string[]>(["ANN@example.com"]), "listed");
        await AssertRows(Ids.Join(listed).On(Member.Email == listed.Item), 1);

        await Db.InsertAsync(Note, new() { Id = 1, Body = "[]", Urgency = Urgency.Low, Tags = ["x"], Doc = "{}", Span = new(1, 2) });
        await AssertRows(Update(Note).Set(Note.Doc, doc).From(wanted).AllRows().Returning(Note.Doc), """{"a": 1}""");
        await AssertRows(Update(Note).Set(Note.Doc, Case(Note.Id > 1, "1").Else("2")).AllRows().Returning(Note.Doc), "2");
        await AssertRows(Update(Note).Set(Note.Doc, Note.Body).AllRows().Returning(Note.Doc), "[]");
        await AssertRows(Select(Note.Id).From(Note).Where(Note.Tags.In([["y"], ["x"]]) && !Value("[ ]").IsDistinctFrom(Note.Doc)), 1);
    }

#pragma warning disable TW3005 // What the keys determine is settled at run time.
    [Fact]
    public async Task A_unique_key_without_nulls_determines_a_row_whose_types_cannot_be_grouped()
    {
        await InsertInto(Badge).Values(new() { Id = 1, Code = "a", Looks = "[1]" }, new() { Id = 2 }, new() { Id = 3 }).ExecuteAsync(Db);
        var looks = Select(Badge.Looks, Count()).From(Badge);
        await AssertRows(looks.Where(Badge.Code.IsNotNull()).GroupBy(Badge.Code), ("[1]", 1));
        AssertInvalid("'badge.looks' has no one value", looks.GroupBy(Badge.Code));

        // Texts that differ in case are one group of a citext.
        AssertInvalid(
            "'stock.count' has no one value",
            Select(Stock.Count).From(Member).Join(Stock).On(Member.Email == Stock.Code).GroupBy(Member.Email));
    }
#pragma warning restore TW3005

    [Fact]
    public async Task An_enum_needs_no_column()
    {
        await AssertRows(Statement<int>($"SELECT id FROM member WHERE urgency = {Urgency.High}"), 1);
        await AssertValue((Urgency.Critical, Urgency.Low), Row(Fragment<Urgency>($"'critical'::urgency"), Cast<Urgency>(Value("low"))));
    }

    [Fact]
    public async Task An_array_keeps_its_nulls()
    {
        var (urgencies, emails) = await Select(ArrayAgg(Member.Urgency).OrderBy(Member.Id), ArrayAgg(Member.Email).OrderBy(Member.Id))
            .From(Member).SingleAsync(Db);
        Assert.Equal([Urgency.High, null], urgencies!);
        Assert.Equal(["Ann@example.com", null], emails!.AsEnumerable());
        Assert.Null(await Select(ArrayAgg(Member.Rank)).From(Member).Where(Member.Id > 2).SingleAsync(Db));
    }

    [Fact]
    public Task A_recursion_outgrows_the_lengths_of_its_first_row()
    {
        var chain = Select(Member.Id, Member.Code, Member.Rank).From(Member).Where(Member.Id == 1).AsRecursiveCte("chain", before =>
        {
            var (id, code, rank) = before.Columns;
            return Select(Member.Id, code + "/0123456789", rank * 1000.01m).From(Member).Join(before).On(Member.Id == id + 1);
        });
        return AssertRows(SelectFrom(chain).Where(chain.Columns.Item1 == 2), (2, "a/0123456789", 1500.015m));
    }

    [Fact]
    public Task A_page_of_DistinctOn_starts_with_the_next_group() =>
        AssertPages(Select(Book.Pages, Book.Id).From(Book).DistinctOn(Book.Pages).OrderBy(Book.Pages, Book.Id));

    [Fact]
    public async Task Enums_and_pages_use_their_indexes_when_prepared_too()
    {
        await Statement($"INSERT INTO member (id, urgency, due) SELECT i, 'low', i / 2 FROM generate_series(3, 20000) AS i")
            .ExecuteAsync(Db);
        await Statement($"ANALYZE member").ExecuteAsync(Db);
        var byDue = Select(Member.Id).From(Member).Limit(5);
        SelectQuery<int>[] queries =
        [
            Ids.Where(Member.Urgency == Urgency.Critical),
            Ids.Where(Member.Urgency.In(Urgency.Critical)),
            byDue.OrderBy(Member.Due, Member.Id).After(9000, 18000),
            byDue.OrderBy(Member.Due, Member.Id.Desc()).After(9000, 18000),
        ];

        var meter = Statement<long>($"SELECT idx_tup_fetch + seq_tup_read FROM pg_stat_xact_user_tables WHERE relname = 'member'");
        await Db.TransactAsync(async tx =>
        {
            foreach (var query in queries.SelectMany(query => Enumerable.Repeat(query, 12)))
            {
                var before = await meter.SingleAsync(tx);
                await query.ToListAsync(tx);
                Assert.InRange(await meter.SingleAsync(tx) - before, 0, 100);
            }
        });
    }

    [Fact]
    public async Task Sequences_and_volatile_functions_are_writes()
    {
        var recorder = new WriteRecorder();
        var db = Db.WithOptions(new() { Interceptors = [recorder] });
        await Select(Sequences.Turn.NextValue()).SingleAsync(db);
        await Ids.Where(Member.Id < Routines.NextTurn()).ToListAsync(db);
        await Select(Routines.Twice(2)).SingleAsync(db);

        Assert.Equal([true, true, false], recorder.Writes);
    }

    private sealed class WriteRecorder : IStatementInterceptor
    {
        public List<bool> Writes { get; } = [];

        public Task<T> ExecuteAsync<T>(StatementInfo statement, Func<Task<T>> proceed, CancellationToken cancellationToken)
        {
            Writes.Add(statement.IsWrite);
            return proceed();
        }
    }
}
