using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using Tablewright.Execution;
using Tablewright.Rendering;
using Tablewright.Scopes;

namespace Tablewright.Sqlite.Execution;

internal sealed partial class SqliteDriver : Driver
{
    private readonly DbConnection? _lent;

    public SqliteDriver(SqlitePool pool) => Pool = pool;

    public SqliteDriver(DbConnection lent) => _lent = lent;

    /// <summary>The pool, or null for a database that has joined one connection.</summary>
    public SqlitePool? Pool { get; }

    public override string SettingName => "sqlite";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.SqliteSchemas.Instance;

    public override Endpoint Endpoint => new(Storage.Name);

    public override bool JoinsScopes => true;

    public override object PoolKey => Pool!.ConnectionString;

    public override bool CanInterleaveStatements => true;

    public Storage Storage => field ??= Pool?.Storage ?? new(new(_lent!.ConnectionString));

    public static void AddParameters(DbCommand command, in RenderedSql sql)
    {
        sql.AddParameters(command.Parameters);
        for (var index = 0; index < sql.ParameterCount; index++)
        {
            command.Parameters[index].ParameterName = SqlWriter.Placeholder(index);
        }
    }

    public static bool IsInTransaction(Session session) =>
        ((SqliteConnection)session.Connection).Handle is { } handle && raw.sqlite3_get_autocommit(handle) == 0;

    /// <summary>Whether it is known to write nothing.</summary>
    public static bool OnlyReads(Intent intent) => !intent.MayWrite || (intent.PlainText is { } text && Selects().IsMatch(text));

    public override Enlistment CreateEnlistment(System.Transactions.Transaction scope, object key) => new SqliteEnlistment(scope, key);

    public override ValueTask<IDisposable?> TakeTurnAsync(Session? session, Intent intent, CancellationToken cancellationToken)
    {
        // A connection that is in a transaction, or is streaming, may be the very one that others wait for.
        if ((!intent.MayWrite && !Storage.BlocksReaders)
            || Storage.Identity is not { } database
            || (session is not null && (session.Transaction is not null || session.Root.OpenStreams > 0 || IsInTransaction(session))))
        {
            return default;
        }

        return intent.MayWrite && (intent.PlainText is null || Writes().IsMatch(intent.PlainText))
            ? WriterQueue.EnterAsync(database, Storage.Timeout, cancellationToken)
            : Storage.BlocksReaders && WriterQueue.HasWriter(database) ? LetWritersPassAsync() : default;

        async ValueTask<IDisposable?> LetWritersPassAsync()
        {
            (await WriterQueue.EnterAsync(database, Storage.Timeout, cancellationToken).ConfigureAwait(false))!.Dispose();
            return null;
        }
    }

    public override ValueTask<Session> TakeAsync(CancellationToken cancellationToken) => new(Pool!.Take());

    public override ValueTask GiveBackAsync(Session session)
    {
        Pool!.GiveBack(session);
        return default;
    }

    // The driver waits for a lock only at a statement's first step, and one with RETURNING commits at its last.
    // The pool's own connections always let the engine wait.
    public override IDisposable? Watch(Session session, Intent intent, CancellationToken cancellationToken)
    {
        var waits = session is { IsLent: true, Transaction: null } && intent.MayWrite
            && intent.PlainText?.Contains("returning", StringComparison.OrdinalIgnoreCase) != false;
        return (waits || cancellationToken.CanBeCanceled) && session.Connection is SqliteConnection { Handle: not null } connection
            ? new ConnectionWatch(connection, waits ? Storage.Timeout : null, cancellationToken)
            : null;
    }

    public override DbCommand CreateCommand(Session session, RenderedSql sql)
    {
        var command = session.CreateCommand(sql.Text);
        AddParameters(command, sql);
        return command;
    }

    // The driver's own way stops at the first statement that has rows, and hides the failures after it.
    public override async Task<int> ExecuteAsync(DbCommand command, CancellationToken cancellationToken)
    {
        using var result = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await Results.FinishAsync(result, CancellationToken.None).ConfigureAwait(false);
        return result.RecordsAffected;
    }

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => exception switch
    {
        SqliteException { SqliteErrorCode: raw.SQLITE_INTERRUPT } when cancellationToken.IsCancellationRequested =>
            new OperationCanceledException("The statement was cancelled.", exception, cancellationToken),
        SqliteException { SqliteErrorCode: raw.SQLITE_CONSTRAINT } error => SqliteViolations.Translate(error),
        _ => null,
    };

    public override string? CodeOf(DbException exception) =>
        (exception as SqliteException)?.SqliteExtendedErrorCode.ToString(CultureInfo.InvariantCulture);

    public override bool IsConflict(DbException exception) => exception is SqliteException { SqliteErrorCode: raw.SQLITE_BUSY };

    public override void CheckSchemaName(string name) =>
        throw new NotSupportedException("SQLite has no schemas. Give each tenant a file, and a SqliteDatabase, of its own.");

    // The write lock is taken at once. Taken later, it could fail without waiting because another writer came in between.
    public override ValueTask<DbTransaction?> TryBeginAsync(Session session, IsolationLevel level, CancellationToken cancellationToken)
    {
        var connection = (SqliteConnection)session.Connection;
        return new(IsInTransaction(session) ? null : connection.BeginTransaction(IsolationLevel.Serializable, deferred: false));
    }

    public override ValueTask<bool> IsInTransactionAsync(Session session) => new(IsInTransaction(session));

    // Rows are computed only as they are read.
    public override Task AbandonAsync(DbCommand command, DbDataReader result, int rowsWorthDraining) => Task.CompletedTask;

    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        var intent = BatchItem.IntentOf(items);
        return intent.MayWrite ? db.TransactAsync(RunAsync, cancellationToken) : RunAsync(db);

        Task<bool> RunAsync(Database target) => target.UseAsync(
            intent,
            async session =>
            {
                foreach (var item in items)
                {
                    session.Commands?.IsSpoiled |= item.Sql.IsPlain;
                    using var command = CreateCommand(session, item.Sql);
                    using var result = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                    await (item.ReadRows?.Invoke(result) ?? Task.CompletedTask).ConfigureAwait(false);
                    await Results.FinishAsync(result, cancellationToken).ConfigureAwait(false);
                    item.TakeCount?.Invoke(Math.Max(0, result.RecordsAffected));
                }

                return true;
            },
            cancellationToken);
    }

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) => db.UseAsync(
        new(MayWrite: true), _ => new StatementLoader<TRecord, TInsert>(db, table).LoadAsync(rows, cancellationToken), cancellationToken);

    /// <summary>Plain SQL that plainly writes. Any other write waits in the engine, so a miss only costs a thread.</summary>
    [GeneratedRegex(@"^\s*(INSERT|UPDATE|DELETE|REPLACE)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Writes();

    [GeneratedRegex(@"^\s*SELECT\b[^;]*;?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Selects();
}
