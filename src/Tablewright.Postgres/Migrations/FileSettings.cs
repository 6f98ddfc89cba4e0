using Npgsql;
using Tablewright.Execution;

namespace Tablewright.Postgres.Migrations;

/// <summary>
/// Lets a file run as if on a connection of its own, which is how the compiler reads it, although the connection lives on. Only what the
/// file has changed is put back: RESET ALL would also wipe the owner's settings such as <c>app.tenant</c>, which no catalog lists.
/// </summary>
internal static class FileSettings
{
    /// <summary>Gives the SQL that brings back the present user, role and settings, and drops later temporary tables.</summary>
    private const string Save = """
        WITH listed AS (
            SELECT name, setting FROM pg_catalog.pg_settings WHERE source = 'session' AND name <> ALL (string_to_array($2, ','))
        ), kept AS (
            SELECT * FROM listed
            UNION ALL
            SELECT name, coalesce(current_setting(name, true), '') FROM unnest(string_to_array($1, ',')) AS name
            WHERE name NOT IN (SELECT name FROM pg_catalog.pg_settings)
        ), temporary AS (
            SELECT array_agg(oid) AS oids FROM pg_catalog.pg_class WHERE relnamespace = pg_my_temp_schema()
        )
        SELECT format(
            'SET SESSION AUTHORIZATION %I; '
            'SELECT pg_catalog.set_config(name, NULL, false) FROM pg_catalog.pg_settings WHERE source = ''session'' AND name <> ALL (%L); '
            'SELECT pg_catalog.set_config(name, value, false) '
            'FROM ROWS FROM (pg_catalog.unnest(%L::pg_catalog.text[]), pg_catalog.unnest(%L::pg_catalog.text[])) AS kept (name, value) '
            'WHERE value IS DISTINCT FROM coalesce('
            '(SELECT setting FROM pg_catalog.pg_settings s WHERE s.name = kept.name), pg_catalog.current_setting(name, true), '''') '
            'AND (value <> '''' OR name NOT IN (SELECT s.name FROM pg_catalog.pg_settings s WHERE s.vartype <> ''string'')); '
            '%s; SELECT pg_catalog.set_config(''role'', %L, false)',
            session_user,
            (SELECT string_to_array($2, ',') || array_agg(name) FROM listed),
            (SELECT array_agg(name ORDER BY name) FROM kept),
            (SELECT array_agg(setting ORDER BY name) FROM kept),
            CASE WHEN oids IS NULL THEN 'DISCARD TEMP' ELSE format(
                'DO $$ DECLARE r record; BEGIN FOR r IN SELECT relname, relkind FROM pg_catalog.pg_class '
                'WHERE relnamespace = pg_catalog.pg_my_temp_schema() AND relkind IN (''r'', ''p'', ''v'') AND oid <> ALL (%L) LOOP '
                'EXECUTE pg_catalog.format(''DROP %%s IF EXISTS pg_temp.%%I CASCADE'', '
                'CASE r.relkind WHEN ''v'' THEN ''VIEW'' ELSE ''TABLE'' END, r.relname); END LOOP; END $$', oids) END,
            current_setting('role'))
        FROM temporary
        """;

    /// <summary>Takes the search path that an earlier file has given the database or the user, unless the connection has its own.</summary>
    private const string TakeStoredPath = """
        SELECT set_config('search_path', path, false) FROM (
            SELECT substr(entry, length('search_path=') + 1) AS path FROM pg_db_role_setting, unnest(setconfig) AS entry
            WHERE starts_with(entry, 'search_path=')
              AND setdatabase IN (0, (SELECT oid FROM pg_database WHERE datname = current_database()))
              AND setrole IN (0, (SELECT oid FROM pg_roles WHERE rolname = session_user))
              AND (SELECT source FROM pg_settings WHERE name = 'search_path') NOT IN ('client', 'session')
            ORDER BY setrole DESC, setdatabase DESC LIMIT 1
        ) AS stored
        """;

    private const string LiftTimeouts = """
        SELECT set_config(name, '0', false) FROM pg_settings
        WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout') AND setting <> '0'
        """;

    /// <summary>These belong to the transaction, and cannot be set once it has begun.</summary>
    private static readonly string[] OfTransaction = ["transaction_isolation", "transaction_read_only", "transaction_deferrable"];

    /// <param name="session">The connection, inside the file's transaction if it has one.</param>
    /// <param name="custom">The names of the settings that the file sets, since the catalog lacks those with a dot.</param>
    /// <param name="file">Runs the file.</param>
    /// <param name="cancellationToken">Stops all but putting the settings back.</param>
    public static async Task AroundAsync(Session session, string[] custom, Func<Task> file, CancellationToken cancellationToken)
    {
        using var save = session.CreateCommand(Save);
        save.Parameters.Add(new NpgsqlParameter<string> { TypedValue = string.Join(',', custom) });
        save.Parameters.Add(new NpgsqlParameter<string> { TypedValue = string.Join(',', OfTransaction) });
        var restore = (string)(await save.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false))!;
        try
        {
            await session.RunAsync($"{LiftTimeouts}; {TakeStoredPath}", cancellationToken).ConfigureAwait(false);
            await file().ConfigureAwait(false);
        }
        catch
        {
            await session.CleanUpAsync(restore).ConfigureAwait(false);
            throw;
        }

        await session.RunAsync(restore, CancellationToken.None).ConfigureAwait(false);
    }
}
