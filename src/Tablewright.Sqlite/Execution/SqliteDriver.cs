using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Sqlite.Execution;

/// <param name="pool">The pool, or null for a database that has joined one connection.</param>
internal sealed class SqliteDriver(SqlitePool? pool) : Driver
{
    private const int StepsBetweenChecks = 10_000;

    public SqlitePool? Pool => pool;

    public override string SettingName => "sqlite";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.SqliteSchemas.Instance;

    public static void AddParameters(DbCommand command, in RenderedSql sql)
    {
        sql.AddParameters(command.Parameters);
        for (var index = 0; index < sql.ParameterCount; index++)
        {
            command.Parameters[index].ParameterName = SqlWriter.Placeholder(index);
        }
    }

    public override ValueTask<Session> TakeAsync(CancellationToken cancellationToken) => new(pool!.Take());

    public override ValueTask GiveBackAsync(Session session)
    {
        pool!.GiveBack(session);
        return default;
    }

    public override DbCommand CreateCommand(Session session, RenderedSql sql)
    {
        var command = session.CreateCommand(sql.Text);
        AddParameters(command, sql);
        return command;
    }

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => exception switch
    {
        SqliteException { SqliteErrorCode: raw.SQLITE_INTERRUPT } when cancellationToken.IsCancellationRequested =>
            new OperationCanceledException("The statement was cancelled.", exception, cancellationToken),
        SqliteException { SqliteErrorCode: raw.SQLITE_CONSTRAINT } error => SqliteViolations.Translate(error),
        _ => null,
    };

    public override bool IsConflict(DbException exception) => exception is SqliteException { SqliteErrorCode: raw.SQLITE_BUSY };

    public override void CheckSchemaName(string name) =>
        throw new NotSupportedException("SQLite has no schemas. Give each tenant a file, and a SqliteDatabase, of its own.");

    // The write lock is taken at once. Taken later, it could fail without waiting because another writer came in between.
    public override ValueTask<DbTransaction> BeginAsync(
        DbConnection connection, IsolationLevel level, CancellationToken cancellationToken) =>
        new(((SqliteConnection)connection).BeginTransaction(IsolationLevel.Serializable, deferred: false));

    // The driver looks at a token only between calls, and one call can take hours.
    public override IDisposable? Watch(Session session, CancellationToken cancellationToken) =>
        cancellationToken.CanBeCanceled && ((SqliteConnection)session.Connection).Handle is { } handle
            ? new ProgressHandler(handle, cancellationToken)
            : null;

    // Rows are computed only as they are read.
    public override Task AbandonAsync(DbCommand command, DbDataReader result, int rowsWorthDraining) => Task.CompletedTask;

    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        return items.Any(item => item.Sql.IsWrite) ? db.TransactAsync(RunAsync, cancellationToken) : RunAsync(db);

        Task<bool> RunAsync(Database target) => target.UseAsync(
            async session =>
            {
                foreach (var item in items)
                {
                    session.Commands?.IsSpoiled |= item.Sql.IsPlain;
                    using var command = CreateCommand(session, item.Sql);
                    using var result = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                    await (item.ReadRows?.Invoke(result) ?? Task.CompletedTask).ConfigureAwait(false);
                    item.TakeCount?.Invoke(Math.Max(0, result.RecordsAffected));
                }

                return true;
            },
            cancellationToken);
    }

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) =>
        db.UseAsync(_ => new StatementLoader<TRecord, TInsert>(db, table).LoadAsync(rows, cancellationToken), cancellationToken);

    public override async Task RunScriptsAsync(Database db, Session session, Func<Task> scripts, CancellationToken cancellationToken)
    {
        session.Commands?.IsSpoiled = true;

        // With a write-ahead log, readers and the writer do not wait for each other. A file that is in use keeps its own choice.
        if (db.Session is null && await session.RunAsync("SELECT 1 FROM sqlite_schema", cancellationToken).ConfigureAwait(false) is null)
        {
            await session.RunAsync("PRAGMA journal_mode = WAL", cancellationToken).ConfigureAwait(false);
        }

        var foreignKeys = await session.RunAsync("PRAGMA foreign_keys", cancellationToken).ConfigureAwait(false);
        try
        {
            await scripts().ConfigureAwait(false);
        }
        finally
        {
            await session.RunAsync($"PRAGMA foreign_keys = {foreignKeys}", CancellationToken.None).ConfigureAwait(false);
        }
    }

    public override async Task RunStatementAsync(Session session, SchemaStatement statement, CancellationToken cancellationToken)
    {
        using var command = session.CreateCommand(statement.Sql);
        await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
    }

    private sealed class ProgressHandler : IDisposable
    {
        private readonly sqlite3 _handle;

        public ProgressHandler(sqlite3 handle, CancellationToken cancellationToken)
        {
            _handle = handle;
            raw.sqlite3_progress_handler(handle, StepsBetweenChecks, _ => cancellationToken.IsCancellationRequested ? 1 : 0, null);
        }

        public void Dispose() => raw.sqlite3_progress_handler(_handle, 0, null, null);
    }
}
