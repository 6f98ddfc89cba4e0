using System.Data;
using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Execution;

/// <summary>Where one engine's ADO.NET driver needs more than the common interface.</summary>
internal abstract class Driver
{
    /// <summary>The dialect's name in a project's settings.</summary>
    public abstract string SettingName { get; }

    public abstract Migrations.SchemaEngine Schemas { get; }

    /// <summary>The engine's name in OpenTelemetry's conventions.</summary>
    public virtual string SystemName => SettingName;

    /// <summary>Whether the ADO.NET driver's own spans are being listened to, so that ours would double them.</summary>
    public virtual bool HasOwnSpans => false;

    /// <summary>A driver whose connections prefer a replica, or null if there can be none.</summary>
    public virtual Driver? ForReplicas() => null;

    /// <summary>Takes a connection from the pool.</summary>
    public abstract ValueTask<Session> TakeAsync(CancellationToken cancellationToken);

    public virtual ValueTask GiveBackAsync(Session session) => session.Connection.DisposeAsync();

    /// <summary>Makes a new command, for the caller to dispose.</summary>
    public abstract DbCommand CreateCommand(Session session, RenderedSql sql);

    /// <summary>Whether a prepared statement did not run because the schema has changed, and will run if it is sent again.</summary>
    public virtual bool IsOutdated(Exception exception) => false;

    /// <summary>The exception that stands for one of the driver's, or null to let that through.</summary>
    public abstract Exception? Translate(Exception exception, CancellationToken cancellationToken);

    /// <summary>Whether the engine refused a transaction because of another, so that it is known not to have been committed.</summary>
    public abstract bool IsConflict(DbException exception);

    /// <summary>Whether the engine has rolled back the whole transaction, and would run further statements outside any.</summary>
    public virtual bool EndsTransaction(Exception exception) => false;

    /// <summary>Takes back what an operation has changed on a connection that is the user's.</summary>
    public virtual ValueTask LeaveAsync(Session session) => default;

    /// <summary>Throws unless the name can stand for a schema.</summary>
    public abstract void CheckSchemaName(string name);

    public virtual ValueTask<DbTransaction> BeginAsync(
        DbConnection connection, IsolationLevel level, CancellationToken cancellationToken) =>
        connection.BeginTransactionAsync(level, cancellationToken);

    /// <summary>Makes a token stop the connection's statements, where the driver itself does not.</summary>
    public virtual IDisposable? Watch(Session session, CancellationToken cancellationToken) => null;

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

    /// <summary>Runs one schema file or step, and leaves none of its settings behind on the connection.</summary>
    public abstract Task RunScriptsAsync(Database db, Session session, Func<Task> scripts, CancellationToken cancellationToken);

    public abstract Task RunStatementAsync(Session session, SchemaStatement statement, CancellationToken cancellationToken);
}

/// <summary>A statement of a batch, with what receives its rows or else its count of rows.</summary>
internal sealed record BatchItem(RenderedSql Sql, Func<DbDataReader, Task>? ReadRows, Action<long>? TakeCount)
{
    /// <summary>Runs it as a statement of its own.</summary>
    public required Func<Task> RunAloneAsync { get; init; }
}
