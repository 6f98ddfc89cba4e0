using Tablewright.CodeFixes;

namespace Tablewright.Check.Tests;

/// <summary>Values that are written into SQL, and the fix that makes parameters of them.</summary>
public sealed class ValueTests
{
    [Theory]
    [InlineData("postgres", """return db.Query<int>($"SELECT id FROM book WHERE title = '{«name»}' AND id = {«id»}");""",
        """return db.Query<int>("SELECT id FROM book WHERE title = @name AND id = @id", new { name, id });""")]
    [InlineData("sqlite", """return db.Query<int>("SELECT id FROM book WHERE title = '" + «name» + "' LIMIT " + («id + 1»));""", """
        return db.Query<int>("SELECT id FROM book WHERE title = @name LIMIT @id", new { name, id = id + 1 });
        """)]
    [InlineData("mysql", """
        var sql = $@"SELECT id FROM book WHERE id = @id AND title LIKE '%{«name»}%'";
        return db.Query<int>(sql, new { id });
        """, """
        var sql = @"SELECT id FROM book WHERE id = @id AND title LIKE @name";
        return db.Query<int>(sql, new { id, name = $"%{name}%" });
        """)]
    [InlineData("postgres", """
        var text = key.ToString();
        return db.Query<long>($"SELECT count(*) FROM event WHERE key = '{«text»}' AND key = '{«key»}'");
        """, """
        var text = key.ToString();
        return db.Query<long>("SELECT count(*) FROM event WHERE key = @text::uuid AND key = @key", new { text, key });
        """)]
    [InlineData("postgres", """
        return await db.QueryAsync<int>(new CommandDefinition($"SELECT 1 FROM event WHERE code <> '{«id»}'", null));
        """, """
        return await db.QueryAsync<int>(new CommandDefinition("SELECT 1 FROM event WHERE code <> @id::bpchar", new { id = $"{id}" }));
        """)]
    [InlineData("sqlite", """
        var text = id.ToString();
        return db.Query<string>("SELECT title FROM book WHERE id = " + «text»);
        """, """
        var text = id.ToString();
        return db.Query<string>("SELECT title FROM book WHERE id = @text", new { text });
        """)]
    [InlineData("postgres", """
        using var command = new NpgsqlCommand($"SELECT id FROM book WHERE title = '{«name»}'", db);
        return command.ExecuteScalar();
        """, """
        using var command = new NpgsqlCommand("SELECT id FROM book WHERE title = @name", db);
        command.Parameters.AddWithValue("@name", name);
        return command.ExecuteScalar();
        """)]
    [InlineData("sqlite", """
        IDbCommand command = db.CreateCommand();
        command.CommandText = "SELECT title FROM book WHERE id = " + «id»;
        return command.ExecuteScalar();
        """, """
        IDbCommand command = db.CreateCommand();
        command.CommandText = "SELECT title FROM book WHERE id = @id";
        var idParameter = command.CreateParameter();
        idParameter.ParameterName = "@id";
        idParameter.Value = id;
        command.Parameters.Add(idParameter);
        return command.ExecuteScalar();
        """)]
    [InlineData("sqlite", """
        var shop = new DbContext(new DbContextOptionsBuilder().UseSqlite(db).Options);
        return shop.Database.ExecuteSqlRaw("UPDATE book SET note = {0} WHERE title = '" + «name» + "'", "x");
        """, """
        var shop = new DbContext(new DbContextOptionsBuilder().UseSqlite(db).Options);
        return shop.Database.ExecuteSqlRaw("UPDATE book SET note = {0} WHERE title = {1}", "x", name);
        """)]
    public async Task The_fix_keeps_the_result_and_makes_a_quote_in_a_value_harmless(string dialect, string before, string after)
    {
        var program = new UserProgram(Engine.Named(dialect), before);
        await program.AssertReportsAsync("TW5104");

        var mended = await program.FixAsync(new ParameterFix());

        Assert.Equal(after, mended.Code);
        Assert.Equal(await program.RunAsync(), await mended.RunAsync());
        await mended.RunAsync(name: "O'Brien");
    }

    [Theory]
    [InlineData("""db.Query($"SELECT 1 FROM event WHERE at > now() - interval '{«id»} days'");""")]
    [InlineData("""db.Query($"SELECT 1 FROM book WHERE id IN ({«string.Join(",", ids)»})");""")]
    [InlineData("""var sql = "SELECT 1 FROM book"; if (flag) sql += $" WHERE id = {«id»}"; db.Query(sql);""")]
    [InlineData("""var sql = $"SELECT 1 FROM book WHERE id = {«id»}"; id++; db.Query(sql);""")]
    [InlineData("""var sql = $"SELECT 1 FROM book WHERE id = {«id»}"; db.Query(sql); db.Execute(sql);""")]
    [InlineData("""db.Query(string.Format("SELECT 1 FROM book WHERE id = {0}", «id»));""")]
    [InlineData("""
        var command = db.CreateCommand();
        foreach (var each in ids) { command.CommandText = $"SELECT {«each»}"; command.ExecuteScalar(); }
        """)]
    [InlineData("""db.Query($"SELECT 1 FROM book WHERE title = '{«name.Replace("'", "''")»}'");""")]
    [InlineData("""name = name.Replace("'", "''"); var safe = name; db.Query($"SELECT 1 FROM book WHERE title = '{«safe»}'");""")]
    [InlineData("""db.Query($"SELECT 1 FROM book WHERE title IN ('{«string.Join("','", ids)»}')");""")]
    [InlineData("""double size = id; db.Query($"SELECT 1 FROM book WHERE pages / {«size»} = 3");""")]
    [InlineData("""db.Query($"SELECT {«id++»}, {«id++»}");""")]
    public async Task Where_a_parameter_might_mean_something_else_there_is_no_fix(string code)
    {
        var program = new UserProgram(Engine.Postgres, code);
        Assert.NotEmpty(await program.AssertReportsAsync("TW5104"));

        Assert.Equal(code, (await program.FixAsync(new ParameterFix())).Code);
    }

    [Theory]
    [InlineData("postgres", """
        var column = name.Replace("Emma", "pages"); db.Query($"SELECT {column} FROM book WHERE id = {column} ORDER BY {id}");
        """)]
    [InlineData("postgres", """
        var unit = flag ? "day" : "hour"; db.Query($"SELECT date_trunc('{unit}', at) FROM event GROUP BY date_trunc('{unit}', at)");
        """)]
    [InlineData("postgres", """
        db.Query($"SELECT title::varchar({id}) FROM book LIMIT {Most} -- {name}");
        § static readonly int Most = Environment.ProcessorCount;
        """)]
    [InlineData("postgres", """db.Execute($"SET LOCAL lock_timeout = {id}");""")]
    [InlineData("postgres", """
        db.Query($"SELECT 1 FROM book WHERE id IN ({string.Join(",", ids.Select(each => "@id"))})", new { id });
        """)]
    [InlineData("postgres", """
        db.Query($"SELECT 1 FROM book WHERE pages = {(flag ? 1 : 0)}");
        """)]
    public Task Names_clauses_and_constants_are_no_values(string dialect, string code) =>
        new UserProgram(Engine.Named(dialect), code).AssertRightAsync();
}
