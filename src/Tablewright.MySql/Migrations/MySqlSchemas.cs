using Tablewright.Drift;
using Tablewright.Execution;
using Tablewright.Migrations;

namespace Tablewright.MySql.Migrations;

/// <summary>Migrating and inspecting a MySQL or MariaDB database.</summary>
internal sealed class MySqlSchemas : SchemaEngine
{
    /// <summary>MariaDB keeps every default as SQL. MySQL keeps a constant bare, and an expression with its quotes escaped.</summary>
    public const string DefaultSql = """
        IF(version() LIKE '%MariaDB%', NULLIF(column_default, 'NULL'), IF(extra LIKE '%DEFAULT_GENERATED%' OR column_default IS NULL,
           REPLACE(column_default, CHAR(92, 39 USING utf8mb4), ''''), QUOTE(column_default)))
        """;

    public static MySqlSchemas Instance { get; } = new();

    public override StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public override string InstantType => "datetime(6)";

    // A server's default may be an engine without transactions, or a character set without all letters.
    public override string HistoryOptions => "ENGINE = InnoDB CHARACTER SET utf8mb4";

    public override SchemaQueries Queries => new(
        Relations: """
            SELECT '', table_name, IF(table_type = 'VIEW', 'view', 'table')
            FROM information_schema.tables WHERE table_schema = database() AND table_type NOT IN ('SEQUENCE', 'TEMPORARY')
            """,
        Columns: $"""
            SELECT '', table_name, column_name, column_type, IF(is_nullable = 'YES', 'null', ''),
                   CASE WHEN generation_expression <> '' THEN 'computed' WHEN extra LIKE '%auto_increment%' THEN 'identity' ELSE '' END,
                   IFNULL({DefaultSql}, '')
            FROM information_schema.columns WHERE table_schema = database()
            """,
        Keys: """
            SELECT '', owner, kind, id, part, '', target, target_part FROM (
                SELECT table_name AS owner, IF(index_name = 'PRIMARY', 'primary', 'unique') AS kind, index_name AS id,
                       column_name AS part, '' AS target, '' AS target_part, seq_in_index AS place,
                       SUM(column_name IS NULL) OVER (PARTITION BY table_name, index_name) AS expressions
                FROM information_schema.statistics WHERE table_schema = database() AND non_unique = 0
                UNION ALL
                SELECT table_name, 'foreign', constraint_name, column_name, referenced_table_name, referenced_column_name,
                       ordinal_position, 0
                FROM information_schema.key_column_usage WHERE table_schema = database() AND referenced_table_name IS NOT NULL
            ) AS parts WHERE expressions = 0 ORDER BY place, kind, id
            """)
    {
        TablesKeepCase = "SELECT 'yes' FROM DUAL WHERE @@lower_case_table_names = 0",
    };

    public override ScriptRunner CreateRunner(Database db, Session session, ScriptOptions options, CancellationToken cancellationToken) =>
        new MySqlScriptRunner(db, session, options, cancellationToken);

    public override Task<Survey> SurveyAsync(
        Database db, string historyTable, IReadOnlyList<Migration> all, CancellationToken cancellationToken) => Survey.OfTablesAsync(
        db, historyTable, "SELECT table_name FROM information_schema.tables WHERE table_schema = database()", cancellationToken);

    public override bool CanStandIn(string live, string declared) => LiveTypes.CanStandIn(live, declared);

    public override bool IsSameType(string live, string declared, bool isOfTable) => LiveTypes.AreSame(live, declared, isOfTable);
}
