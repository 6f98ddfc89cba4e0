using Dapper;
using MySqlConnector;

namespace Tablewright.Engines;

public sealed class MySqlTests : TestDatabase
{
    private static readonly AccountInsert Ann = new() { Id = new(1), Name = "Ann" };

    [Fact]
    public async Task An_insert_returns_its_row_whether_the_key_is_drawn_computed_or_zero()
    {
        await Statement($"ALTER TABLE visit AUTO_INCREMENT = 7").ExecuteAsync(Db);

        var visits = await InsertInto(Visit).Values(new(), new() { Id = 0 }, new() { Hits = 2 }).Returning(Visit.Id, Visit.Hits)
            .ToListAsync(Db);
        var notes = await InsertInto(Note).Values(new(), new() { Body = "b" }).Returning(Note).ToListAsync(Db);

        Assert.Equal([(7, 1), (0, 1), (8, 2)], visits);
        Assert.Equal(["empty", "b"], notes.Select(note => note.Body));
        Assert.Equal(notes[1], await Db.FindAsync(Note, notes[1].Id));
    }

    [Fact]
    public async Task An_insert_of_a_query_returns_more_values_than_one_statement_takes()
    {
        const int Rows = 17_000;
        await Db.BulkInsertAsync(Sample, Enumerable.Range(1, Rows).Select(id => new SampleInsert { Id = id }));

        var ids = await InsertInto(Visit)
            .Columns(Visit.Id, Visit.Page, Visit.Hits, Visit.Best)
            .From(Select(Sample.Id, Sample.Latin, Sample.Id, Sample.Id).From(Sample).OrderBy(Sample.Id))
            .Returning(Visit.Id)
            .ToListAsync(Db);

        Assert.Equal(Enumerable.Range(1, Rows), ids);
    }

    [Fact]
    public async Task A_row_that_cannot_be_found_again_is_an_error_and_is_not_kept()
    {
        await Db.InsertAsync(Visit, new());
        await Statement($"CREATE TRIGGER renumber BEFORE INSERT ON visit FOR EACH ROW SET NEW.id = 50").ExecuteAsync(Db);

        var lost = await Assert.ThrowsAsync<InvalidOperationException>(() => Db.InsertAsync(Visit, new()));
        var keyless = await Assert.ThrowsAsync<InvalidQueryException>(() => Db.InsertAsync(Tables.Log, new() { Line = "x" }));

        Assert.Contains("trigger", lost.Message, StringComparison.Ordinal);
        Assert.Contains("primary key", keyless.Message, StringComparison.Ordinal);
        Assert.Equal((1, 0), (await SelectFrom(Visit).CountAsync(Db), await SelectFrom(Tables.Log).CountAsync(Db)));
    }

