using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tablewright.Compiler.Tests.Engines;

internal sealed partial class SqliteEngine : Engine
{
    private static readonly string FactsQuery = ReadScript("sqlite-facts.sql");
    private static readonly string DefinitionsQuery = ReadScript("sqlite-definitions.sql");

    private SqliteEngine()
        : base(new SqliteConnection("Data Source=:memory:"))
    {
    }

    public static SqliteEngine Open()
    {
        var engine = new SqliteEngine();
        engine.Connection.Open();
        return engine;
    }

    /// <summary>The sqlite3 shell takes a name in double quotes for a string if it is no column's.</summary>
    public override void BeLenient()
    {
        base.BeLenient();
        const int StringsInStatements = 1013, StringsInDefinitions = 1014;
        raw.sqlite3_db_config(((SqliteConnection)Connection).Handle, StringsInStatements, 1, out _);
        raw.sqlite3_db_config(((SqliteConnection)Connection).Handle, StringsInDefinitions, 1, out _);
    }

    // SQLite finds out that a view is broken only when it reads it.
    public override bool TryChange(string sql)
    {
        Run("BEGIN");
        var isSound = TryRun(sql) is null && TryRun($"SELECT count(*) FROM ({FactsQuery})") is null;
        Run(isSound ? "COMMIT" : "ROLLBACK");
        return isSound;
    }

    public override List<string> ReadFacts() => Query(FactsQuery);

    public override List<string> ReadDefinitions() =>
    [
        .. Query(DefinitionsQuery),
        .. TextsOf("type <> 'table' OR sql LIKE 'CREATE VIRTUAL%'"),
        .. from table in TextsOf("type = 'table' AND name IN (SELECT name FROM pragma_table_list WHERE type = 'table')")
           from clause in TableClause().Matches(table)
           select $"{table[..table.IndexOf('(', StringComparison.Ordinal)]}{clause}",
    ];

    [GeneratedRegex("""--.*|/\*(?s:.*?)\*/|(?<token>'(?:[^']|'')*')|"(?<token>(?:[^"]|"")*)"|[`[](?<token>[^]`]*).|(?<token>\w+|\S)""")]
    private static partial Regex Token();

    /// <summary>The clauses of a table that no pragma tells of.</summary>
    [GeneratedRegex(
        @"\b(check|as) \((?>[^()]+|(?<open>\()|(?<-open>\)))*(?(open)(?!))\)|(not )?null on conflict \w+|on conflict \w+"
        + @"|collate \w+|autoincrement|initially deferred")]
    private static partial Regex TableClause();

    /// <summary>The statements that the engine keeps, without quotes, comments, spaces and letter case.</summary>
    private IEnumerable<string> TextsOf(string condition) =>
        from sql in Query($"SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL AND name NOT GLOB 'sqlite_*' AND ({condition})")
        let tokens = Token().Matches(sql).Select(match => match.Groups["token"].Value).Where(token => token.Length > 0)
        select string.Join(' ', tokens.Select(token => token[0] == '\'' ? token[1..^1] : token.ToLowerInvariant()))
            .Replace(" main . ", " ", StringComparison.Ordinal);
}
