using System.Data;
using System.Data.Common;
using Tablewright.Rendering;
using Tablewright.Scopes;

namespace Tablewright.Execution;

/// <summary>Where one engine's ADO.NET driver needs more than the common interface.</summary>
internal abstract class Driver
{
    /// <summary>The dialect's name in a project's settings.</summary>
    public abstract string SettingName { get; }

    public abstract Migrations.SchemaEngine Schemas { get; }

    /// <summary>The engine's name in OpenTelemetry's conventions.</summary>
    public virtual string SystemName => SettingName;

    /// <summary>Where the database is, for telemetry.</summary>
    public virtual Endpoint Endpoint => default;

    /// <summary>Whether the ADO.NET driver's own spans are being listened to, so that ours would double them.</summary>
    public virtual bool HasOwnSpans => false;

    /// <summary>Whether its statements become a part of a <see cref="System.Transactions.TransactionScope"/>.</summary>
    public virtual bool JoinsScopes => false;

    /// <summary>Equal for the databases that get one and the same connection inside a scope.</summary>
    public virtual object PoolKey => this;

    /// <summary>Whether a connection takes a statement while the rows of another are still being read.</summary>
    public virtual bool CanInterleaveStatements => false;

    /// <summary>A driver whose connections prefer a replica, or null if there can be none.</summary>
    public virtual Driver? ForReplicas() => null;

    public virtual Enlistment CreateEnlistment(System.Transactions.Transaction scope, object key) => new DriverEnlistment(scope, key);

    /// <summary>Waits for the operation's turn, where the engine would block a thread for it. Disposing the result ends the turn.</summary>
    /// <param name="session">The connection that it will use, or null for one of the pool.</param>
    /// <param name="intent">What it will do.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public virtual ValueTask<IDisposable?> TakeTurnAsync(Session? session, Intent intent, CancellationToken cancellationToken) => default;

    /// <summary>Takes a connection from the pool.</summary>
    public abstract ValueTask<Session> TakeAsync(CancellationToken cancellationToken);

    /// <summary>Takes a connection inside a scope, where every one that is opened becomes a part of the transaction.</summary>
    public virtual ValueTask<Session> TakeForScopeAsync(CancellationToken cancellationToken) => TakeAsync(cancellationToken);

    public virtual ValueTask GiveBackAsync(Session session) => session.Connection.DisposeAsync();

    /// <summary>Takes back what an operation has changed on a connection that stays open.</summary>
    public virtual ValueTask LeaveAsync(Session session) => default;

    /// <summary>Sets a connection up for one operation, where the driver itself does not stop it at a token or wait for a lock.</summary>
    public virtual IDisposable? Watch(Session session, Intent intent, CancellationToken cancellationToken) => null;

    /// <summary>Makes a new command, for the caller to dispose.</summary>
    public abstract DbCommand CreateCommand(Session session, RenderedSql sql);

    /// <summary>Runs all of a command, and returns the number of rows that it wrote.</summary>
    public virtual Task<int> ExecuteAsync(DbCommand command, CancellationToken cancellationToken) =>
        command.ExecuteNonQueryAsync(cancellationToken);

    /// <summary>Whether a prepared statement did not run because the schema has changed, and will run if it is sent again.</summary>
    public virtual bool IsOutdated(Exception exception) => false;

    /// <summary>The exception that stands for one of the driver's, or null to let that through.</summary>
    public abstract Exception? Translate(Exception exception, CancellationToken cancellationToken);

    /// <summary>The engine's code for a failure, as OpenTelemetry's conventions want it.</summary>
    public virtual string? CodeOf(DbException exception) => exception.SqlState;

    /// <summary>Whether the engine refused a transaction because of another, so that it is known not to have been committed.</summary>
    public abstract bool IsConflict(DbException exception);

    /// <summary>Whether a failure is known to have rolled back the whole transaction.</summary>
    public virtual bool EndsTransaction(Exception exception) => false;

    /// <summary>Throws unless the name can stand for a schema.</summary>
    public abstract void CheckSchemaName(string name);

    /// <summary>Begins a transaction, or gives null if the connection is a lent one that is in a transaction already.</summary>
    public virtual async ValueTask<DbTransaction?> TryBeginAsync(
        Session session, IsolationLevel level, CancellationToken cancellationToken) =>
        session.IsLent && await IsInTransactionAsync(session).ConfigureAwait(false)
            ? null
            : await session.Connection.BeginTransactionAsync(level, cancellationToken).ConfigureAwait(false);

    /// <summary>Commits. Only a schema file's commit is stopped by the token, since the history tells whether it happened.</summary>
    public virtual Task CommitAsync(Session session, CancellationToken cancellationToken) => session.IsUntimed
        ? session.RunAsync("COMMIT", cancellationToken)
        : session.Transaction!.Handle!.CommitAsync(CancellationToken.None);

    /// <summary>Asks whether the connection is in a transaction, whoever began it.</summary>
    public abstract ValueTask<bool> IsInTransactionAsync(Session session);

    /// <summary>Asks what has become of the session's transaction.</summary>
    public virtual async ValueTask<TransactionHealth> ExamineAsync(Session session) =>
        await IsInTransactionAsync(session).ConfigureAwait(false) ? TransactionHealth.Open : TransactionHealth.Ended;

    /// <summary>
    /// Called before plain SQL runs in a transaction. It may give a function that is to look at the transaction afterwards.
    /// </summary>
    public virtual ValueTask<Func<Task<Aftermath>>?> WatchTransactionAsync(Session session, string text)
    {
        if (text.Contains("rollback", StringComparison.OrdinalIgnoreCase) || text.Contains("abort", StringComparison.OrdinalIgnoreCase))
        {
            session.Transaction!.Doubt();
        }

        return default;
    }

    /// <summary>Gets rid of the rows that a stream's reader did not want.</summary>
    public virtual async Task AbandonAsync(DbCommand command, DbDataReader result, int rowsWorthDraining)
    {
        try
        {
            for (var row = 0; await result.ReadAsync().ConfigureAwait(false); row++)
            {
                if (row == rowsWorthDraining)
                {
                    command.Cancel();
                }
            }
        }
        catch (Exception exception) when (exception is OperationCanceledException or DbException)
        {
            // Nobody wants the remaining rows, or to hear why they did not come.
        }
    }

    /// <summary>Runs the statements all or nothing, handing each its result in turn.</summary>
    public abstract Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken);

    /// <summary>Inserts the rows in their order. The database is a transaction.</summary>
    public abstract Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken)
        where TRecord : class
        where TInsert : class;
}

/// <summary>A database's name, and its server if it has one.</summary>
internal readonly record struct Endpoint(string? Database, string? Host = null, int? Port = null);
