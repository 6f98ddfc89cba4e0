using System.Text.RegularExpressions;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Migrations;

namespace Tablewright.MySql.Migrations;

/// <summary>Migrating and inspecting a MySQL or MariaDB database.</summary>
internal sealed partial class MySqlSchemas : SchemaEngine
{
    /// <summary>A lock belongs to the whole server, and its name has at most 64 characters.</summary>
    private const string LockName = "CONCAT('tw.', SHA2(database(), 224))";

    /// <summary>MariaDB keeps every default as SQL. MySQL keeps a constant bare, and an expression with its quotes escaped.</summary>
    public const string DefaultSql = """
        IF(version() LIKE '%MariaDB%', NULLIF(column_default, 'NULL'), IF(extra LIKE '%DEFAULT_GENERATED%' OR column_default IS NULL,
           REPLACE(column_default, CHAR(92, 39 USING utf8mb4), ''''), QUOTE(column_default)))
        """;

    public static MySqlSchemas Instance { get; } = new();

    public override StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public override string InstantType => "datetime(6)";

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

    /// <summary>Only rows can be rolled back: nearly any other statement commits the transaction around it.</summary>
    public override bool CanRollBack(SchemaScript script) =>
        script.Statements.TrueForAll(statement => ChangesOnlyRows().IsMatch(statement.Sql));

    public override async Task<IAsyncDisposable> LockAsync(Session session, CancellationToken cancellationToken)
    {
        if (session.Connection.Database.Length == 0)
        {
            throw new MigrationException("The connection names no database. Add Database=... to its connection string.");
        }

        // Short waits, so that none runs into the command's time-out.
        while (await session.RunAsync($"SELECT CAST(GET_LOCK({LockName}, 1) AS CHAR)", cancellationToken).ConfigureAwait(false) is not "1")
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        return new HeldLock(session);
    }

    public override Query<string> ListTables(string? schema) =>
        Sql.Statement<string>($"SELECT table_name FROM information_schema.tables WHERE table_schema = database()");

    /// <summary>A table lock or a transaction that the file has left open would keep its row out of the history.</summary>
    public override Task GuardAsync(
        Session session, SchemaScript script, Func<Func<Session, Task>, Task> run, CancellationToken cancellationToken) =>
        run(current => current.Transaction is null ? current.RunAsync("UNLOCK TABLES; COMMIT", cancellationToken) : Task.CompletedTask);

    public override bool Holds(string live, string declared) => LiveTypes.Holds(live, declared);

    public override bool IsSameType(string live, string declared, bool isOfTable) => LiveTypes.AreSame(live, declared, isOfTable);

    [GeneratedRegex(@"^(INSERT|UPDATE|DELETE|REPLACE|SELECT|WITH|SET\s+@\w|(BEGIN|START\s+TRANSACTION|COMMIT)$)", RegexOptions.IgnoreCase)]
    private static partial Regex ChangesOnlyRows();

    private sealed class HeldLock(Session session) : IAsyncDisposable
    {
        // If this fails the connection is gone, and the lock with it.
        public async ValueTask DisposeAsync() => await session.CleanUpAsync($"DO RELEASE_LOCK({LockName})").ConfigureAwait(false);
    }
}
