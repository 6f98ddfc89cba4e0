namespace Tablewright.Engines;

public sealed class RecordTests : TestDatabase
{
    private static readonly AccountInsert Ann = new() { Id = new(1), Name = "Ann" };

    [Fact]
    public async Task A_record_is_inserted_found_updated_and_deleted()
    {
        var db = Db;

        // begin-snippet: records
        AccountRecord ann = await db.InsertAsync(Account, new AccountInsert { Id = new(1), Name = "Ann" });
        AccountRecord? found = await db.FindAsync(Account, ann.Id);
        EntryRecord? entry = await db.FindAsync(Entry, (ann.Id, 1));
        AccountRecord anne = await db.UpdateAsync(ann, ann with { Name = "Anne" });
        AccountRecord richer = await db.UpdateAsync(anne, anne with { Balance = 150 }, Account.Version);
        bool existed = await db.DeleteAsync(Account, ann.Id);
        // end-snippet

        Assert.Equal((ann, null, 100, Plan.Free), (found, entry, ann.Balance, ann.Plan));
        Assert.Equal(ann with { Name = "Anne", Balance = 150, Twice = 300, Version = 2 }, richer);
        Assert.Equal((true, false), (existed, await db.DeleteAsync(Account, ann.Id)));
        await Assert.ThrowsAsync<StaleRecordException>(() => db.UpdateAsync(ann, anne));
    }

    [Fact]
    public async Task An_update_writes_only_what_changed_and_only_its_row()
    {
        var id = (await Db.InsertAsync(Account, Ann)).Id;
        var first = await Db.InsertAsync(Entry, new() { AccountId = id, Line = 1, Data = [1] });
        await Db.InsertAsync(Entry, new() { AccountId = id, Line = 2 });
        await Db.UpdateAsync(first, first with { Data = [2] });

        var stored = await Db.UpdateAsync(first, first with { Memo = "new", Data = [1] });

        Assert.Equal(("new", (byte)2), (stored.Memo, stored.Data![0]));
        Assert.Null((await Db.FindAsync(Entry, (id, 2)))!.Memo);
    }

    [Fact]
    public async Task A_lost_update_and_a_change_to_a_computed_column_throw()
    {
        var ann = await Db.InsertAsync(Account, Ann);
        var current = await Db.UpdateAsync(ann, ann with { Balance = 1 }, Account.Version);

        await Assert.ThrowsAsync<StaleRecordException>(() => Db.UpdateAsync(ann, ann with { Balance = 2 }, Account.Version));
        await Assert.ThrowsAsync<StaleRecordException>(() => Db.DeleteAsync(ann, Account.Version));
        await Assert.ThrowsAsync<InvalidQueryException>(() => Db.UpdateAsync(ann, ann with { Twice = 2 }));
        Assert.Equal(current, await Db.FindAsync(Account, ann.Id));
    }

    [Fact]
    public async Task Converters_apply_to_bulk_loads_comparisons_lists_and_nested_results()
    {
        var settings = new Settings("dark", 2);
        await Db.BulkInsertAsync(Account, [Ann with { Plan = Plan.Pro, Settings = settings }]);
        await Db.InsertAsync(Entry, new() { AccountId = Ann.Id, Line = 1 });
        var accounts = SelectFrom(Account).Where(Account.Id == Entry.AccountId && Account.Plan == Plan.Pro);

        var nested = await Select(Nested(accounts)).From(Entry).Where(Entry.AccountId.In(Ann.Id, new AccountId(9))).SingleAsync(Db);

        Assert.Equal(settings, Assert.Single(nested).Settings);
        Assert.Equal("pro", await Statement<string>($"SELECT plan FROM account").SingleAsync(Db));

        await Statement($"UPDATE account SET plan = 'gold'").ExecuteAsync(Db);
        var error = await Assert.ThrowsAsync<ValueException>(() => Db.FindAsync(Account, Ann.Id));
        Assert.Matches("account.plan.*no member for 'gold'", error.Message);
    }

    [Fact]
    public async Task Two_lambdas_convert_any_expression()
    {
        var db = Db;
        await db.InsertAsync(Account, Ann);

        // begin-snippet: convert
        Expr<TimeSpan> credit = Account.Balance.Convert(minutes => TimeSpan.FromMinutes(minutes), span => (int)span.TotalMinutes);
        List<TimeSpan> credits = await Select(credit).From(Account).Where(credit > TimeSpan.FromHours(1)).ToListAsync(db);
        // end-snippet

        Assert.Equal([TimeSpan.FromMinutes(100)], credits);
    }

    [Fact]
    public async Task Violations_are_typed_and_named()
    {
        await Db.InsertAsync(Account, Ann);
        var other = new AccountInsert { Id = new(2), Name = "Bo" };
        var entry = new EntryInsert { AccountId = Ann.Id, Line = 1 };

        var unique = await Assert.ThrowsAsync<UniqueViolationException>(() => Db.BulkInsertAsync(Entry, [entry, entry]));
        var notNull =
            await Assert.ThrowsAsync<NotNullViolationException>(() => Statement($"UPDATE account SET name = NULL").ExecuteAsync(Db));
        var check = await Assert.ThrowsAsync<CheckViolationException>(() => Db.InsertAsync(Account, other with { Balance = -1 }));
        var key = await Assert.ThrowsAsync<ForeignKeyViolationException>(() => Db.InsertAsync(Entry, entry with { AccountId = other.Id }));

        if (NamesTablesInErrors)
        {
            Assert.Equal(["entry", "account_id", "line", "account"], [unique.Table!, .. unique.Columns, notNull.Table!]);
        }

        Assert.Equal(["name"], notNull.Columns);
        Assert.Equal("solvent", check.Constraint);
        Assert.IsAssignableFrom<System.Data.Common.DbException>(key.InnerException);
    }

    [Fact]
    public async Task A_schema_file_that_fails_is_named_with_its_line()
    {
        var error = await Assert.ThrowsAsync<SchemaScriptException>(() => Schema.CreateAsync(Db));

        Assert.Matches(@"^schema\.sql\(\d+\): .* already exists", error.Message);
        Assert.Equal($"({error.Line})", error.Message[error.Path.Length..error.Message.IndexOf(':')]);
    }
}
