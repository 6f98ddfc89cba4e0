using System.Collections;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests;

/// <summary>The tree keeps what a statement means, and the walker reaches all of it. Each variant takes the place of <c>@</c>.</summary>
public sealed class SyntaxTests
{
    public static TheoryData<string, string, string> Forms => new()
    {
        { OnPostgres, "SELECT a @ SELECT b", "UNION|UNION ALL|EXCEPT|EXCEPT ALL|INTERSECT" },
        { OnPostgres, "SELECT sum(@)", "a|DISTINCT a|a ORDER BY b|a ORDER BY b DESC|a ORDER BY b NULLS FIRST|a ORDER BY b USING >" },
        { OnPostgres, "SELECT sum(a) @", "|FILTER (WHERE b)|OVER ()|OVER w|OVER (PARTITION BY b)|OVER (ORDER BY b)|OVER (w ORDER BY b)" },
        { OnPostgres, "SELECT sum(a) OVER (@ PRECEDING)", "ROWS 1|ROWS 2|RANGE 1|GROUPS 1|ROWS UNBOUNDED|ROWS BETWEEN 2 PRECEDING AND 1" },
        { OnPostgres, "SELECT sum(a) OVER (ROWS BETWEEN CURRENT ROW AND @)", "CURRENT ROW|1 FOLLOWING|1 FOLLOWING EXCLUDE TIES" },
        { OnPostgres, "SELECT a COLLATE @", "\"C\"|\"POSIX\"|app.\"C\"" },
        { OnPostgres, "SELECT a @ (SELECT b)", "= ANY|> ANY|> ALL|< ALL|NOT IN|LIKE ANY|SIMILAR TO|OVERLAPS" },
        { OnPostgres, "SELECT a @", "BETWEEN 1 AND b|BETWEEN SYMMETRIC 1 AND b|IS NULL|IS UNKNOWN|IS JSON|IS JSON ARRAY|IS DOCUMENT" },
        { OnPostgres, "SELECT FROM t @", "|FOR UPDATE|FOR SHARE|FOR UPDATE OF t|FOR UPDATE NOWAIT|LIMIT 1|FETCH FIRST 1 ROW WITH TIES" },
        { OnPostgres, "WITH w AS @ (SELECT a) SELECT FROM ONLY w", "|MATERIALIZED|NOT MATERIALIZED" },
        { OnPostgres, "WITH w AS (INSERT INTO t @) TABLE w", "DEFAULT VALUES|VALUES (1)|VALUES (DEFAULT)|(a) SELECT b|(a[1]) SELECT b" },
        { OnPostgres, "WITH w AS (INSERT INTO t TABLE u ON CONFLICT @) TABLE w", "DO NOTHING|(a) DO NOTHING|(a) DO UPDATE SET a = b" },
        { OnPostgres, "WITH w AS (@ RETURNING a) TABLE w", "UPDATE t SET a = b|UPDATE t SET a = b FROM u WHERE c|DELETE FROM t USING u" },
        { OnPostgres, "WITH w AS (MERGE INTO t USING u ON a WHEN MATCHED @) TABLE w", "THEN DELETE|AND b THEN UPDATE SET a = c" },
        { OnSqlite, "SELECT a @ b", "LIKE|GLOB|MATCH|REGEXP|IS|IS NOT" },
        { OnSqlite, "SELECT a LIMIT @", "1|1 OFFSET 2|1, 2" },
        { OnMySql, "SELECT a @ (SELECT b)", "= ANY|> ANY|> ALL" },
        { OnMySql, "SELECT group_concat(@) FROM t", "a|DISTINCT a|a ORDER BY b|a COLLATE latin1_bin|a COLLATE latin1_general_ci" },
        { OnMySql, "SELECT a FROM t @", "|FOR UPDATE|LOCK IN SHARE MODE|FOR UPDATE SKIP LOCKED" },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void What_means_something_else_has_another_tree(string dialect, string form, string variants) =>
        Assert.Distinct(QueriesOf(dialect, form, variants).Select(query => string.Join(' ', PartsOf(query).Select(Describe))));

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_walker_reaches_every_node(string dialect, string form, string variants) => Assert.All(
        QueriesOf(dialect, form, variants),
        query => Assert.Equal(PartsOf(query).OfType<SyntaxNode>().Count(), SyntaxWalker.Walk(query).Count()));

    private static IEnumerable<Query> QueriesOf(string dialect, string form, string variants) => variants.Split('|').Select(variant =>
    {
        var file = Parse(dialect, $"CREATE VIEW v AS {form.Replace("@", variant, StringComparison.Ordinal)}");
        Assert.Empty(file.Diagnostics);
        return Assert.IsType<CreateFromQuery>(Assert.Single(file.Statements)).Query;
    });

    private static string Describe(object? part) => part switch
    {
        string or bool or Enum => $"'{part}'",
        IEnumerable items => $"{items.Cast<object>().Count()} items",
        _ => part?.GetType().Name ?? "null",
    };

    /// <summary>A value and all that is stored in it, without the places in the text.</summary>
    private static IEnumerable<object?> PartsOf(object? value) => value switch
    {
        null or string or bool or Enum or Span => [value],
        IEnumerable items => [value, .. items.Cast<object>().SelectMany(PartsOf)],
        _ => [value, .. value.GetType().GetProperties().Where(own => own.CanWrite).SelectMany(own => PartsOf(own.GetValue(value)))],
    };
}
