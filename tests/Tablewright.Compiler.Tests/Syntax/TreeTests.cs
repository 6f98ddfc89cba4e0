using static Tablewright.Compiler.Tests.Syntax.Trees;

namespace Tablewright.Compiler.Tests.Syntax;

/// <summary>The tree keeps what a statement means, and the walker reaches all of it. Each variant takes the place of <c>#</c>.</summary>
public sealed class TreeTests
{
    public static TheoryData<string, string, string> Forms => new()
    {
        { OnPostgres, "SELECT a # SELECT b", "UNION|UNION ALL|EXCEPT|EXCEPT ALL|INTERSECT" },
        { OnPostgres, "SELECT sum(#)", "a|DISTINCT a|a ORDER BY b|a ORDER BY b DESC|a ORDER BY b NULLS FIRST|a ORDER BY b USING >" },
        { OnPostgres, "SELECT sum(a) #", "|FILTER (WHERE b)|OVER ()|OVER w|OVER (PARTITION BY b)|OVER (ORDER BY b)|OVER (w ORDER BY b)" },
        { OnPostgres, "SELECT sum(a) OVER (# PRECEDING)", "ROWS 1|ROWS 2|RANGE 1|GROUPS 1|ROWS UNBOUNDED|ROWS BETWEEN 2 PRECEDING AND 1" },
        { OnPostgres, "SELECT sum(a) OVER (ROWS BETWEEN CURRENT ROW AND #)", "CURRENT ROW|1 FOLLOWING|1 FOLLOWING EXCLUDE TIES" },
        { OnPostgres, "SELECT a COLLATE #", "\"C\"|\"POSIX\"|app.\"C\"" },
        { OnPostgres, "SELECT a # (SELECT b)", "= ANY|> ANY|> ALL|< ALL|NOT IN|LIKE ANY|SIMILAR TO|OVERLAPS" },
        { OnPostgres, "SELECT a #", "BETWEEN 1 AND b|BETWEEN SYMMETRIC 1 AND b|IS NULL|IS UNKNOWN|IS JSON|IS JSON ARRAY|IS DOCUMENT" },
        { OnPostgres, "SELECT FROM t #", "|FOR UPDATE|FOR SHARE|FOR UPDATE OF t|FOR UPDATE NOWAIT|LIMIT 1|FETCH FIRST 1 ROW WITH TIES" },
        { OnPostgres, "WITH w AS # (SELECT a) SELECT FROM ONLY w", "|MATERIALIZED|NOT MATERIALIZED" },
        { OnPostgres, "WITH w AS (INSERT INTO t #) TABLE w", "DEFAULT VALUES|VALUES (1)|VALUES (DEFAULT)|(a) SELECT b|(a[1]) SELECT b" },
        { OnPostgres, "WITH w AS (INSERT INTO t TABLE u ON CONFLICT #) TABLE w", "DO NOTHING|(a) DO NOTHING|(a) DO UPDATE SET a = b" },
        { OnPostgres, "WITH w AS (# RETURNING a) TABLE w", "UPDATE t SET a = b|UPDATE t SET a = b FROM u WHERE c|DELETE FROM t USING u" },
        { OnPostgres, "WITH w AS (MERGE INTO t USING u ON a WHEN MATCHED #) TABLE w", "THEN DELETE|AND b THEN UPDATE SET a = c" },
        { OnPostgres, "SELECT 1 GROUP BY #", "a, b|(a, b)|ROLLUP (a, b)|CUBE (a, b)|ROLLUP ((a, b))|a, ROLLUP (b)|DISTINCT a, ROLLUP (b)" },
        { OnPostgres, "SELECT 1 GROUP BY GROUPING SETS (#)", "a, b|(a, b)|a, b, ()|a, ROLLUP (b)|(a, b), ()" },
        { OnPostgres, "SELECT a#", "[1]|[1:]|[:1]|[1:2]|[1][2]|[:]" },
        { OnPostgres, "SELECT substring(a #)", "FROM 1|FOR 1|FROM 1 FOR 2|FOR 1 FROM 2|SIMILAR 1 ESCAPE 2" },
        { OnPostgres, "SELECT #", "normalize(a)|normalize(a, NFD)|x'10'|b'10'|a NOT LIKE ANY (b)|a LIKE ANY (b)|a OPERATOR(s.<) ALL (b)" },
        { OnPostgres, "SELECT xmlelement(NAME #)", "a|b|a, c|a, xmlattributes(c)|a, xmlattributes(c AS d), e" },
        { OnPostgres, "SELECT xmlparse(#)", "DOCUMENT a|CONTENT a|CONTENT a PRESERVE WHITESPACE" },
        { OnPostgres, "SELECT xmlroot(a, VERSION #)", "NO VALUE|'1'|'1', STANDALONE YES|'1', STANDALONE NO" },
        { OnPostgres, "SELECT #", "xmlserialize(CONTENT a AS text INDENT)|xmlforest(a AS b, c)|xmlexists('p' PASSING BY REF a)" },
        { OnPostgres, "SELECT json_object('a' #)", ": 1|: 1, 'b' VALUE 2|: 1 ABSENT ON NULL|: 1 WITH UNIQUE KEYS|: 1 RETURNING jsonb" },
        { OnPostgres, "SELECT json_array(#)", "|a|a FORMAT JSON|SELECT a|(SELECT a)|a NULL ON NULL" },
        { OnPostgres, "SELECT json_arrayagg(a #", ")|ORDER BY b)|ORDER BY b RETURNING jsonb)|) FILTER (WHERE b)|) OVER (ORDER BY b)" },
        {
            OnPostgres, "SELECT json_query(a, '$' #)",
            "|PASSING b AS c|WITH WRAPPER|OMIT QUOTES|DEFAULT 1 ON EMPTY|DEFAULT 1 ON ERROR|ERROR ON ERROR"
        },
        { OnPostgres, "SELECT FROM json_table(a, '$' COLUMNS (#))", "b int|b FOR ORDINALITY|b int PATH 'p'|b int EXISTS PATH 'p'" },
        { OnPostgres, "SELECT FROM json_table(a, '$' COLUMNS (#)", "b int)|b int) ERROR ON ERROR|NESTED 'p' AS n COLUMNS (b int))" },
        { OnPostgres, "SELECT FROM xmltable(#'r' PASSING a COLUMNS b int PATH 'p' DEFAULT 1 NOT NULL)", "|xmlnamespaces('u' AS n), " },
        { OnPostgres, "SELECT FROM #", "t TABLESAMPLE system (1)|t TABLESAMPLE system (1) REPEATABLE (2)|f() AS t (a text COLLATE \"C\")" },
        { OnPostgres, "WITH w AS (TABLE t) # TABLE w", "SEARCH DEPTH FIRST BY a SET b|CYCLE a SET b TO 1 DEFAULT 2 USING c" },
        { OnPostgres, "UPDATE t SET #", "a = 1|a[b] = 1|a.b = 1|(a, b) = (1, 2)|a = DEFAULT|a = 1 WHERE CURRENT OF c" },
        { OnPostgres, "DELETE FROM #", "t|ONLY t|t u|t RETURNING a|t RETURNING WITH (OLD AS o) a|t RETURNING WITH (NEW AS o) a" },
        { OnPostgres, "INSERT INTO t # VALUES (1)", "|AS u|OVERRIDING SYSTEM VALUE|OVERRIDING USER VALUE" },
        {
            OnPostgres, "MERGE INTO t USING u ON a WHEN NOT MATCHED #",
            "THEN INSERT (a) VALUES (1)|THEN DO NOTHING|BY SOURCE THEN DO NOTHING"
        },
        { OnPostgres, "CALL #", "p()|s.p()|p(1)|p(a => 1)" },
        { OnSqlite, "SELECT a # b", "LIKE|GLOB|MATCH|REGEXP|IS|IS NOT" },
        { OnSqlite, "SELECT a LIMIT #", "1|1 OFFSET 2|1, 2" },
        { OnSqlite, "# INTO t VALUES (1)", "INSERT|REPLACE|INSERT OR IGNORE|WITH w AS (SELECT 1) INSERT" },
        {
            OnSqlite, "INSERT INTO t VALUES (1) ON CONFLICT (a) #",
            "DO NOTHING|WHERE b DO NOTHING|DO NOTHING ON CONFLICT DO UPDATE SET a = 1"
        },
        { OnSqlite, "UPDATE t # SET a = 1", "|AS u|INDEXED BY i|NOT INDEXED" },
        { OnSqlite, "DELETE FROM t #", "|RETURNING a|LIMIT 1|RETURNING a ORDER BY b LIMIT 1 OFFSET 2" },
        { OnSqlite, "SELECT #", "a IN t|a IN u|a IN f(b)|raise(IGNORE)|raise(FAIL, 'a')|raise(ABORT, 'a')" },
        { OnMySql, "SELECT a # (SELECT b)", "= ANY|> ANY|> ALL" },
        { OnMySql, "SELECT group_concat(#) FROM t", "a|DISTINCT a|a ORDER BY b|a COLLATE latin1_bin|a COLLATE latin1_general_ci" },
        { OnMySql, "SELECT a FROM t #", "|FOR UPDATE|LOCK IN SHARE MODE|FOR UPDATE SKIP LOCKED" },
        { OnMySql, "# t VALUES (1)", "INSERT INTO|INSERT IGNORE|REPLACE|INSERT LOW_PRIORITY INTO" },
        { OnMySql, "INSERT INTO t #", "() VALUES ()|VALUE (DEFAULT)|SET a = 1|PARTITION (p) SET a = 1|(t.a) SELECT b FROM u RETURNING a" },
        { OnMySql, "INSERT INTO t # ON DUPLICATE KEY UPDATE a = (VALUES(a) + 1)", "VALUES (1)|VALUES (1) AS n (b)|SELECT 1 FROM u JOIN v" },
        { OnMySql, "UPDATE # SET t.a = 1", "t|IGNORE t|t, u|t JOIN u ON b|t LEFT JOIN u USING (b)|t FORCE INDEX (i)" },
        { OnMySql, "UPDATE t SET a = 1 #", "|WHERE b|ORDER BY b|ORDER BY b DESC LIMIT 1" },
        { OnMySql, "DELETE #", "FROM t|QUICK FROM t|FROM t LIMIT 1 RETURNING a|t FROM t, u|t.*, u FROM t, u|FROM u USING t, u WHERE a" },
        { OnMySql, "CALL #", "p|q|p(@a, ?)" },
        { OnMySql, "SELECT 1 FROM t GROUP BY a#", "| DESC| WITH ROLLUP|, b WITH ROLLUP" },
        { OnMySql, "SELECT trim(#)", "a|LEADING FROM a|b FROM a|LEADING b FROM a|TRAILING b FROM a" },
        { OnMySql, "SELECT group_concat(a #)", "|SEPARATOR 'b'|SEPARATOR 'c'|LIMIT 1|LIMIT 1, 2|LIMIT 1 OFFSET 2" },
        {
            OnMySql, "SELECT #",
            "extract(YEAR FROM a)|extract(DAY FROM a)|timestampdiff(DAY, a, b)|timestampadd(DAY, 1, a)|get_format(DATE, a)"
        },
        { OnMySql, "SELECT #", "char(1)|char(1 USING utf8)|convert(a USING latin1)|cast(a AS char(2))|weight_string(a AS char(2))" },
        { OnMySql, "SELECT #", "NEXT VALUE FOR s|lastval(s)|@a := 1|DATE '2020-01-02'|'1'|_latin1'1'|x'10'|b'10'|a + INTERVAL (b) DAY" },
        { OnMySql, "SELECT MATCH (a, b) AGAINST (c #)", "|IN BOOLEAN MODE|IN NATURAL LANGUAGE MODE WITH QUERY EXPANSION" },
        { OnMySql, "SELECT json_value(a, '$' #)", "|RETURNING decimal(4, 2)|DEFAULT '1' ON EMPTY|ERROR ON EMPTY NULL ON ERROR" },
        {
            OnMySql, "SELECT 1 FROM json_table(a, '$' COLUMNS (#)) j",
            "b char(2) PATH 'p' NULL ON EMPTY|NESTED 'p' COLUMNS (b int PATH 'q')"
        },
        { OnMySql, "SELECT # FROM t", "a|SQL_CALC_FOUND_ROWS a|DISTINCTROW a|a INTO @b" },
        { OnMySql, "SELECT a FROM t #", "OFFSET 1 ROWS|FETCH FIRST 1 ROWS ONLY|FOR UPDATE WAIT 1|INTO @b|JOIN u|STRAIGHT_JOIN u" },
        { OnMySql, "SELECT a FROM t #", "USE INDEX ()|IGNORE KEY FOR JOIN (PRIMARY)|FOR SYSTEM_TIME ALL|FOR SYSTEM_TIME FROM 1 TO 2" },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void What_means_something_else_has_another_tree(string dialect, string form, string variants) =>
        Assert.Distinct(TextsOf(form, variants).Select(sql => Describe(StatementOf(dialect, sql))));

    [Theory]
    [MemberData(nameof(Forms))]
    public void No_word_or_value_is_passed_over(string dialect, string form, string variants) =>
        Assert.All(TextsOf(form, variants), sql => Assert.Empty(IgnoredTokens(dialect, sql)));

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_walker_reaches_every_node(string dialect, string form, string variants) =>
        Assert.All(TextsOf(form, variants), sql => AssertWalkerReachesAll(StatementOf(dialect, sql)));

    private static IEnumerable<string> TextsOf(string form, string variants) =>
        variants.Split('|').Select(variant => form.Replace("#", variant, StringComparison.Ordinal));
}
