using System.Text.RegularExpressions;
using Tablewright.Compiler.Tests.Randomized;

namespace Tablewright.Compiler.Tests.Queries;

/// <summary>Makes random statements, changes a word in each, and holds both against the engine.</summary>
public sealed partial class RandomStatementTests
{
    private const int Statements = 100;

    // Every query has the columns id and name, and every FROM the sources a, with those columns, and b, which is a book.
    private const string Rules = """
        statement: {query} | {query} | {query} {order} | SELECT {any}, {any} FROM {from} {where} {order} | {write}
          | SELECT * FROM {from} {where} | SELECT b.*, {any} FROM {from} {where} LIMIT ?
        query: SELECT id, name FROM author | {select} | {select} | {grouped} | {select} {set} {select}
          | WITH w AS ({query}) SELECT id, name FROM w | SELECT id, b.title AS name FROM {source} a {join} book b USING (id) {where}
          | SELECT a.* FROM {from} {where}
        select: SELECT {number} AS id, {text} AS name FROM {from} {where} | SELECT DISTINCT a.id, {text} AS name FROM {from} {where}
        grouped: SELECT {aggregate} AS id, a.name FROM {from} {where} GROUP BY a.name {having}
          | SELECT {aggregate} AS id, max({text}) AS name FROM {from} {where}
          | SELECT b.id, b.title AS name FROM {from} {where} GROUP BY b.id {having}
          | SELECT {aggregate} OVER (PARTITION BY a.name ORDER BY b.id) AS id, a.name FROM {from} {where}
        write: INSERT INTO review (id, book_id, stars, body) VALUES ({given}, {given}, {given}, {words}) {upsert} {returning}
          | INSERT INTO shelf (id, label) SELECT id + 10, name FROM ({query}) q {returning}
          | UPDATE review SET stars = stars + {given}, body = coalesce({words}, body) WHERE id = {given} {changed}
          | DELETE FROM review WHERE book_id IN (SELECT b.id FROM {from} {where}) {returning}
        given: ? | ? | 7 | (SELECT max(id) FROM book) | ? + 1
        words: ? | ? | 'x' | NULL | lower(?)
        returning:  | RETURNING * | RETURNING id
        changed: {returning}
        upsert:  | ON CONFLICT (id) DO NOTHING | ON CONFLICT (id) DO UPDATE SET stars = excluded.stars + review.stars, body = {words}
        from: author a, book b | {source} a {join} book b ON a.id = b.editor_id | book b {join} {source} a ON a.id = b.author_id AND {test}
          | {source} a {join} book b ON a.name = b.note {join} review r ON r.book_id = b.id
        source: author | author | ({query}) | (SELECT id, label AS name FROM shelf) | (SELECT id, editor AS name FROM edited)
        join: JOIN | LEFT JOIN | LEFT JOIN | RIGHT JOIN | FULL JOIN
        set: UNION | UNION ALL | EXCEPT | INTERSECT
        where:  | WHERE {test} | WHERE {test} | WHERE {test} AND {test}
        having:  |  | HAVING {aggregate} > {given}
        order:  | ORDER BY 1 | ORDER BY 2 DESC LIMIT ? OFFSET ?
        any: {number} | {text} | ({test})
        column: a.id | b.id | b.editor_id | b.pages | author_id
        label: a.name | b.title | b.note | title
        number: {column} | {column} | {column} | 1 | {number} + {number} | {column} * ? | abs({number}) | coalesce({number}, {number})
          | coalesce(?, {column}) | nullif({number}, 1) | length({text}) | b.price | CASE WHEN {test} THEN {number} ELSE ? END
          | CASE {column} WHEN ? THEN {number} END | (SELECT {inner} FROM review c WHERE c.book_id = {column})
        text: {label} | {label} | {label} | 'x' | lower({text}) | coalesce({text}, {text}) | concat({text}, {label}) | substr({text}, 1, 2)
          | replace({text}, ?, ?) | CASE WHEN {test} THEN {text} ELSE {text} END
        inner: max(c.stars) | count(c.body) | coalesce(sum(c.stars), 0) | count(*) + {column}
        test: {column} > 0 | {column} = ? | {label} = ? | {number} = {number} | {column} IS NULL | {label} IS NOT NULL | NOT ({test})
          | ({test} OR {test}) | {column} IN (?) | {column} NOT IN (1, ?, {number}) | {column} NOT IN (SELECT id FROM shelf)
          | EXISTS ({query}) | {column} BETWEEN ? AND {column} | {column} NOT BETWEEN 2 AND {column} | {label} LIKE ? | b.sold | NOT b.sold
          | ({column}, {label}) > (?, ?) | ({test}) IS NOT TRUE | {own}
        aggregate: count({column}) | count(*) | sum({number}) | max({column}) | avg({column})
        """;

