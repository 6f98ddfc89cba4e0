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

    public override string FactsQuery => $"""
        SELECT IF(table_type = 'VIEW', 'view', 'table'), '', table_name, '', '', '', '', ''
        FROM information_schema.tables WHERE table_schema = database() AND table_type NOT IN ('SEQUENCE', 'TEMPORARY')
        UNION ALL
        SELECT 'column', '', table_name, column_name, column_type, IF(is_nullable = 'YES', 'null', ''),
               CASE WHEN generation_expression <> '' THEN 'generated'
                    WHEN extra LIKE '%auto_increment%' OR {DefaultSql} IS NOT NULL THEN 'default'
                    ELSE '' END,
               IFNULL({DefaultSql}, '')
        FROM information_schema.columns WHERE table_schema = database()
        UNION ALL
        SELECT IF(index_name = 'PRIMARY', 'primary key', 'unique key'), '', table_name,
               CONCAT('(', GROUP_CONCAT(column_name ORDER BY seq_in_index SEPARATOR ', '), ')'), '', '', '', ''
        FROM information_schema.statistics WHERE table_schema = database() AND non_unique = 0
        GROUP BY table_name, index_name HAVING COUNT(column_name) = COUNT(*)
        UNION ALL
        SELECT 'foreign key', '', table_name,
               CONCAT('(', GROUP_CONCAT(column_name ORDER BY ordinal_position SEPARATOR ', '), ') to ', referenced_table_name),
               '', '', '', ''
        FROM information_schema.key_column_usage WHERE table_schema = database() AND referenced_table_name IS NOT NULL
        GROUP BY table_name, constraint_name, referenced_table_name
        """;

    public override ScriptRunner CreateRunner(Database db, Session session, ScriptOptions options, CancellationToken cancellationToken) =>
        new MySqlScriptRunner(db, session, options, cancellationToken);

    public override Task<Survey> SurveyAsync(
        Database db, string historyTable, IReadOnlyList<Migration> all, CancellationToken cancellationToken) => Survey.OfTablesAsync(
        db, historyTable, "SELECT table_name FROM information_schema.tables WHERE table_schema = database()", cancellationToken);

    public override bool CanStandIn(string live, string declared) => LiveTypes.CanStandIn(live, declared);

    public override bool IsSameType(string live, string declared, bool isOfTable) => LiveTypes.AreSame(live, declared, isOfTable);
}
