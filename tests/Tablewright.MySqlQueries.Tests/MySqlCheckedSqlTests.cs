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

    [Fact]
    public async Task A_float_keeps_its_digits_in_a_union_and_in_parentheses()
    {
        await Statement($"INSERT INTO gadget (id, weight) VALUES (1, 1.2345678), (2, 1.2345678), (3, 0.1)").ExecuteAsync(Db);

        await AssertRows(Weights(), (null, 1), (0.1f, 0), (1.2345678f, 0));
        await AssertRows(FirstWeight(), 1.2345678f);
    }

    [GeneratedSql("""
        SELECT weight, batch FROM gadget WHERE id = 1 UNION (SELECT * FROM (SELECT weight, batch FROM gadget) g)
        UNION SELECT NULL, 1 ORDER BY 1
        """)]
    private static partial Query<(float? Weight, long Batch)> Weights();

    [GeneratedSql("(SELECT weight FROM gadget ORDER BY id LIMIT 1)")]
    private static partial Query<float?> FirstWeight();

    [GeneratedSql("SELECT GET_LOCK(@name, 0) = 1 AS `held!`")]
    private static partial Query<bool> Lock(string name);
}
