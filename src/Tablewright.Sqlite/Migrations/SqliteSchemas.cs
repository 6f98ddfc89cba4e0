using System.Text.RegularExpressions;
using Tablewright.Drift;
using Tablewright.Execution;
using Tablewright.Migrations;

namespace Tablewright.Sqlite.Migrations;

/// <summary>Migrating and inspecting a SQLite database.</summary>
internal sealed partial class SqliteSchemas : SchemaEngine
{
    private const string WithRelations = """
        WITH vectors AS (
            SELECT name FROM sqlite_schema WHERE rootpage = 0 AND sql LIKE 'CREATE VIRTUAL TABLE%USING%vec0%(%'
        ), relation AS (
            SELECT name, type, name IN vectors AS is_vec0 FROM pragma_table_list t
            WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'
              AND NOT EXISTS (SELECT 1 FROM vectors v WHERE t.name LIKE v.name || '_vector_chunks__')
        )
        """;

    public static SqliteSchemas Instance { get; } = new();

    public override StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public override SchemaQueries Queries => new(
        Relations: $"{WithRelations} SELECT '', name, iif(type = 'view', 'view', 'table') FROM relation",
        Columns: $"""
            {WithRelations}
            SELECT '', r.name, c.name, iif(r.is_vec0, '{SchemaQueries.Untold}', lower(c.type)), iif(c."notnull" OR c.pk, '', 'null'),
                   CASE WHEN c.hidden THEN 'computed'
                        WHEN c.pk AND NOT EXISTS (SELECT 1 FROM pragma_index_list(r.name) WHERE origin = 'pk') THEN 'identity'
                        ELSE '' END,
                   iif(lower(c.dflt_value) <> 'null', c.dflt_value, '')
            FROM relation r, pragma_table_xinfo(r.name) c WHERE c.hidden <> 1
            """,
        Keys: $"""
            {WithRelations}, part (owner, kind, id, name, target, target_name, place) AS (
                SELECT r.name, 'primary', '', c.name, '', '', c.pk FROM relation r, pragma_table_xinfo(r.name) c
                WHERE c.pk OR (r.is_vec0 AND c.name = 'rowid')
                UNION ALL
                SELECT r.name, 'unique', i.name, c.name, '', '', c.seqno
                FROM relation r, pragma_index_list(r.name) i, pragma_index_info(i.name) c
                WHERE i."unique" AND NOT i.partial AND i.origin <> 'pk'
                  AND NOT EXISTS (SELECT 1 FROM pragma_index_info(i.name) WHERE cid < 0)
                UNION ALL
                SELECT r.name, 'foreign', CAST(k.id AS text), k."from", k."table", coalesce(k."to", ''), k.seq
                FROM relation r, pragma_foreign_key_list(r.name) k
            )
            SELECT '', owner, kind, id, name, '', target, target_name FROM part ORDER BY kind, id, place
            """);

    public override ScriptRunner CreateRunner(Database db, Session session, ScriptOptions options, CancellationToken cancellationToken) =>
        new SqliteScriptRunner(db, session, options, cancellationToken);

    public override Task<Survey> SurveyAsync(
        Database db, string historyTable, IReadOnlyList<Migration> all, CancellationToken cancellationToken) => Survey.OfTablesAsync(
        db,
        historyTable,
        "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'",
        cancellationToken);

    // A view's columns have no types of their own.
    public override bool IsSameType(string live, string declared, bool isOfTable) => !isOfTable || Squeeze(live) == Squeeze(declared);

    // The engine ignores lengths.
    public override bool CanStandIn(string live, string declared) =>
        Squeeze(live).Split('(')[0] == Squeeze(declared).Split('(')[0] || (Text().IsMatch(live) && Text().IsMatch(declared));

    private static string Squeeze(string type) =>
        string.Concat(type.Where(c => !char.IsWhiteSpace(c) && c is not ('"' or '\'' or '`' or '[' or ']')));

    [GeneratedRegex("char|clob|text")]
    private static partial Regex Text();
}
