using System.Data.Common;

namespace Tablewright.Engines;

/// <summary>What a connection is sent besides statements, and what ends its transaction.</summary>
public sealed class SessionTests : TestDatabase
{
    private static readonly Query<long> SetCount = Statement<long>(
        $"SELECT CAST(variable_value AS SIGNED) FROM information_schema.session_status WHERE variable_name = 'COM_SET_OPTION'");

    private static readonly Query<string> Zone = Statement<string>($"SELECT @@time_zone");

    [Fact]
    public Task A_pooled_connection_gets_its_settings_once_and_no_user_variable() => Db.TransactAsync(async tx =>
    {
        var before = await SetCount.SingleAsync(tx);
        await tx.InsertAsync(Account, Row(1));
        await SelectFrom(Account).ToListAsync(tx);

        Assert.Equal(before, await SetCount.SingleAsync(tx));
        Assert.Equal(0, await Statement<long>($"SELECT count(*) FROM information_schema.user_variables").SingleAsync(tx));
        await Statement($"SET time_zone = '+03:00'").ExecuteAsync(tx);
        Assert.Equal("+00:00", await Zone.SingleAsync(tx));
    });

    [Fact]
    public async Task The_settings_can_be_left_to_the_server()
    {
        // begin-snippet: mysql-no-settings
        await using var db = new MySqlDatabase(ConnectionString) { SendsSessionSettings = false };
        // end-snippet

        Assert.Equal("n1", (await db.InsertAsync(Account, Row(1))).Name);
        Assert.Equal(await Statement<string>($"SELECT @@global.time_zone").SingleAsync(db), await Zone.SingleAsync(db));
    }

    [Fact]
    public async Task Long_texts_sort_by_more_than_their_start()
    {
        await Db.InsertAsync(Account, Row(1));
        await Db.BulkInsertAsync(
            Entry, "cba".Select((last, line) => new EntryInsert { AccountId = new(1), Line = line, Memo = new string('u', 4000) + last }));

        Assert.Equal([2, 1], await Select(Entry.Line).From(Entry).OrderBy(Entry.Memo, Entry.Line).Limit(2).ToListAsync(Db));
    }

    [Theory]
    [InlineData("CREATE TABLE other (n INT)", new[] { 1 })]
    [InlineData("CALL commits()", new[] { 1 })]
    [InlineData("/* first */ CALL rolls_back()", new int[0])]
    [AllowUnsafeSql]
    public async Task After_a_commit_the_block_goes_on_in_a_new_transaction_and_after_a_rollback_it_ends(string sql, int[] kept)
    {
        await Statement($"CREATE PROCEDURE commits() BEGIN START TRANSACTION; COMMIT; END").ExecuteAsync(Db);
        await Statement($"CREATE PROCEDURE rolls_back() ROLLBACK").ExecuteAsync(Db);

        var error = await Record.ExceptionAsync(() => Db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Row(1));
            await Statement($"{UnsafeRaw(sql)}").ExecuteAsync(tx);
            await tx.InsertAsync(Account, Row(2));
            throw new TimeoutException();
        }));

        Assert.IsType(kept.Length > 0 ? typeof(TimeoutException) : typeof(InvalidOperationException), error);
        Assert.Equal(kept, await Select(Account.Id).From(Account).Map(id => id.Value).ToListAsync(Db));
    }

    [Fact]
    public async Task A_procedures_failure_after_its_first_result_is_thrown()
    {
        await Statement($"CREATE PROCEDURE late() BEGIN SELECT 1; SIGNAL SQLSTATE '45000'; END").ExecuteAsync(Db);

        await Assert.ThrowsAnyAsync<DbException>(() => Statement<int>($"CALL late()").FirstAsync(Db));
    }

    private static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };
}
