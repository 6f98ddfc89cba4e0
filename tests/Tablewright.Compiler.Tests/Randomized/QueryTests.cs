using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>Makes random views, and checks their columns against the engine's catalog and their nullability against their rows.</summary>
public sealed class QueryTests
{
    private const int Views = 60;

    private const string Tables = """
        CREATE TABLE full_rows (k integer NOT NULL, v integer);
        CREATE TABLE few_rows (k integer NOT NULL, v integer NOT NULL);
        CREATE TABLE no_rows (k integer NOT NULL, v integer NOT NULL);
        INSERT INTO full_rows VALUES (0, NULL), (1, 0), (2, 2), (2, NULL);
        INSERT INTO few_rows VALUES (1, 1), (3, 0);
        """;

    // Every query has the columns k and v, and every FROM the sources a and b.
    private const string Rules = """
        query: SELECT k, v FROM {table} | {select} | {select} | {grouped} | {select} {set} {select}
          | WITH w AS ({query}) SELECT k, v FROM w | SELECT k, b.v FROM {source} a {join} {source} b USING (k)
          | SELECT * FROM {source} a NATURAL {join} {source} b
          | WITH RECURSIVE r (k, v, n) AS (SELECT 1, 2, 0 UNION ALL SELECT {step}, {step}, n + 1 FROM r WHERE n < 3) SELECT k, v FROM r
        select: SELECT {value} AS k, {value} AS v FROM {from} {where}
        grouped: SELECT a.k, {aggregate} AS v FROM {from} {where} GROUP BY {keys} | SELECT 1 AS k, {aggregate} AS v FROM {from} {where}
          | SELECT a.k, {aggregate} OVER (ORDER BY a.k {frame}) AS v FROM {from}
        from: {table} a, {table} b | {source} a {join} {source} b ON a.k = b.k | {source} a {join} {source} b ON a.v = b.v
        source: {table} | {table} | ({query})
        table: full_rows | full_rows | few_rows | no_rows
        join: JOIN | LEFT JOIN | RIGHT JOIN | FULL JOIN
        set: UNION | UNION ALL | EXCEPT | INTERSECT
        where:  |  | WHERE {test} | WHERE {column} IS NOT NULL AND {test}
        column: a.k | a.v | b.k | b.v
        value: {column} | {column} | {column} | 1 | {value} + {value} | - {column} | abs({value}) | coalesce({value}, {value})
          | nullif({value}, 2) | CAST({value} AS {number}) | CASE WHEN {test} THEN {value} END | length({value} || 'x')
          | CASE WHEN {test} THEN {value} ELSE {value} END | (SELECT {inner} FROM {table} c WHERE c.k = {column}) | (SELECT {value})
          | CAST(({test}) AS integer) | {own}
        inner: max(c.v) | count(c.v) | coalesce(sum(c.k), 0) | count(*) + {column}
        test: {column} > 0 | {value} = {value} | {column} IS NULL | {column} IS NOT NULL | NOT ({test}) | ({test} OR {test})
          | {column} IN (1, {value}) | {column} NOT IN (SELECT v FROM {table}) | EXISTS ({query}) | {column} BETWEEN 0 AND {column}
        aggregate: count({column}) | sum({column} + a.k) | max({column}) | avg({column}) | min({column}) FILTER (WHERE {test})
        frame:  | ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING
        step: k | v | k + v | nullif(k, 1) | 5
        """;

    private const string PostgresRules = """
        keys: a.k | a.k | ROLLUP (a.k) | GROUPING SETS (a.k, b.k)
        number: bigint | smallint | numeric(9, 2) | real
        own: greatest({value}, {value}) | (ARRAY[{column}])[2]
        """;

    private const string SqliteRules = """
        keys: a.k | b.k
        number: integer | real
        own: max({value}, {value}) | {column} / {column} | iif({test}, {value}, {value})
        """;

    private const string MySqlRules = """
        keys: a.k | a.k | a.k WITH ROLLUP
        number: signed | decimal(9, 2) | double
        own: greatest({value}, {value}) | {column} / {column} | if({test}, {value}, {value})
        join: JOIN | LEFT JOIN | RIGHT JOIN
        aggregate: count({column}) | sum({column} + a.k) | max({column}) | avg({column}) | min({column})
        step: k | v | nullif(k, 1) | 5
        """;

    public static TheoryData<int> FewSeeds() => [.. Grammar.Seeds(3)];

    public static TheoryData<int> Seeds() => [.. Grammar.Seeds(10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_row_contradicts_a_random_view_on_PostgreSQL(int seed) => Check(OnPostgres, PostgresRules, seed);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_row_contradicts_a_random_view_on_SQLite(int seed) => Check(OnSqlite, SqliteRules, seed);

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void No_row_contradicts_a_random_view_on_MariaDB(int seed) => Check(OnMySql, MySqlRules, seed);

    private static void Check(string dialect, string ownRules, int seed)
    {
        using var engine = Engine.Open(dialect);
        engine.RunScript(Parse(dialect, Tables));
        var grammar = new Grammar($"{Rules}\n{ownRules}", new Random(seed));
        var claims = 0;
        for (var i = 0; i < Views; i++)
        {
            var view = $"CREATE VIEW v AS {grammar.Expand("query")}";
            if (engine.TryChange(view) && engine.TryRun("SELECT count(k), count(v) FROM v") is null)
            {
                var result = Compile(dialect, $"{Tables}\n{view}");
                Assert.True(result.Diagnostics.Count == 0, $"{string.Join('\n', result.Diagnostics)}\n{view}");
                Facts.AssertSame(engine.ReadFacts(), Facts.Of(result.Catalog), view);
                Assert.All(ViewRows.Contradictions(engine, result.Catalog), contradiction => Assert.Fail($"{contradiction}\n{view}"));
                claims += result.Catalog.Relations[^1].Columns.Count(column => !column.IsNullable);
            }

            engine.Run("DROP VIEW IF EXISTS v");
        }

        Assert.True(claims >= Views / 4, $"Only {claims} columns were found not to be null.");
    }
}
