namespace QuerySuite;

public sealed partial class MySqlCheckedSqlTests : LibraryTest
{
    [Fact]
    public async Task A_condition_with_an_effect_is_worked_out_once()
    {
        var name = Guid.NewGuid().ToString();
        var released = await Db.TransactAsync(async tx =>
        {
            Assert.True(await Lock(name).SingleAsync(tx));
            return await Statement<long>($"SELECT RELEASE_ALL_LOCKS()").SingleAsync(tx);
        });

        Assert.Equal(1, released);
    }

    [GeneratedSql("SELECT GET_LOCK(@name, 0) = 1 AS `held!`")]
    private static partial Query<bool> Lock(string name);
}
