using System.Data.Common;
using System.Globalization;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Migrations;
using Tablewright.Postgres.Execution;

namespace Tablewright.Postgres.Migrations;

/// <summary>Runs schema files on a PostgreSQL connection.</summary>
internal sealed class PostgresScriptRunner(Database pool, Session session, ScriptOptions options, CancellationToken cancellationToken)
    : ScriptRunner(pool, session.ForScripts(isUntimed: true), options, cancellationToken)
{
    /// <summary>"Tablewri" in ASCII. Every version must take the same lock.</summary>
    private const long LockKey = 0x5461626C65777269;

    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(100);

    /// <summary>A pooler hands out a server process for each transaction, so nothing may be left on one: no lock and no setting.</summary>
    private bool _sharesProcesses;

    private bool _hasChangedSchema;

    public override async Task<IAsyncDisposable> LockAsync()
    {
        _sharesProcesses = await ServerProcesses.SharesProcessesAsync(Session, Token).ConfigureAwait(false);
        if (_sharesProcesses)
        {
            return new HeldLock(() => Task.CompletedTask);
        }

        await PollAsync(Session, "pg_try_advisory_lock").ConfigureAwait(false);
        return new HeldLock(() => Session.CleanUpAsync($"SELECT pg_catalog.pg_advisory_unlock({LockKey})"));
    }

    protected override Task LockTransactionAsync(Session current) =>
        _sharesProcesses ? PollAsync(current, "pg_try_advisory_xact_lock") : Task.CompletedTask;

    public override string? FindProblem(SchemaScript script) => _sharesProcesses && script.CannotBeInTransaction
        && script.Statements.Find(statement => statement.Has(Traits.ChangesSession)) is { } statement
        ? $"{script.Path}({statement.Line}) changes the connection's state in a file that runs outside a transaction. Behind a pooler in "
            + "transaction mode the next statement may get another connection. Migrate through a direct connection."
        : null;

    public override async Task AroundAsync(SchemaScript? script, Func<Task> work)
    {
        // A step may use the types of an extension that a file has just created.
        await (script is null ? FinishAsync() : Task.CompletedTask).ConfigureAwait(false);
        _hasChangedSchema = true;
        try
        {
            await work().ConfigureAwait(false);
        }
        catch (SchemaScriptException error) when (error.InnerException is PostgresException { SqlState: "25001" or "2D000" or "55P04" })
        {
            throw new MigrationException($"{error.Message}{Environment.NewLine}To run this file outside a transaction, "
                + "put the line '-- tablewright:no-transaction' in it.", error);
        }
    }

    public override Task WithinAsync(Session current, SchemaScript? script, Func<Task> work)
    {
        return _sharesProcesses && current.Transaction is null
            ? work()
            : FileSettings.AroundAsync(current, [.. script?.ValuesOf(Traits.Sets) ?? []], RunAsync, Token);

        async Task RunAsync()
        {
            await LimitLockWaitsAsync(current, Options.LockTimeout).ConfigureAwait(false);
            await work().ConfigureAwait(false);

            // Deferred triggers are the file's last step, and need its settings.
            if (current.Transaction is not null && Session.Transaction is null)
            {
                await current.RunAsync("SET CONSTRAINTS ALL IMMEDIATE", Token).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Makes the pool and the driver forget the schema as it was.</summary>
    protected override async Task FinishAsync()
    {
        if (_hasChangedSchema)
        {
            _hasChangedSchema = false;
            ((PostgresDriver)Db.Driver).ForgetPrepared();
            if (Session.Transaction is null && !Session.IsLost)
            {
                await ((NpgsqlConnection)Session.Connection).ReloadTypesAsync(CancellationToken.None).ConfigureAwait(false);
            }
        }
    }

    protected override bool IsLockTimeout(DbException exception) =>
        exception is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable };

    protected override async Task SendAsync(Session current, SchemaStatement statement)
    {
        if (statement.CopyData is { } data)
        {
            await CopyAsync(current, statement.Sql, data).ConfigureAwait(false);
            return;
        }

        // Its waits hold nobody up, and a failure would leave an invalid index.
        var waitsFreely = Options.LockTimeout is not null && !_sharesProcesses && statement.Has(Traits.Concurrent);
        await LimitLockWaitsAsync(current, waitsFreely ? TimeSpan.Zero : null).ConfigureAwait(false);

        // A plain command would split the body of a BEGIN ATOMIC function at its semicolons.
        using var batch = new NpgsqlBatch((NpgsqlConnection)current.Connection) { BatchCommands = { new(statement.Sql) }, Timeout = 0 };
        await batch.ExecuteNonQueryAsync(Token).ConfigureAwait(false);
        await LimitLockWaitsAsync(current, waitsFreely ? Options.LockTimeout : null).ConfigureAwait(false);
    }

    /// <summary>The end of a COPY, where the rows' triggers run, takes no token. So the server is asked to stop it.</summary>
    private async Task CopyAsync(Session current, string command, string data)
    {
        var connection = (NpgsqlConnection)current.Connection;
        var canStop = Token.CanBeCanceled && (!_sharesProcesses || current.Transaction is not null);
        var process = canStop ? await current.RunAsync(ServerProcesses.ProcessQuery, Token).ConfigureAwait(false) : null;
        var copying = SendRowsAsync();
        await copying.WaitAsync(Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!copying.IsCompleted && process is int id)
        {
            await ServerProcesses.CancelAsync(connection, id).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await copying.ConfigureAwait(false);

        async Task SendRowsAsync()
        {
            var writer = (NpgsqlCopyTextWriter)await connection.BeginTextImportAsync(command, CancellationToken.None).ConfigureAwait(false);
            await using var finishing = writer.ConfigureAwait(false);
            writer.Timeout = Timeout.Infinite;
            await writer.WriteAsync(data).ConfigureAwait(false);
        }
    }

    private Task LimitLockWaitsAsync(Session current, TimeSpan? limit) => limit is { } time
        ? current.RunAsync(string.Create(CultureInfo.InvariantCulture, $"SET lock_timeout = {Math.Ceiling(time.TotalMilliseconds)}"), Token)
        : Task.CompletedTask;

    // Waiting inside the server would hold a snapshot, for which the holder's CREATE INDEX CONCURRENTLY would wait in turn.
    private async Task PollAsync(Session current, string function)
    {
        while (await current.RunAsync($"SELECT pg_catalog.{function}({LockKey})", CancellationToken.None).ConfigureAwait(false) is false)
        {
            await Task.Delay(LockPoll, Token).ConfigureAwait(false);
        }
    }
}
