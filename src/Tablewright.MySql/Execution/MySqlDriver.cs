using System.Data.Common;
using System.Globalization;
using MySqlConnector;
using Tablewright.Execution;
using Tablewright.MySql.Writes;
using Tablewright.Rendering;

namespace Tablewright.MySql.Execution;

/// <param name="source">The pool, or null for a database that has joined one connection.</param>
/// <param name="connectionString">That of the pool or the connection.</param>
internal sealed class MySqlDriver(MySqlDataSource? source, string connectionString) : Driver
{
    /// <summary>Listeners choose sources by name, so this one has listeners exactly when the driver's has.</summary>
    private static readonly System.Diagnostics.ActivitySource LikeTheDrivers = new("MySqlConnector");

    private readonly SessionSettings _settings = SessionSettings.For(connectionString);
    private Endpoint? _endpoint;

    public bool SendsSettings { get; set; } = true;

    public override string SettingName => "mysql";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.MySqlSchemas.Instance;

    public override Endpoint Endpoint => _endpoint ??= ConnectionStrings.EndpointOf(connectionString);

    public override bool HasOwnSpans => LikeTheDrivers.HasListeners();

    public override bool JoinsScopes { get; } = ConnectionStrings.Enlists(connectionString);

    // In a scope the driver hands one connection to all who have its connection string.
    public override object PoolKey => connectionString;

    public override async ValueTask<Session> TakeAsync(CancellationToken cancellationToken) =>
        new(await source!.OpenConnectionAsync(cancellationToken).ConfigureAwait(false)) { Commands = new SettingsOnce(this) };

    public override DbCommand CreateCommand(Session session, RenderedSql sql) => WriteSteps.AreNeededFor(sql.Statement)
        ? new SteppedCommand(session, PrefixFor(session), sql)
        : Commands.Single(session, PrefixFor(session), sql);

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => exception switch
    {
        MySqlException { ErrorCode: MySqlErrorCode.QueryInterrupted } when cancellationToken.IsCancellationRequested =>
            new OperationCanceledException(exception.Message, exception, cancellationToken),
        MySqlException error => MySqlViolations.Translate(error),
        _ => null,
    };

    public override string? CodeOf(DbException exception) =>
        exception is MySqlException { Number: > 0 } error ? error.Number.ToString(CultureInfo.InvariantCulture) : null;

    // The second is how MariaDB reports that a row has changed since the snapshot.
    public override bool IsConflict(DbException exception) =>
        exception is MySqlException { ErrorCode: MySqlErrorCode.LockDeadlock or MySqlErrorCode.CheckRead };

    public override bool EndsTransaction(Exception exception) => exception is DbException error && IsConflict(error);

    public override ValueTask<bool> IsInTransactionAsync(Session session) => new(Transactions.IsOpenAsync(session));

    public override ValueTask<Func<Task<Aftermath>>?> WatchTransactionAsync(Session session, string text) =>
        Transactions.WatchAsync(session, text);

    public override void CheckSchemaName(string name) =>
        throw new NotSupportedException("MySQL has no schemas inside a database. Give each tenant a database, and a MySqlDatabase for it.");

    // The pool resets its own connections.
    public override async ValueTask LeaveAsync(Session session)
    {
        if (session.IsLent && SendsSettings && session.Root.OpenStreams == 0)
        {
            await session.CleanUpAsync(_settings.Restore).ConfigureAwait(false);
        }
    }

    // A statement that may end the transaction goes alone, so that nothing follows it unchecked.
    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        return items.Any(item => MayDoAnything(item.Sql)) ? db.TransactAsync(RunEachAsync, cancellationToken) : RunAsync(db, items, false);

        async Task RunEachAsync(Database tx)
        {
            foreach (var item in items)
            {
                await RunAsync(tx, [item], isCovered: true).ConfigureAwait(false);
                tx.Session!.Commands?.IsSpoiled = true;
            }
        }

        Task RunAsync(Database on, IReadOnlyList<BatchItem> some, bool isCovered) => on.UseAsync(
            isCovered ? Intent.Of(some[0].Sql) : new(MayWrite: true),
            session => BatchSteps.RunAsync(new(session, PrefixFor(session), cancellationToken) { IsAtomic = isCovered }, some),
            cancellationToken);
    }

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) =>
        BulkLoader.LoadAsync(db, table, rows, cancellationToken);

    private static bool MayDoAnything(in RenderedSql sql) => sql.IsPlain && !Transactions.IsOnRows(sql.Text);

    private string PrefixFor(Session session) => !SendsSettings || session.Commands is SettingsOnce { AreApplied: true } ? ""
        : session.IsLent ? _settings.SaveAndApply
        : _settings.Apply;

    /// <summary>Notes that a pooled connection has had the settings, so that the further statements of a transaction go without.</summary>
    private sealed class SettingsOnce(MySqlDriver driver) : KeptCommands
    {
        private bool _hasRun;

        public bool AreApplied => _hasRun && !IsSpoiled;

        public override DbCommand Take(Session session, in RenderedSql sql)
        {
            var command = driver.CreateCommand(session, sql);
            IsSpoiled |= MayDoAnything(sql);
            return command;
        }

        public override void PutBack(DbCommand command)
        {
            _hasRun = true;
            command.Dispose();
        }
    }
}
