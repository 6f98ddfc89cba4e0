using System.Data;
using Npgsql;

namespace Tablewright.Engines;

public sealed class PostgresTests : TestDatabase
{
    private static readonly AccountInsert Ann = new() { Id = new(1), Name = "Ann" };

    [Theory]
    [InlineData("exact", "1e40", "converter that stores string")]
    [InlineData("exact", "'NaN'", "converter that stores string")]
    [InlineData("exact", "0.12345678901234567890123456789012", "Round or cast")]
    [InlineData("duration", "'1 month'", "DriverConverter<NpgsqlInterval>")]
    [InlineData("duration", "'100000000 days'", "DriverConverter<NpgsqlInterval>")]
    [InlineData("numbers", "'{1,NULL}'", "DriverConverter<int?[]>")]
    [InlineData("numbers", "'{{1},{2}}'", "more dimensions")]
    [InlineData("texts", "'{NULL}'", "holds a NULL")]
    [InlineData("moods", "'{NULL}'", "NULL")]
    [InlineData("places", "'{NULL}'", "NULL")]
    [InlineData("moment", "'10000-01-01'", "range")]
    [InlineData("mood", "'new'", "no member for 'new'")]
    public async Task A_value_that_does_not_fit_names_its_column_and_the_remedy(string column, string stored, string remedy)
    {
        await Statement($"ALTER TYPE mood ADD VALUE 'new'").ExecuteAsync(Db);

        var error = await Assert.ThrowsAsync<ValueException>(() => StoreAsync(column, stored));

        Assert.Contains($"'sample.{column}'", error.Message);
        Assert.Contains(remedy, error.Message);
    }

    [Fact]
    public async Task The_edges_of_time_and_numbers_are_defined()
    {
        var row = await StoreAsync("clock, day, instant, wide", "'24:00', 'infinity', '-infinity', -123456789012345.25");
        var before2000 = new DateTime(1990, 1, 1);

        Assert.Equal((TimeOnly.MaxValue, DateOnly.MaxValue, DateTimeOffset.MinValue), (row.Clock, row.Day, row.Instant));
        Assert.Equal(-123456789012345.25m, row.Wide);
        Assert.Equal(before2000.AddTicks(10), (await Db.InsertAsync(Sample, new() { Id = 2, Moment = before2000.AddTicks(19) })).Moment);
    }

    [Fact]
    public async Task Citext_compares_without_case()
    {
        await StoreAsync("loose", "'Ann'");

        Assert.Single(await SelectFrom(Sample).Where(Sample.Loose == "ANN" && Sample.Loose.In("aNN")).ToListAsync(Db));
    }

