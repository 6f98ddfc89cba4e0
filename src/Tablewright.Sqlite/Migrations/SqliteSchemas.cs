using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Migrations;

namespace Tablewright.Sqlite.Migrations;

/// <summary>Migrating and inspecting a SQLite database.</summary>
internal sealed partial class SqliteSchemas : SchemaEngine
{
    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(25);
    private static readonly SemaphoreSlim InMemory = new(1);

    public static SqliteSchemas Instance { get; } = new();

    public override StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public override string FactsQuery => """
        WITH relation AS (
            SELECT name, type FROM pragma_table_list
            WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'
        )
        SELECT iif(type = 'view', 'view', 'table'), '', name, '', '', '', '', '' FROM relation
        UNION ALL
        SELECT 'column', '', r.name, c.name, lower(c.type), iif(c."notnull" OR c.pk, '', 'null'),
               CASE WHEN c.hidden THEN 'generated'
                    WHEN lower(c.dflt_value) <> 'null' THEN 'default'
                    WHEN c.pk AND NOT EXISTS (SELECT 1 FROM pragma_index_list(r.name) WHERE origin = 'pk') THEN 'default'
                    ELSE '' END,
               coalesce(c.dflt_value, '')
        FROM relation r, pragma_table_xinfo(r.name) c WHERE c.hidden <> 1
        UNION ALL
        SELECT 'primary key', '', r.name, '(' || group_concat(c.name, ', ' ORDER BY c.pk) || ')', '', '', '', ''
        FROM relation r, pragma_table_xinfo(r.name) c WHERE c.pk GROUP BY r.name
        UNION ALL
        SELECT 'unique key', '', r.name, '(' || group_concat(c.name, ', ' ORDER BY c.seqno) || ')', '', '', '', ''
        FROM relation r, pragma_index_list(r.name) i, pragma_index_info(i.name) c
        WHERE i."unique" AND NOT i.partial AND i.origin <> 'pk' GROUP BY r.name, i.name HAVING min(c.cid) >= 0
        UNION ALL
        SELECT 'foreign key', '', r.name, '(' || group_concat(k."from", ', ' ORDER BY k.seq) || ') to ' || k."table", '', '', '', ''
        FROM relation r, pragma_foreign_key_list(r.name) k GROUP BY r.name, k.id
        """;

    /// <summary>The engine's own lock ends with each transaction, so a file beside the database is locked instead.</summary>
    public override async Task<IAsyncDisposable> LockAsync(Session session, CancellationToken cancellationToken)
    {
        var database = session.Connection.DataSource;
        if (!File.Exists(database))
        {
            await InMemory.WaitAsync(cancellationToken).ConfigureAwait(false);
            return new InMemoryLock();
        }

        var path = $"{database}-migration-lock";
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(LockPoll, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    public override Query<string> ListTables(string? schema) =>
        Sql.Statement<string>($"SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'");

    /// <summary>
    /// With foreign keys on, dropping the old table of a rebuild deletes its child rows, and the pragma that the file may have
    /// for that does nothing in a transaction. So they are turned off around such a file, and checked before it commits.
    /// </summary>
    public override async Task GuardAsync(
        Session session, SchemaScript script, Func<Func<Session, Task>, Task> run, CancellationToken cancellationToken)
    {
        if (!script.Statements.Exists(statement => Rebuilds().IsMatch(statement.Sql)))
        {
            await run(_ => Task.CompletedTask).ConfigureAwait(false);
            return;
        }

        await session.RunAsync("PRAGMA foreign_keys = OFF", cancellationToken).ConfigureAwait(false);
        var before = await FindOrphansAsync(session, cancellationToken).ConfigureAwait(false);
        await run(async current =>
        {
            if (before is not null && await FindOrphansAsync(current, cancellationToken).ConfigureAwait(false) is { } after
                && after.Rows > before.Rows)
            {
                throw new MigrationException($"{script.Path} leaves rows of {after.Tables} whose foreign keys refer to nothing. "
                    + "Foreign keys are off while a file that drops a table runs, so it must delete or mend those rows itself.");
            }
        }).ConfigureAwait(false);
    }

    // A view's columns have no types of their own.
    public override bool IsSameType(string live, string declared, bool isOfTable) => !isOfTable || Squeeze(live) == Squeeze(declared);

    // The engine ignores lengths.
    public override bool Holds(string live, string declared) =>
        Squeeze(live).Split('(')[0] == Squeeze(declared).Split('(')[0] || (Text().IsMatch(live) && Text().IsMatch(declared));

    private static string Squeeze(string type) =>
        string.Concat(type.Where(c => !char.IsWhiteSpace(c) && c is not ('"' or '\'' or '`' or '[' or ']')));

    /// <summary>Null if a foreign key of the schema is itself faulty, which makes the engine refuse the check.</summary>
    private static async Task<Orphans?> FindOrphansAsync(Session session, CancellationToken cancellationToken)
    {
        try
        {
            using var command = session.CreateCommand(
                """SELECT count(*), coalesce(group_concat(DISTINCT "table"), '') FROM pragma_foreign_key_check""");
            using var row = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await row.ReadAsync(cancellationToken).ConfigureAwait(false);
            return new(row.GetInt64(0), row.GetString(1));
        }
        catch (SqliteException error) when (error.Message.Contains("foreign key mismatch", StringComparison.Ordinal))
        {
            return null;
        }
    }

    [GeneratedRegex(@"^(DROP\s+TABLE|PRAGMA\s+foreign_keys\s*[=(]\s*'?(OFF|0|FALSE|NO))\b", RegexOptions.IgnoreCase)]
    private static partial Regex Rebuilds();

    [GeneratedRegex("char|clob|text")]
    private static partial Regex Text();

    private sealed record Orphans(long Rows, string Tables);

    private sealed class InMemoryLock : IAsyncDisposable
    {
        public ValueTask DisposeAsync()
        {
            InMemory.Release();
            return default;
        }
    }
}
