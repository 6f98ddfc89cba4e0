using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Queries;

/// <summary>Runs the examples of docs/diagnostics-sql.md, and holds the place of each kind of fault.</summary>
public sealed class QueryManualTests
{
    private static readonly string[] Parts = Manual.Read("diagnostics-sql.md").Split("\n## ");
    private static readonly string[] Sections = [.. Parts.Where(part => part.StartsWith("TW4", StringComparison.Ordinal))];

    // The ids from TW4050 and from TW4120 on are those of the generator and the analyzers.
    private static IEnumerable<string> Ours => Sections.Where(section => QueryRules.All.Any(rule => rule.Id == section[..6]));

    [Fact]
    public void Every_rule_has_a_section_with_its_severity_and_title() => Assert.Equal(
        QueryRules.All.Select(rule => $"{rule.Id}\n\n{(rule.IsError ? "Error" : "Warning")}: {rule.Title}"),
        Ours.Select(section => section[..section.IndexOf('.', StringComparison.Ordinal)]));

    [Fact]
    public void Every_example_gives_the_diagnostic_of_its_section() => Assert.All(Ours, section =>
    {
        Assert.NotEmpty(Manual.Blocks(section, "sql"));
        foreach (var sql in Manual.Blocks(section, "sql"))
        {
            var dialect = sql.StartsWith("-- SQLite", StringComparison.Ordinal) ? OnSqlite
                : sql.StartsWith("-- MySQL", StringComparison.Ordinal) ? OnMySql
                : OnPostgres;
            var source = new SourceText(new("queries.sql", sql));
            var found = Assert.Single(QueryFile.HasQueries(sql)
                ? QueryFile.Split(source).Diagnostics
                : Compile(dialect, Manual.Blocks(Parts[0], "sql").Single()).Check(source, source.Whole).Diagnostics);
            Assert.Equal(section[..6], found.Rule.Id);
            Assert.Contains($"-- {found.Message}", sql, StringComparison.Ordinal);
        }
    });

    [Theory]
    [InlineData(OnPostgres, "TW4001", "SELECT 1; «SELECT» 2")]
    [InlineData(OnPostgres, "TW4002", "SELECT «x».id FROM book")]
    [InlineData(OnPostgres, "TW4003", "SELECT 1 FROM book b ORDER BY b.«titel»")]
    [InlineData(OnPostgres, "TW4005", "SELECT «lowr»(title) FROM book")]
    [InlineData(OnPostgres, "TW4006", "SELECT «lower»(id) FROM book")]
    [InlineData(OnPostgres, "TW4007", "SELECT 1 FROM book WHERE sold AND «title = 1»")]
    [InlineData(OnPostgres, "TW4007", "UPDATE book SET sold = «pages + 1»")]
    [InlineData(OnPostgres, "TW4008", "INSERT INTO shelf (id, «label») VALUES (1)")]
    [InlineData(OnPostgres, "TW4009", "SELECT lower(«title») FROM book GROUP BY note")]
    [InlineData(OnPostgres, "TW4010", "UPDATE book SET «twice» = 1")]
    [InlineData(OnPostgres, "TW4102", "INSERT INTO «book» (id, title) VALUES (1, 'a')")]
    [InlineData(OnPostgres, "TW4102", "UPDATE book SET title = «NULL»")]
    [InlineData(OnPostgres, "TW4102", "INSERT INTO shelf VALUES (1, 'a') ON CONFLICT («label») DO NOTHING")]
    [InlineData(OnSqlite, "TW4006", "SELECT «lower(title, 1)» FROM book")]
    [InlineData(OnSqlite, "TW4101", "SELECT 1 WHERE «@a» IS NULL")]
    [InlineData(OnSqlite, "TW4101", "SELECT «slug(title)» FROM book -- tablewright:function slug")]
    [InlineData(OnSqlite, "TW4102", "SELECT 1 FROM book WHERE title = «\"a\"»")]
    [InlineData(OnMySql, "TW4102", "UPDATE book SET «twice» = 1")]
    [InlineData(OnMySql, "TW4102", "CALL «restock(1, 2)»")]
    [InlineData(OnMySql, "TW4103", "SELECT 1 FROM book WHERE id = «sqlc.slice(ids)»")]
    public void A_diagnostic_stands_at_its_cause(string dialect, string id, string marked)
    {
        var sql = string.Concat(marked.Where(character => character is not ('«' or '»')));
        var found = Assert.Single(Library.Check(dialect, sql).Diagnostics);
        var (_, offset, length, _, _) = found.Location;
        Assert.Equal((id, marked), (found.Rule.Id, sql.Insert(offset + length, "»").Insert(offset, "«")));
    }
}
