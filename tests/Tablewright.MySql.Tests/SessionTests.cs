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
    [InlineData("CREATE TABLE IF NOT EXISTS other (n INT)", true)]
    [InlineData("FLUSH TABLES entry", true)]
    [InlineData("ANALYZE TABLE entry", true)]
    [InlineData("CALL commits()", true)]
    [InlineData("/* first */ CALL rolls_back()", false)]
    [InlineData("IF 1 THEN CALL rolls_back(); END IF", false)]
    [InlineData("SET STATEMENT max_statement_time = 9 FOR CALL rolls_back()", false)]
    [InlineData("BEGIN NOT ATOMIC ROLLBACK; START TRANSACTION; END", false)]
    [AllowUnsafeSql]
    public async Task After_a_commit_the_rest_is_a_new_transaction_and_after_a_rollback_there_is_no_rest(string sql, bool commits)
    {
        await CreateProceduresAsync();
        var batch = new Batch();
        batch.Add(InsertInto(Account).Values(Row(11)));
        batch.Add(Statement($"{UnsafeRaw(sql)}"));
        batch.Add(InsertInto(Account).Values(Row(12)));
        batch.Add(InsertInto(Account).Values(Row(12)));

        var ofBatch = await Record.ExceptionAsync(() => batch.ExecuteAsync(Db));
        var ofBlock = await Record.ExceptionAsync(() => Db.TransactAsync(async tx =>
        {
            await tx.InsertAsync(Account, Row(1));
            await tx.TransactAsync(inner => Statement($"{UnsafeRaw(sql)}").ExecuteAsync(inner));
            await tx.InsertAsync(Account, Row(2));
            throw new TimeoutException();
        }));

        Assert.IsType(commits ? typeof(UniqueViolationException) : typeof(InvalidOperationException), ofBatch);
        Assert.IsType(commits ? typeof(TimeoutException) : typeof(InvalidOperationException), ofBlock);
        Assert.Equal(commits ? ["n1", "n11"] : [], await Select(Account.Name).From(Account).OrderBy(Account.Id).ToListAsync(Db));
    }

    [Theory]
    [InlineData("CALL commits()", 1)]
    [InlineData("CALL reads_only()", 3)]
    [AllowUnsafeSql]
    public async Task A_block_is_not_run_again_once_a_part_of_it_has_been_committed(string sql, int expectedRuns)
    {
        await CreateProceduresAsync();
        var runs = 0;

        await Assert.ThrowsAnyAsync<DbException>(() => Db.TransactAsync(new() { MaxAttempts = 3 }, async tx =>
        {
            await tx.InsertAsync(Account, Row(++runs));
            await Statement($"{UnsafeRaw(sql)}").ExecuteAsync(tx);
            await Statement($"SIGNAL SQLSTATE '40001' SET MYSQL_ERRNO = 1213").ExecuteAsync(tx);
        }));

        Assert.Equal(expectedRuns, runs);
    }

    [Fact]
    public async Task A_procedures_failure_after_its_first_result_is_thrown()
    {
        await Statement($"CREATE PROCEDURE late() BEGIN SELECT 1; SIGNAL SQLSTATE '45000'; END").ExecuteAsync(Db);

        await Assert.ThrowsAnyAsync<DbException>(() => Statement<int>($"CALL late()").FirstAsync(Db));
    }

    private Task<WriteResult> CreateProceduresAsync() => Statement($"""
        CREATE PROCEDURE commits() BEGIN START TRANSACTION; COMMIT; END;
        CREATE PROCEDURE rolls_back() ROLLBACK;
        CREATE PROCEDURE reads_only() SELECT 1
        """).ExecuteAsync(Db);

    private static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };
}