    [Fact]
    public async Task A_block_that_swallows_a_failure_does_not_seem_to_commit()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Ann);
            await Assert.ThrowsAsync<UniqueViolationException>(() => tx.InsertAsync(Account, Ann));
        }));

        Assert.Contains("rolled back", error.Message);
    }

    [Fact]
    public async Task A_failure_in_the_unread_rows_of_a_stream_is_no_silent_rollback()
    {
        var db = Db.WithOptions(new() { Diagnose = true });
        var failsLate = Select(Fragment<int>($"1 / (5 - generate_series(1, 9))"));

        await Assert.ThrowsAsync<InvalidOperationException>(() => db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Ann);
            await failsLate.StreamAsync(tx).FirstAsync();
        }));
    }

    [Fact]
    public async Task Plain_SQL_in_a_batch_shifts_no_results_whether_it_gives_rows_or_not()
    {
        await Db.InsertAsync(Account, Ann);
        var batch = new Batch();
        batch.Add(Statement($"SELECT set_config('app.tenant', {"north"}, true)"));
        var none = batch.Add(Statement<string>($"UPDATE account SET balance = 1"));
        var updated = batch.Add(Statement($"UPDATE account SET balance = 2"));
        var tenant = batch.Add(Statement<string>($"SELECT current_setting('app.tenant')"));
        var names = batch.Add(Select(Account.Name).From(Account));
        batch.Add(Routines.CloseAll());
        var left = batch.Add(Select(Count()).From(Account));

        await batch.ExecuteAsync(Db);

        Assert.Equal(
            (0, 1, "north", "Ann", 0), (none.Value.Count, updated.Value.RowsAffected, tenant.Value[0], names.Value[0], left.Value[0]));
    }

    [Theory]
    [InlineData("RAISE serialization_failure", 3)]
    [InlineData("RAISE deadlock_detected", 3)]
    [InlineData("PERFORM pg_terminate_backend(pg_backend_pid()); PERFORM pg_sleep(5)", 1)]
    [AllowUnsafeSql]
    public async Task A_refused_commit_is_retried_and_one_with_an_unknown_outcome_is_not(string atCommit, int expectedAttempts)
    {
        await Statement($"CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN {UnsafeRaw(atCommit)}; END'").ExecuteAsync(Db);
        await Statement($"CREATE CONSTRAINT TRIGGER t AFTER INSERT ON account INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION fail()")
            .ExecuteAsync(Db);
        var attempts = 0;

        var options = new TransactOptions { IsolationLevel = IsolationLevel.RepeatableRead, MaxAttempts = 3 };
        var failure = expectedAttempts == 1 ? typeof(ConnectionLostException) : typeof(PostgresException);
        await Assert.ThrowsAsync(failure, () => Db.TransactAsync(options, async tx =>
        {
            attempts++;
            Assert.Equal("repeatable read", await Statement<string>($"SHOW transaction_isolation").SingleAsync(tx));
            await tx.InsertAsync(Account, Ann);
        }));

        Assert.Equal(expectedAttempts, attempts);
        Assert.Null(await Db.FindAsync(Account, Ann.Id));
    }

    [Fact]
    public async Task The_command_timeout_ends_a_statement_and_frees_its_connection()
    {
        var db = Open("Command Timeout=1;Maximum Pool Size=1");

        var error = await Assert.ThrowsAsync<NpgsqlException>(() => Statement($"SELECT pg_sleep(60)").ExecuteAsync(db));

        Assert.IsType<TimeoutException>(error.InnerException);
        Assert.Null(await db.FindAsync(Account, Ann.Id));
    }

    [Fact]
    public async Task Routines_are_typed_and_usable_inside_queries()
    {
        var db = Db;
        var ann = await db.InsertAsync(Account, Ann);

        // begin-snippet: routines
        int? sum = await Select(Routines.Add(Account.Balance, c: 5)).From(Account).SingleAsync(db);
        var letters = Routines.Letters(Account.Name);
        List<string?> spelled = await Select(letters.Value).From(Account).CrossJoin(letters).ToListAsync(db);
        List<AccountRecord> rich = await SelectFrom(Routines.RicherThan(50)).ToListAsync(db);
        await Routines.Pay(25).ExecuteAsync(db);
        long ticket = await Select(Sequences.Ticket.NextValue()).SingleAsync(db);
        // end-snippet

        Assert.Equal((115, "Ann", ann, 41L), (sum, string.Concat(spelled), rich.Single(), ticket));
        Assert.Equal(125, (await db.FindAsync(Account, ann.Id))!.Balance);
        Assert.Equal(("asad", 6L, "Bath"), await Select(Routines.Add("a", Mood.Sad), Routines.Total(new[] { 1, 5 }), Routines.Home())
            .Map((text, total, home) => (text, total, home!.City)).SingleAsync(db));
        Assert.Equal(new DivideRow { Quotient = 3, Remainder = 1 }, await SelectFrom(Routines.Divide(7, 2)).SingleAsync(db));
        Assert.Equal(Mood.SoSo, (await SelectFrom(Routines.AllMoods()).ToListAsync(db))[1].Mood);
        Assert.Equal(new AuditRow { Accounts = 1, Seen = 5 }, await Routines.Audit(4).SingleAsync(db));
        await Routines.CloseAll().ExecuteAsync(db);
        Assert.Null(await db.FindAsync(Account, ann.Id));
    }

    [Fact]
    public async Task A_tenant_gets_its_own_tables_types_routines_and_sequences()
    {
        var db = Db;
        var byMood = Compile((Expr<Mood?> mood) => Select(Sample.Id).From(Sample).Where(Sample.Mood == mood));
        await db.InsertAsync(Sample, new() { Id = 1, Mood = Mood.Sad });
        await Statement($"CREATE SCHEMA acme").ExecuteAsync(db);
        await Schema.CreateAsync(Open("Search Path=acme,public"));
        await Statement($"ALTER SEQUENCE acme.ticket RESTART 900").ExecuteAsync(db);

        // begin-snippet: tenant
        Database acme = db.WithSchema("public", "acme");
        // end-snippet
        await acme.BulkInsertAsync(Sample, [new SampleInsert { Id = 2, Mood = Mood.Sad, Loose = "x" }]);

        Assert.Equal(1, await byMood.With(Mood.Sad).SingleAsync(db));
        Assert.Equal(2, await acme.TransactAsync(tx => byMood.With(Mood.Sad).SingleAsync(tx)));
        Assert.Equal((900L, "sad"), await Select(Sequences.Ticket.NextValue(), Routines.Add("", Mood.Sad)).SingleAsync(acme));
    }

    [Fact]
    public async Task A_dump_and_its_migrations_run_as_written_and_leave_no_settings_behind()
    {
        await using var connection = NewConnection();
        await connection.OpenAsync();
        var db = Join(connection, null);
        await Statement($"SET lock_timeout = 1234").ExecuteAsync(db);

        await History.Schema.CreateAsync(db);

        var note = History.Archive.Tables.Note;
        var bodies = Select(note.Body).From(note).Where(note.State == History.Archive.State.New).OrderBy(note.Id);
        Assert.Equal(["a\tb; é", null], await bodies.ToListAsync(db));
        Assert.Equal("public 0 1234ms", await Statement<string>(
            $"SELECT concat_ws(' ', current_schema, current_setting('statement_timeout'), current_setting('lock_timeout'))")
            .SingleAsync(db));
    }

    [Fact]
    public async Task A_schema_file_that_fails_leaves_nothing_behind()
    {
        await Statement($"CREATE SCHEMA half; CREATE TABLE half.entry ()").ExecuteAsync(Db);

        await Assert.ThrowsAsync<SchemaScriptException>(() => Schema.CreateAsync(Open("Search Path=half,public")));

        Assert.Null(await Statement<string?>($"SELECT to_regclass('half.account')::text").SingleAsync(Db));
    }

    [Fact]
    public async Task A_slim_data_source_of_the_users_needs_only_arrays_and_records()
    {
        await using var source = new NpgsqlSlimDataSourceBuilder(ConnectionString).EnableArrays().EnableRecords().Build();
        var db = new PostgresDatabase(source);
        await db.InsertAsync(Account, Ann);

        Assert.Single(await Select(Nested(SelectFrom(Account).Where(Account.Id.In(Ann.Id)))).SingleAsync(db));
    }

    [Fact]
    public async Task A_large_value_is_never_in_memory_whole()
    {
        var large = Select(Fragment<byte[]>($"repeat('x', 30000000)::bytea").AsStream(), Value(1));
        var before = GC.GetTotalAllocatedBytes();

        await using var stream = (await large.SingleAsync(Db)).Item1;

        Assert.Equal(30_000_000, stream.Length);
        Assert.InRange(GC.GetTotalAllocatedBytes() - before, 0, 10_000_000);
    }

    [AllowUnsafeSql]
    private async Task<SampleRecord> StoreAsync(string columns, string stored)
    {
        await Statement($"INSERT INTO sample (id, {UnsafeRaw(columns)}) VALUES (1, {UnsafeRaw(stored)})").ExecuteAsync(Db);
        return await SelectFrom(Sample).SingleAsync(Db);
    }
}
