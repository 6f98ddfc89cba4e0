using System.Text.Json;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Syntax;
using Xunit.Abstractions;
using static Tablewright.Compiler.Tests.Syntax.Trees;

namespace Tablewright.Compiler.Tests.Syntax;

/// <summary>Statements as programs send them.</summary>
public sealed partial class SingleStatementTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(OnPostgres, "SELECT $1, a=@b, a<>@c::int, sqlc.arg(limit), sqlc.narg('e'), a <@f, a @@g, @ h", "$1 @b @c @limit @e?")]
    [InlineData(OnPostgres, "UPDATE t SET a[$1] = $2 WHERE b = ANY(sqlc.slice(ids))", "$1 $2 @ids[]")]
    [InlineData(OnSqlite, "INSERT INTO t VALUES (?, ?2, :a, @b, $c) RETURNING sqlc.arg(\"d\")", "? ?2 :a @b $c @d")]
    [InlineData(OnMySql, "DELETE FROM t WHERE a IN (sqlc.slice(ids)) AND MATCH (b) AGAINST (@b) LIMIT ?", "@ids[] @b ?")]
    public void Parameters_are_found_in_each_spelling(string dialect, string sql, string expected)
    {
        var query = Assert.IsType<DataStatement>(StatementOf(dialect, sql)).Query;

        var parameters = SyntaxWalker.Walk(query).OfType<ParameterReference>();

        Assert.Equal(expected, string.Join(' ', parameters.Select(each => each.Text + (each.IsNullable ? "?" : each.IsList ? "[]" : ""))));
    }

    [Theory]
    [InlineData(OnPostgres, "SELECT 1; SELECT 2", "(1,11): error TW1001: Expected one statement, but another starts here.")]
    [InlineData(OnPostgres, "-- nothing", "Expected one statement, but there is none.")]
    [InlineData(OnPostgres, "INSERT t VALUES (1)", "(1,8): error TW1001: Expected INTO, but found 't'.")]
    [InlineData(OnPostgres, "DELETE FROM t LIMIT 1", "(1,15): error TW1001: Expected the end of the statement, but found 'LIMIT'.")]
    [InlineData(OnSqlite, "UPDATE OR SKIP t SET a = 1", "Expected ABORT, FAIL, IGNORE, REPLACE or ROLLBACK, but found 'SKIP'.")]
    [InlineData(OnSqlite, "CALL p()", "Expected a statement, but found 'CALL'.")]
    [InlineData(OnMySql, "INSERT INTO t VALUES (1) ON CONFLICT DO NOTHING", "Expected the end of the statement, but found 'ON'.")]
    public void What_is_not_one_statement_of_the_dialect_is_an_error(string dialect, string sql, string expected)
    {
        var (statement, errors) = TryParse(dialect, sql);

        Assert.Null(statement);
        Assert.Contains(expected, errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ANALYZE t;", typeof(OtherStatement))]
    [InlineData("SAVEPOINT s", typeof(TransactionStatement))]
    [InlineData("SELECT a INTO TEMP u FROM t", typeof(CreateFromQuery))]
    public void Other_statements_are_told_from_queries(string sql, Type expected) => Assert.IsType(expected, StatementOf(OnPostgres, sql));

    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    [InlineData(OnMySql)]
    public void A_long_insert_has_all_its_rows_by_itself_and_no_tree_in_a_file(string dialect)
    {
        var sql = $"INSERT INTO t VALUES {string.Join(", ", Enumerable.Range(0, 2000).Select(row => $"({row}, 'a')"))}";

        var insert = Assert.IsType<Insert>(Assert.IsType<DataStatement>(StatementOf(dialect, sql)).Query.Body);

        Assert.Equal(2000, Assert.IsType<ValuesList>(insert.Rows.Query!.Body).Rows.Count);
        Assert.Empty(Parse(dialect, sql).Statements);
    }

    /// <summary>The queries are those of the scenarios, or else the published ones in the folder <c>TABLEWRIGHT_QUERIES</c>.</summary>
    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    [InlineData(OnMySql)]
    public void Each_query_that_the_engine_accepts_has_a_whole_tree(string dialect)
    {
        List<string> queries = Environment.GetEnvironmentVariable("TABLEWRIGHT_QUERIES") is { Length: > 0 } folder
            ? [.. Directory.GetDirectories(Path.Combine(folder, dialect)).SelectMany(RightQueriesIn)]
            : [.. QueriesOfScenarios(dialect)];
        List<string> kinds = [];

        Assert.NotEmpty(queries);
        Assert.All(queries, sql =>
        {
            var statement = StatementOf(dialect, sql);
            kinds.Add(statement is DataStatement { Query.Body: Write write } ? write.GetType().Name : statement.GetType().Name);
            if (statement is DataStatement or CallStatement)
            {
                AssertWalkerReachesAll(statement);
                Assert.Empty(IgnoredTokens(dialect, sql));
            }
        });
        output.WriteLine($"{dialect}: {queries.Count} queries, {string.Join(", ", kinds.CountBy(kind => kind))}");
    }

    /// <summary>The writes, and the queries of the views, that the scenarios run on the engine.</summary>
    private static IEnumerable<string> QueriesOfScenarios(string dialect) =>
        from scenario in Scenarios.All
        where scenario.Dialect == dialect
        from statement in Parse(dialect, scenario.Sql).GetScript()
        where !Scenarios.IsRejected(statement.Sql)
        let view = Parse(dialect, statement.Sql).Statements is [CreateFromQuery { Target: ObjectKind.View } create] ? create : null
        where view is not null || statement.Sql.Split(' ')[0] is "INSERT" or "UPDATE" or "DELETE"
        select view is null ? statement.Sql : statement.Sql[view.Query.Span.Start..view.Query.Span.End];

    /// <summary>A case has files of named queries, and the engine's verdicts in queries.json.</summary>
    private static IEnumerable<string> RightQueriesIn(string folder)
    {
        using var verdicts = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "queries.json")));
        var right = verdicts.RootElement.GetProperty("queries").EnumerateArray()
            .Where(query => query.GetProperty("verdict").GetString() == "right")
            .Select(query => query.GetProperty("name").GetString()).ToHashSet();
        var named = Directory.GetFiles(Path.Combine(folder, "queries"), "*.sql")
            .SelectMany(file => NameLine().Split(File.ReadAllText(file)).Skip(1).Chunk(2))
            .Where(query => right.Contains(query[0])).ToList();
        Assert.Equal(right.Count, named.Count);
        return named.Select(query => query[1]);
    }

    [GeneratedRegex(@"^\s*--\s*name:\s*(\w+).*$", RegexOptions.Multiline)]
    private static partial Regex NameLine();
}
