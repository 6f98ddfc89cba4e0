using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Drift;
using Tablewright.Execution;
using Tablewright.Migrations;

namespace Tablewright.Postgres.Migrations;

/// <summary>Migrating and inspecting a PostgreSQL database.</summary>
internal sealed partial class PostgresSchemas : SchemaEngine
{
    private const string WithRelations = """
        WITH relation AS (
            SELECT c.oid, n.nspname::text AS schema, c.relname::text AS name, c.relkind
            FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition AND n.nspname !~ '^pg_|^information_schema$'
              AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (c.tableoid, c.oid, 'e'))
        )
        """;

    public static PostgresSchemas Instance { get; } = new();

    public override StringComparer Names => StringComparer.Ordinal;

    public override SchemaQueries Queries => new(
        Relations: $"{WithRelations} SELECT schema, name, CASE WHEN relkind IN ('v', 'm') THEN 'view' ELSE 'table' END FROM relation",
        Columns: $"""
            {WithRelations}
            SELECT schema, name, attname::text, format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN '' ELSE 'null' END,
                   CASE WHEN attgenerated <> '' THEN 'computed' WHEN attidentity = 'a' THEN 'always'
                        WHEN attidentity = 'd' THEN 'identity' ELSE '' END,
                   coalesce(pg_get_expr(adbin, adrelid), '')
            FROM relation JOIN pg_attribute ON attrelid = relation.oid
            LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum) AND attgenerated = ''
            WHERE attnum > 0 AND NOT attisdropped
            """,
        Keys: $"""
            {WithRelations}, key (kind, id, owner, columns, target, target_columns) AS (
                SELECT CASE WHEN indisprimary THEN 'primary' ELSE 'unique' END, indexrelid, indrelid,
                       (indkey::int2[])[0:indnkeyatts - 1], NULL::oid, NULL::int2[]
                FROM pg_index WHERE indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
                UNION ALL
                SELECT 'foreign', oid, conrelid, conkey, confrelid, confkey FROM pg_constraint WHERE contype = 'f' AND conparentid = 0
            )
            SELECT schema, name, kind, id::text, own.attname::text,
                   coalesce(nspname::text, ''), coalesce(relname::text, ''), coalesce(other.attname::text, '')
            FROM key JOIN relation ON relation.oid = owner
            CROSS JOIN unnest(columns, target_columns) WITH ORDINALITY AS part (number, target_number, place)
            JOIN pg_attribute own ON (own.attrelid, own.attnum) = (owner, number)
            LEFT JOIN pg_attribute other ON (other.attrelid, other.attnum) = (target, target_number)
            LEFT JOIN pg_class c ON c.oid = target LEFT JOIN pg_namespace n ON n.oid = relnamespace
            ORDER BY key.id, place
            """,
        Labels: """
            SELECT nspname::text, typname::text, enumlabel::text
            FROM pg_enum JOIN pg_type t ON t.oid = enumtypid JOIN pg_namespace n ON n.oid = typnamespace ORDER BY enumsortorder
            """)
    {
        Domains = """
            WITH RECURSIVE layer (id, base, modifier, forbids_null, filling) AS (
                SELECT oid, typbasetype, typtypmod, typnotnull, pg_get_expr(typdefaultbin, 0) FROM pg_type WHERE typtype = 'd'
                UNION ALL
                SELECT id, typbasetype, typtypmod, forbids_null OR typnotnull, filling
                FROM layer JOIN pg_type ON oid = base WHERE typtype = 'd'
            )
            SELECT format_type(id, NULL), format_type(base, modifier), CASE WHEN forbids_null THEN '' ELSE 'null' END, coalesce(filling, '')
            FROM layer JOIN pg_type ON oid = base WHERE typtype <> 'd'
            """,
    };

    public override ScriptRunner CreateRunner(Database db, Session session, ScriptOptions options, CancellationToken cancellationToken) =>
        new PostgresScriptRunner(db, session, options, cancellationToken);

    public override Task<Survey> SurveyAsync(
        Database db, string historyTable, IReadOnlyList<Migration> all, CancellationToken cancellationToken) =>
        HistoryPlace.SurveyAsync(db, historyTable, all, cancellationToken);

    /// <summary>With an empty search path, types are printed with their schemas.</summary>
    public override Task<List<T>> InspectAsync<T>(Database db, Query<T> query, CancellationToken cancellationToken) => db.TransactAsync(
        async tx =>
        {
            var path = (string)(await tx.Session!.RunAsync("SHOW search_path", cancellationToken).ConfigureAwait(false))!;
            await SetPath("").ExecuteAsync(tx, cancellationToken).ConfigureAwait(false);
            var rows = await query.ToListAsync(tx, cancellationToken).ConfigureAwait(false);
            await SetPath(path).ExecuteAsync(tx, cancellationToken).ConfigureAwait(false);
            return rows;
        },
        cancellationToken);

    public override bool IsSameType(string live, string declared, bool isOfTable) =>
        declared.Length == 0 || Plain(live, isOfTable) == Plain(declared, isOfTable);

    public override bool CanStandIn(string live, string declared)
    {
        var (liveName, declaredName) = (Plain(live, keepsLength: false), Plain(declared, keepsLength: false));
        var areAlike = liveName == declaredName || (IsVaryingText(liveName) && IsVaryingText(declaredName));
        return areAlike && (LimitsOf(live), LimitsOf(declared)) switch
        {
            ([], _) => true,
            ([var wide], [var narrow]) => wide >= narrow,
            ([var digits, var scale], [var oldDigits, var oldScale]) => scale >= oldScale && digits - scale >= oldDigits - oldScale,
            _ => false,
        };
    }

    private static bool IsVaryingText(string type) => type is "text" or "character varying";

    private static Command SetPath(string path) => Sql.Statement($"SELECT pg_catalog.set_config('search_path', {path}, true)");

    /// <summary>Quotes are dropped, since a tenant's schema may need them where the declared one does not.</summary>
    private static string Plain(string type, bool keepsLength) =>
        (keepsLength ? type : Modifier().Replace(type, "").Replace("bpchar", "character", StringComparison.Ordinal))
            .Replace("\"", "", StringComparison.Ordinal);

    private static int[] LimitsOf(string type) =>
        [.. Modifier().Match(type).Groups["number"].Captures.Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"\((?:(?<number>-?\d{1,9}),?)+\)")]
    private static partial Regex Modifier();
}
