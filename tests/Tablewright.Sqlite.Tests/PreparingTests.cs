namespace Tablewright.Engines;

public sealed class PreparingTests : TestDatabase
{
    private static readonly SelectQuery<string> Names = Select(Account.Name).From(Account);

    [Fact]
    public async Task A_kept_statement_follows_a_rebuilt_table_and_a_transaction()
    {
        await Db.InsertAsync(Account, new AccountInsert { Id = new(1), Name = "Ann" });
        Assert.Equal(["Ann"], await Names.ToListAsync(Db));

        await Statement($"ALTER TABLE account RENAME TO old; CREATE TABLE account AS SELECT 'Bea' AS name").ExecuteAsync(Open());

        Assert.Equal(["Bea"], await Names.ToListAsync(Db));
        Assert.Equal(["Bea"], await Db.TransactAsync(tx => Names.ToListAsync(tx)));
        Assert.Equal(["Bea"], await Names.ToListAsync(Db));
    }

    [Fact]
    public async Task More_statements_than_are_kept_all_give_their_own_rows()
    {
        var numbers = SelectFrom(Sql.Values("numbers", Enumerable.Range(1, 300).Select(number => (long)number)));
        foreach (var limit in Enumerable.Range(1, 300).Concat(Enumerable.Range(1, 300)))
        {
            Assert.Equal(limit, (await numbers.Limit(limit).ToListAsync(Db)).Count);
        }
    }

    [Fact]
    public async Task Plain_SQL_that_turns_foreign_keys_off_does_so_for_no_later_caller()
    {
        await Names.ToListAsync(Db);
        await Statement($"PRAGMA foreign_keys = OFF").ExecuteAsync(Db);

        await Assert.ThrowsAsync<ForeignKeyViolationException>(
            () => Db.InsertAsync(Entry, new EntryInsert { AccountId = new(9), Line = 1 }));
    }

    [Fact]
    public async Task A_transaction_that_plain_SQL_leaves_open_swallows_no_later_write()
    {
        await Assert.ThrowsAsync<NotNullViolationException>(
            () => Statement($"BEGIN; INSERT INTO account (id) VALUES (1)").ExecuteAsync(Db));
        await Db.InsertAsync(Account, new AccountInsert { Id = new(2), Name = "Bea" });

        await using var other = NewConnection();
        Assert.Equal(["Bea"], await Names.ToListAsync(Join(other, null)));
    }

    [Fact]
    public async Task Plain_SQL_with_too_few_columns_is_no_row_of_nulls()
    {
        var two = Row(Fragment<long?>($"NULL"), Fragment<long?>($"NULL"));

        await Assert.ThrowsAsync<ValueException>(() => Statement(two, $"SELECT 1").ToListAsync(Db));
    }
}
