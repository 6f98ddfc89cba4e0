using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Migrations;

namespace Tablewright.Postgres.Migrations;

/// <summary>
/// Finds the schema of the history table. The first schema of a search path changes when a schema is created, and a history that is
/// missed means that every file runs again. But a tenant's schema in front of <c>public</c> must not take the history there for its own.
/// </summary>
internal static class HistoryPlace
{
    private const string Public = "public";
    private const string MarkStart = "Tablewright's migration history for ";

    private const string ConnectionQuery = """
        SELECT source = 'client',
               CASE WHEN source IN ('client', 'session') THEN 'the search path ' || setting ELSE 'the role ' || session_user END,
               coalesce(split_part(setting, ',', 1), '')
        FROM pg_settings WHERE name = 'search_path'
        """;

    private const string SchemasQuery = """
        SELECT nspname::text, array_position(current_schemas(false), nspname) IS NOT NULL, has_schema_privilege(oid, 'CREATE')
        FROM pg_namespace WHERE nspname = 'public' OR nspname = ANY (current_schemas(false))
        ORDER BY array_position(current_schemas(false), nspname)
        """;

    /// <summary>An extension's tables do not show that a database has been used.</summary>
    private const string TablesQuery = """
        SELECT nspname::text, relname::text, coalesce(obj_description(c.oid, 'pg_class'), '')
        FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
        WHERE relkind IN ('r', 'p') AND nspname !~ '^pg_|^information_schema$'
          AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (c.tableoid, c.oid, 'e'))
        ORDER BY nspname <> 'public', 1, 2
        """;

    public static async Task<Survey> SurveyAsync(
        Database db, string name, IReadOnlyList<Migration> all, CancellationToken cancellationToken)
    {
        var session = db.Session!;
        var (hasOwnPath, owner, firstNamed) = (await session
            .ReadAsync(ConnectionQuery, row => (row.GetBoolean(0), row.GetString(1), row.GetString(2)), cancellationToken)
            .ConfigureAwait(false))[0];
        var schemas = await session
            .ReadAsync(SchemasQuery, row => new SchemaRights(row.GetString(0), row.GetBoolean(1), row.GetBoolean(2)), cancellationToken)
            .ConfigureAwait(false);
        var tables = await session
            .ReadAsync(TablesQuery, row => new Commented(new(row.GetString(0), row.GetString(1)), row.GetString(2)), cancellationToken)
            .ConfigureAwait(false);

        var path = schemas.Where(known => known.IsOnPath).Select(known => known.Name).ToList();
        var (ownMark, target) = ($"{MarkStart}{owner};", $" with its tables in {path.FirstOrDefault()}");
        var histories = tables.FindAll(table => table.Name.Name == name);
        var inPublic = histories.Find(history => history.Name.Schema == Public);
        var found = histories.Find(history => history.Name.Schema == path.FirstOrDefault())
            ?? histories.Find(history => history.Comment.StartsWith(ownMark, StringComparison.Ordinal))
            ?? (!hasOwnPath && inPublic is not null && !IsAnothers(inPublic.Comment) ? inPublic : null);
        var choices = schemas.FindAll(choice => choice.Name != Public || inPublic is null || choice.IsOnPath);
        var schema = found?.Name.Schema
            ?? await FindElsewhereAsync(db, [.. histories.Select(history => history.Name)], path, all, cancellationToken)
                .ConfigureAwait(false)
            ?? ChooseNew(choices, hasOwnPath, createsFirst: ScriptsOf(all).Any(script => Creates(script, firstNamed.Trim('"'))));

        var names = tables.ConvertAll(table => table.Name);
        return new(new(schema, name), names)
        {
            SearchPath = path,
            IsInScope = table => table.Schema == schema || schema == Public,
            MarkAsync = current => MarkAsync(current, new(schema, name), ownMark + target, cancellationToken),
        };

        // Version 1.0 kept every history without a Search Path there. Only one that says where its tables are can be another tenant's.
        bool IsAnothers(string comment) => !path.Contains(Public)
            && comment.StartsWith(MarkStart, StringComparison.Ordinal)
            && !comment.EndsWith(target, StringComparison.Ordinal)
            && !ScriptsOf(all).Any(script => script.ValuesOf(Traits.Searches).Intersect(path).Any());
    }

    private static IEnumerable<SchemaScript> ScriptsOf(IReadOnlyList<Migration> all) =>
        all.Select(migration => migration.Script).OfType<SchemaScript>();

    private static bool Creates(SchemaScript script, string schema) => script.ValuesOf(Traits.CreatesSchema).Contains(schema);

    /// <summary>A history of these files in another schema is ours if running them again here would meet the very same tables.</summary>
    private static async Task<string?> FindElsewhereAsync(
        Database db, List<TableName> histories, List<string> path, IReadOnlyList<Migration> all, CancellationToken cancellationToken)
    {
        if (histories.Count == 0 || !MeetSameTables())
        {
            return null;
        }

        foreach (var place in histories)
        {
            var rows = await new History(db.Driver.Schemas, place).ReadAsync(db, cancellationToken).ConfigureAwait(false);
            if (rows.Exists(row => all.Any(migration => migration.Name == row.Name && migration.Checksum == row.Checksum)))
            {
                return place.Schema;
            }
        }

        return null;

        bool MeetSameTables()
        {
            var scripts = ScriptsOf(all).ToList();
            var creators = scripts.FindAll(script => script.Has(Traits.Creates));
            var followPath = creators.Exists(script => !script.Has(Traits.Searches)
                && script.ValuesOf(Traits.Creates).Any(table => !table.Contains('.', StringComparison.Ordinal)));
            return (creators.Count > 0 && !followPath) || (path is [var first, ..] && scripts.Exists(script => Creates(script, first)));
        }
    }

    private static string ChooseNew(List<SchemaRights> schemas, bool hasOwnPath, bool createsFirst)
    {
        var choices = hasOwnPath
            ? schemas.FindAll(schema => schema.IsOnPath || createsFirst)
            : [.. schemas.OrderBy(schema => schema.Name != Public)];

        // Where none may be written, the first is right for one who only looks, and the server explains it to the others.
        return (choices.Find(schema => schema.CanCreate) ?? choices.FirstOrDefault())?.Name
            ?? throw new MigrationException("No schema in the connection's Search Path exists. Create it first.");
    }

    private static async Task MarkAsync(Session session, TableName table, string mark, CancellationToken cancellationToken)
    {
        var literal = mark.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal);
        var name = Values.PostgresText.Identifier(table.Schema, table.Name);
        await session.RunAsync($"COMMENT ON TABLE {name} IS E'{literal}'", cancellationToken).ConfigureAwait(false);
    }

    private sealed record Commented(TableName Name, string Comment);

    private sealed record SchemaRights(string Name, bool IsOnPath, bool CanCreate);
}