    [Fact]
    public async Task Concurrent_upserts_lose_no_update_and_each_returns_its_own()
    {
        var db = Open();
        var hit = InsertInto(Visit).Values(new VisitInsert { Page = "home" })
            .OnConflict(Visit.Page).DoUpdate().Set(Visit.Hits, Visit.Hits + 1).Set(Visit.Best, Visit.Hits)
            .Returning(Visit.Hits, Visit.Best);

        var seen = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => Task.Run(() => hit.SingleAsync(db))));

        Assert.Equal(Enumerable.Range(0, 12).Select(before => (before + 1, before)), seen.Order());
    }

    [Fact]
    public async Task An_update_that_changes_nothing_counts_its_row_whatever_the_connection_string_asks()
    {
        await Db.InsertAsync(Account, Ann);
        await using var source = new MySqlDataSource($"{ConnectionString};UseAffectedRows=true");

        Assert.Equal(1, (await Update(Account).Set(Account.Name, "Ann").AllRows().ExecuteAsync(Open("UseAffectedRows=true"))).RowsAffected);
        Assert.Throws<ArgumentException>(() => new MySqlDatabase(source));
    }

    [Fact]
    public async Task Violations_name_what_the_server_tells()
    {
        await Db.InsertAsync(Account, Ann);

        var unique = await Assert.ThrowsAsync<UniqueViolationException>(() => Db.InsertAsync(Account, Ann with { Id = new(2) }));
        var key = await Assert.ThrowsAsync<ForeignKeyViolationException>(
            () => Db.InsertAsync(Entry, new() { AccountId = new(2), Line = 1 }));

        Assert.Equal(["name", "entry", "of_account", "account_id"], [unique.Constraint!, key.Table!, key.Constraint!, .. key.Columns]);
    }

    [Fact]
    public async Task A_block_cannot_go_on_after_a_deadlock_has_rolled_it_back()
    {
        var db = Open();
        await db.BulkInsertAsync(Account, [Ann, new() { Id = new(2), Name = "Bo" }]);
        TaskCompletionSource[] holds = [new(), new()];

        var errors = await Task.WhenAll(Enumerable.Range(0, 2).Select(side => Record.ExceptionAsync(() => db.TransactAsync(async tx =>
        {
            Task Touch(int index) => Update(Account).Set(Account.Balance, 0).Where(Account.Id == new AccountId(index + 1)).ExecuteAsync(tx);
            await Touch(side);
            holds[side].SetResult();
            await holds[1 - side].Task;
            await Record.ExceptionAsync(() => Touch(1 - side));
            await tx.InsertAsync(Visit, new());
        }))));

        Assert.IsType<InvalidOperationException>(Assert.Single(errors, error => error is not null));
        Assert.Equal(1, await SelectFrom(Visit).CountAsync(db));
    }

    [Fact]
    public async Task Locked_rows_are_skipped_or_refused()
    {
        var db = Open();
        await db.BulkInsertAsync(Visit, [new(), new VisitInsert()]);
        var next = Select(Visit.Id).From(Visit).OrderBy(Visit.Id).Limit(1);

        await db.TransactAsync(async tx =>
        {
            Assert.Equal(1, await next.ForUpdate().SingleAsync(tx));
#pragma warning disable TW3109 // The pool stands for another worker.
            Assert.Equal(2, await next.ForUpdate(LockWait.SkipLocked).SingleAsync(db));
            await Assert.ThrowsAsync<MySqlException>(() => next.ForShare(LockWait.NoWait).SingleAsync(db));
#pragma warning restore TW3109
        });
    }

    [Fact]
    public async Task Functions_and_procedures_are_typed()
    {
        await Db.InsertAsync(Account, Ann);

        Assert.Equal("ANN!!", await Select(Routines.Shout(Account.Name, 2)).From(Account).SingleAsync(Db));
        var outputs = await Routines.Deposit(1, 5).SingleAsync(Db);
        Assert.Equal((105, new DateOnly(2024, 2, 29)), (outputs.Amount, outputs.ChangedOn));

        var batch = new Batch();
        var before = batch.Add(Routines.Deposit(1, 1));
        batch.Add(Routines.CloseAllProcedure());
        var after = batch.Add(Select(Count()).From(Account));
        await batch.ExecuteAsync(Db);
        Assert.Equal((106, 0), (before.Value[0].Amount, after.Value[0]));
    }

    [Fact]
    public async Task MariaDBs_own_sequences_and_types_work()
    {
        var host = await Db.InsertAsync(Host, new() { Address = "::1" });

        Assert.Equal([host], await Select(Nested(SelectFrom(Host).Where(Host.Id.In(host.Id)))).SingleAsync(Db));
        Assert.Equal((5, 5), await Select(Sequences.Ticket.NextValue(), Sequences.Ticket.CurrentValue()).SingleAsync(Db));
    }

    [Fact]
    public async Task Quotes_and_placeholders_in_names_and_values_stay_data()
    {
        const string Text = "`'\\\" (@p1 /* list */) ?";

        Assert.Equal(Text, (await Db.InsertAsync(OddNameAtP1, new() { OddAtP2 = Text })).OddAtP2);
        Assert.Equal(
            [Text], await DeleteFrom(OddNameAtP1).Where(OddNameAtP1.OddAtP2.In(Text, "")).Returning(OddNameAtP1.OddAtP2).ToListAsync(Db));
    }

    [Fact]
    public async Task A_joined_connection_keeps_its_settings_after_failures_too()
    {
        const string Settings = "SELECT concat(@@time_zone, @@sql_mode, @@group_concat_max_len, @@collation_connection)";
        await using var connection = NewConnection();
        await connection.OpenAsync();
        await connection.ExecuteAsync("SET time_zone = '-03:00'");
        var before = await connection.ExecuteScalarAsync<string>(Settings);

        await Join(connection, null).InsertAsync(Account, Ann);
        await Assert.ThrowsAsync<UniqueViolationException>(() => InsertInto(Account).Values(Ann).ExecuteAsync(Join(connection, null)));

        Assert.Equal(before, await connection.ExecuteScalarAsync<string>(Settings));
    }

    [Fact]
    public async Task DDL_is_refused_inside_a_transaction_which_it_would_commit()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Ann);
            await Schema.CreateAsync(tx);
        }));

        Assert.Contains("DDL commits", error.Message, StringComparison.Ordinal);
        Assert.Equal(0, await SelectFrom(Account).CountAsync(Db));
    }

    [Fact]
    public async Task The_database_agrees_with_its_schema_and_a_URL_reaches_it()
    {
        var server = new MySqlConnectionStringBuilder(ConnectionString);
        var url = $"mysql://{server.UserID}:{Uri.EscapeDataString(server.Password)}@{server.Server}:{server.Port}/{server.Database}";
        await using var db = new MySqlDatabase($"{url}?ssl-mode=PREFERRED&allow_public_key_retrieval=true");

        Assert.Empty((await Schema.VerifyAsync(db)).Differences);
        Assert.DoesNotContain(
            "secret", Assert.Throws<ArgumentException>(() => new MySqlDatabase($"{url}?secret")).Message, StringComparison.Ordinal);
    }
}
