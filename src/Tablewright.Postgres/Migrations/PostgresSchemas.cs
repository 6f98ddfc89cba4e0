using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Execution;
using Tablewright.Migrations;

namespace Tablewright.Postgres.Migrations;

/// <summary>Migrating and inspecting a PostgreSQL database.</summary>
internal sealed partial class PostgresSchemas : SchemaEngine
{
    public static PostgresSchemas Instance { get; } = new();

    public override StringComparer Names => StringComparer.Ordinal;

    public override string FactsQuery => """
        WITH relation AS (
            SELECT c.oid, n.nspname::text AS schema, c.relname::text AS name, c.relkind
            FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition AND n.nspname !~ '^pg_|^information_schema$'
              AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (c.tableoid, c.oid, 'e'))
        ), key (kind, relation, columns, target) AS (
            SELECT CASE WHEN indisprimary THEN 'primary key' ELSE 'unique key' END, indrelid, (indkey::int2[])[0:indnkeyatts - 1], ''
            FROM pg_index WHERE indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
            UNION ALL
            SELECT 'foreign key', conrelid, conkey, ' to ' || c.relname
            FROM pg_constraint JOIN pg_class c ON c.oid = confrelid WHERE contype = 'f' AND conparentid = 0
        )
        SELECT CASE WHEN relkind IN ('v', 'm') THEN 'view' ELSE 'table' END, schema, name, '', '', '', '', '' FROM relation
        UNION ALL
        SELECT 'column', schema, name, attname::text, format_type(atttypid, atttypmod), CASE WHEN attnotnull THEN '' ELSE 'null' END,
               CASE WHEN attgenerated <> '' OR attidentity = 'a' THEN 'generated'
                    WHEN atthasdef OR attidentity = 'd' THEN 'default' ELSE '' END,
               coalesce((SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE (adrelid, adnum) = (attrelid, attnum)), '')
        FROM relation JOIN pg_attribute ON attrelid = relation.oid WHERE attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT kind, schema, name,
               (SELECT '(' || string_agg(attname::text, ', ' ORDER BY place) || ')' || target
                FROM unnest(columns) WITH ORDINALITY AS part (number, place)
                JOIN pg_attribute ON (attrelid, attnum) = (relation.oid, number)),
               '', '', '', ''
        FROM key JOIN relation ON relation.oid = key.relation
        UNION ALL
        SELECT 'label', nspname::text, typname::text, enumlabel::text, '', '', '', ''
        FROM pg_enum JOIN pg_type t ON t.oid = enumtypid JOIN pg_namespace n ON n.oid = typnamespace
        """;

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
