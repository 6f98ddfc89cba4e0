using Tablewright.Execution;

namespace Tablewright.Postgres.Migrations;

/// <summary>Lets a file run as if on a new connection, which is how the compiler reads it, although the connection lives on.</summary>
internal static class FileSettings
{
    /// <summary>Gives the SQL that brings back the present user, role and settings.</summary>
    private const string Save = """
        SELECT format(
            'SET SESSION AUTHORIZATION %I; RESET ALL; SELECT pg_catalog.set_config(''role'', %L, false);',
            session_user, current_setting('role'))
            || coalesce(string_agg(format('SELECT pg_catalog.set_config(%L, %L, false);', name, setting), ''), '')
        FROM pg_settings WHERE source = 'session' AND name NOT LIKE 'transaction%'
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

    public static async Task AroundAsync(Session session, Func<Task> file, CancellationToken cancellationToken)
    {
        var restore = (string)(await session.RunAsync(Save, cancellationToken).ConfigureAwait(false))!;
        try
        {
            await session.RunAsync(TakeStoredPath, cancellationToken).ConfigureAwait(false);
            await file().ConfigureAwait(false);
        }
        finally
        {
            await session.CleanUpAsync(restore).ConfigureAwait(false);
        }
    }
}