    private const string PostgresRules = """
        own: {column} = ANY(?) | {column} <> ALL(?) | {label} || ? = 'x' | {column} IS DISTINCT FROM ? | {label} = ?::text
          | {column} > ALL (SELECT id FROM shelf) | {label} IN (?, ?)
        """;

    private const string SqliteRules = """
        own: {column} IS ? | {label} GLOB ? | {label} || ? = 'x' | iif({test}, {number}, 0) | {column} IS NOT {column}
        """;

    private const string MySqlRules = """
        own: {column} <=> ? | {label} REGEXP ? | if({test}, {number}, 0) | {column} > ALL (SELECT id FROM shelf) | ({test}) XOR b.sold
        join: JOIN | LEFT JOIN | LEFT JOIN | RIGHT JOIN
        changed:  | LIMIT ?
        upsert:  | ON DUPLICATE KEY UPDATE stars = VALUES(stars) + stars, body = {words}
        """;

    private static readonly string[] Values =
        ["id", "name", "title", "pages", "sold", "born", "stars", "titel", "b.id", "a.name", "b.sold"];
    private static readonly string[] Functions = ["lower", "abs", "count", "max", "sum", "coalesce", "nullif", "length", "lowr"];

    public static IEnumerable<object[]> Runs() =>
        from dialect in new[] { OnPostgres, OnSqlite, OnMySql } from seed in Seeds.Take(2) select new object[] { dialect, seed };

    /// <summary>Numbers each <c>?</c> that stands by itself, if the engine needs that.</summary>
    public static string WithParameters(string dialect, string sql)
    {
        var number = 0;
        return dialect == OnPostgres && !sql.Contains('$', StringComparison.Ordinal) ? Parameter().Replace(sql, _ => $"${++number}") : sql;
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void The_engine_agrees_on_random_statements_and_their_mutants(string dialect, int seed)
    {
        using var judge = new StatementJudge(dialect);
        var random = new Random(seed);
        var own = dialect switch { OnPostgres => PostgresRules, OnSqlite => SqliteRules, _ => MySqlRules };
        var grammar = new Grammar($"{Rules}\n{own}", random);
        for (var i = 0; i < Statements; i++)
        {
            var sql = grammar.Expand("statement");
            judge.Judge(WithParameters(dialect, sql));
            judge.Judge(WithParameters(dialect, Mutate(sql, random)));
        }

        judge.AssertNoFaults();
        Assert.True(
            judge is { Accepted: > Statements / 2, Rejected: > Statements / 10, Claims: > Statements / 2 },
            $"{judge.Accepted} were right and {judge.Rejected} wrong, and {judge.Claims} values were said not to be null.");
    }

    /// <summary>Replaces a name or a value, drops a qualifier, or adds an item to a list.</summary>
    private static string Mutate(string sql, Random random)
    {
        var word = random.Pick(Word().Matches(sql).ToArray());
        var isCall = sql.AsSpan(word.Index + word.Length).StartsWith("(");
        var other = isCall ? random.Pick(Functions)
            : word.Groups["qualifier"].Success && random.Next(3) == 0 ? word.Value[2..]
            : random.Pick(random.Pick(Values), random.Pick(Values), $"{word.Value}, {word.Value}");
        return sql[..word.Index] + other + sql[(word.Index + word.Length)..];
    }

    [GeneratedRegex(@"(?<qualifier>\b[a-z]\.)?\b[a-z_]{2,}\b(?!\.)|(?<!LIMIT |OFFSET )\?(?!:)")]
    private static partial Regex Word();

    [GeneratedRegex(@"\?(?![|&])")]
    private static partial Regex Parameter();
}
