using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using MySqlConnector;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Migrations;

namespace Tablewright.MySql.Migrations;

/// <summary>Runs schema files on MySQL, under the server's own settings, which the routines that they create will keep.</summary>
internal sealed class MySqlScriptRunner(Database pool, Session session, ScriptOptions options, CancellationToken cancellationToken)
    : ScriptRunner(pool, session.ForScripts(isUntimed: true), options, cancellationToken)
{
    /// <summary>A lock belongs to the whole server, and its name has at most 64 characters.</summary>
    private const string LockName = "CONCAT('tw.', SHA2(database(), 224))";

    /// <summary>Only MariaDB's time-out reaches writes. The first assignment keeps the statement whole on MySQL.</summary>
    private const string LiftTimeout = "SET sql_notes = @@sql_notes /*M! , max_statement_time = 0 */";

    private const string TablesWithoutTransactions = """
        SELECT table_name FROM information_schema.tables t JOIN information_schema.engines e ON e.engine = t.engine
        WHERE table_schema = database() AND e.transactions <> 'YES'
        """;

    /// <summary>The variables as they were before any statement of ours.</summary>
    private SessionVariables _variables = null!;

    public override async Task<IAsyncDisposable> LockAsync()
    {
        if (Session.Connection.Database.Length == 0)
        {
            throw new MigrationException("The connection names no database. Add Database=... to its connection string.");
        }

        // Short waits, so that the token is seen.
        const string Lock = $"SELECT CAST(GET_LOCK({LockName}, 1) AS CHAR)";
        while (await Session.RunAsync(Lock, CancellationToken.None).ConfigureAwait(false) is not "1")
        {
            Token.ThrowIfCancellationRequested();
        }

        return new HeldLock(() => Session.CleanUpAsync($"DO RELEASE_LOCK({LockName})"));
    }

    public override Task StartAsync(IReadOnlyList<SchemaScript> scripts) => Session.Transaction is null
        ? Task.CompletedTask
        : throw new InvalidOperationException("On MySQL, DDL commits the transaction around it. Create the schema outside any.");

    /// <summary>Only rows can be rolled back, and not those of a MyISAM table.</summary>
    public override async Task<bool> CanRollBackAsync(SchemaScript script)
    {
        if (script.CannotBeInTransaction)
        {
            return false;
        }

        var tables = await Session.ReadAsync(TablesWithoutTransactions, row => row.GetString(0), Token).ConfigureAwait(false);
        return !tables.Exists(table => script.Statements.Exists(
            statement => Regex.IsMatch(statement.Sql, $@"(?<!\w){Regex.Escape(table)}(?!\w)", RegexOptions.IgnoreCase)));
    }

    // The file's statements follow each other with nothing of ours between them, which ROW_COUNT() would see.
    public override async Task WithinAsync(Session current, SchemaScript? script, Func<Task> work)
    {
        try
        {
            await _variables.RestoreAsync(current).ConfigureAwait(false);
            await current.RunAsync(LiftTimeout + LockLimit(), Token).ConfigureAwait(false);
            await work().ConfigureAwait(false);
        }
        finally
        {
            // A table lock that the file has left would keep its row out of the history.
            await (current.Transaction is null ? current.CleanUpAsync("UNLOCK TABLES") : Task.CompletedTask).ConfigureAwait(false);
            await _variables.RestoreAsync(current).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    protected override async Task OpenAsync() => _variables = await SessionVariables.SaveAsync(Session, Token).ConfigureAwait(false);

    protected override bool IsLockTimeout(DbException exception) =>
        exception is MySqlException { ErrorCode: MySqlErrorCode.LockWaitTimeout };

    protected override async Task SendAsync(Session current, SchemaStatement statement)
    {
        using var command = current.CreateCommand(statement.Sql);
        await command.ExecuteNonQueryAsync(Token).ConfigureAwait(false);
    }

    private string LockLimit() => Options.LockTimeout is { } limit && Math.Ceiling(limit.TotalSeconds) is var seconds
        ? string.Create(CultureInfo.InvariantCulture, $", lock_wait_timeout = {seconds}, innodb_lock_wait_timeout = {seconds}")
        : "";
}
