using System.Data.Common;
using MySqlConnector;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.MySql.Writes;
using Tablewright.Rendering;

namespace Tablewright.MySql.Execution;

/// <param name="source">The pool, or null for a database that has joined one connection.</param>
internal sealed class MySqlDriver(MySqlDataSource? source) : Driver
{
    /// <summary>Listeners choose sources by name, so this one has listeners exactly when the driver's has.</summary>
    private static readonly System.Diagnostics.ActivitySource LikeTheDrivers = new("MySqlConnector");

    public override string SettingName => "mysql";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.MySqlSchemas.Instance;

    public override bool HasOwnSpans => LikeTheDrivers.HasListeners();

    public override async ValueTask<Session> TakeAsync(CancellationToken cancellationToken) =>
        new(await source!.OpenConnectionAsync(cancellationToken).ConfigureAwait(false));

    public override DbCommand CreateCommand(Session session, RenderedSql sql) =>
        WriteSteps.AreNeededFor(sql.Statement) ? new SteppedCommand(session, sql) : Commands.Single(session, sql);

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => exception switch
    {
        MySqlException { ErrorCode: MySqlErrorCode.QueryInterrupted } when cancellationToken.IsCancellationRequested =>
            new OperationCanceledException(exception.Message, exception, cancellationToken),
        MySqlException error => MySqlViolations.Translate(error),
        _ => null,
    };

    // The second is how MariaDB reports that a row has changed since the snapshot.
    public override bool IsConflict(DbException exception) =>
        exception is MySqlException { ErrorCode: MySqlErrorCode.LockDeadlock or MySqlErrorCode.CheckRead };

    public override bool EndsTransaction(Exception exception) => exception is DbException error && IsConflict(error);

    public override void CheckSchemaName(string name) =>
        throw new NotSupportedException("MySQL has no schemas inside a database. Give each tenant a database, and a MySqlDatabase for it.");

    // The pool resets its own connections.
    public override async ValueTask LeaveAsync(Session session)
    {
        if (source is null)
        {
            await session.CleanUpAsync(SessionSettings.Restore).ConfigureAwait(false);
        }
    }

    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken) => db.UseAsync(
        session => BatchSteps.RunAsync(new(session, cancellationToken), items), cancellationToken);

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) =>
        BulkLoader.LoadAsync(db, table, rows, cancellationToken);

    public override Task RunScriptsAsync(Database db, Session session, Func<Task> scripts, CancellationToken cancellationToken) =>
        session.Transaction is null
            ? SessionSettings.AroundScriptsAsync(session, scripts, cancellationToken)
            : throw new InvalidOperationException("On MySQL, DDL commits the transaction around it. Create the schema outside any.");

    // A file runs under the server's own settings, which the routines that it creates will keep.
    public override async Task RunStatementAsync(Session session, SchemaStatement statement, CancellationToken cancellationToken)
    {
        using var command = session.CreateCommand(SessionSettings.Restore + statement.Sql);
        command.CommandTimeout = 0;
        await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
    }
}
