using Tablewright.Testing;

namespace QuerySuite;

public sealed class PostgresCheckedSqlTests : LibraryTest
{
    [Fact]
    public async Task Enums_are_read_as_text_and_sort_by_their_labels_order()
    {
        var added = await Queries.AddNote(id: 1, urgency: Urgency.Critical, tags: ["a"]).SingleAsync(Db);
        await Queries.AddNote(2, Urgency.Low, []).SingleAsync(Db);
        await Queries.AddNote(3, Urgency.High, []).SingleAsync(Db);

        Assert.Equal((1, Urgency.Critical, "a"), (added.Id, added.Urgency, added.Tags.Single()));
        await AssertRows(Queries.Urgencies(Enum.GetValues<Urgency>()), Urgency.Low, Urgency.High, Urgency.Critical);
        await AssertRows(Queries.Escalate(Urgency.High), Urgency.High);
        Assert.Equal(
            [Urgency.Critical, Urgency.High, Urgency.High], (await Queries.TakeNotes([]).ToListAsync(Db)).Select(row => row.Urgency));
    }

    [Fact]
    public async Task A_tenants_schema_takes_the_place_of_the_declared_one()
    {
        await Statement($"CREATE SCHEMA tenant CREATE TABLE book (id bigint, title text)").ExecuteAsync(Db);
        await Statement($"INSERT INTO tenant.book VALUES (1, 'Theirs')").ExecuteAsync(Db);

        await AssertRows(Queries.ArchivedTitles(), "Alps");
        Assert.Equal(["Alps", "Theirs"], await Queries.ArchivedTitles().ToListAsync(Db.WithSchema("archive", "tenant")));
        Assert.Equal(["Theirs"], await Queries.ArchivedTitles().ToListAsync(Db.WithSchema("public", "tenant")));
    }

    [Fact]
    public async Task A_tenant_has_its_own_sequences_and_empties_its_own_tables()
    {
        await Statement($"""CREATE SCHEMA "it's\" CREATE TABLE stock (code text) CREATE SEQUENCE turn START 70""").ExecuteAsync(Db);
        await Statement($"""INSERT INTO "it's\".stock VALUES ('theirs')""").ExecuteAsync(Db);
        await Statement($"INSERT INTO stock (code) VALUES ('ours')").ExecuteAsync(Db);
        var tenant = Db.WithSchema("public", @"it's\");

        await Queries.EmptyStock().ExecuteAsync(tenant);
        await Queries.AnalyzeStock().ExecuteAsync(Db.WithSchema("archive", "other"));

        Assert.Equal(70, await Queries.TakeTurn().SingleAsync(tenant));
        Assert.Empty(await Select(Stock.Code).From(Stock).ToListAsync(tenant));
        Assert.Contains("ours", await Select(Stock.Code).From(Stock).ToListAsync(Db));
        AssertInvalid("no other can take its place", () => Queries.AnalyzeStock().ToSql(tenant));
    }

    [Fact]
    public async Task An_array_of_what_may_be_null_keeps_its_nulls()
    {
        await Queries.SetRating(4, id: 1).ExecuteAsync(Db);
        await Queries.SetRating(null, id: 2).ExecuteAsync(Db);

        var row = await Queries.RatingsAndEditors().SingleAsync(Db);

        Assert.Equal([4, null], row.Ratings!);
        Assert.Equal(["Eve"], row.Editors!);
        Assert.Equal([Urgency.Low, null], row.Urgencies);
    }

    [Fact]
    public async Task A_function_without_a_result_gives_a_command()
    {
        var held = await Db.TransactAsync(async tx =>
        {
            await Queries.Lock(key: 4711).ExecuteAsync(tx);
            return await Statement<long>($"SELECT count(*) FROM pg_locks WHERE objid = 4711 AND pid = pg_backend_pid()").SingleAsync(tx);
        });

        Assert.Equal(1, held);
    }

    [Fact]
    public async Task A_fake_answers_and_another_engine_refuses()
    {
        var fake = new FakeDatabase<PostgresDatabase>().Returns("Emma");

        Assert.Equal(["Emma"], await Queries.TitlesOf([7]).ToListAsync(fake));
        Assert.Contains("id = ANY($1)", fake.Statements.Single().Text, StringComparison.Ordinal);
        AssertInvalid("belongs to a schema for postgres", () => Queries.CountBooks().ToSql(new FakeDatabase<SqliteDatabase>()));
    }

    [Fact]
    public async Task Only_what_may_write_counts_as_a_write()
    {
        var seen = new Writes();
        var db = Db.WithOptions(new() { Interceptors = [seen] });

        await Queries.CountBooks().SingleAsync(db);
        await Queries.TakeNotes([]).ToListAsync(db);

        Assert.Equal([false, true], seen);
    }

    private sealed class Writes : List<bool>, IStatementInterceptor
    {
        public Task<TResult> ExecuteAsync<TResult>(
            StatementInfo statement, Func<Task<TResult>> proceed, CancellationToken cancellationToken)
        {
            Add(statement.IsWrite);
            return proceed();
        }
    }
}
