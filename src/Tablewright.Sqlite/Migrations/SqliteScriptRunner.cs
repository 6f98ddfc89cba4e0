using System.Data.Common;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Migrations;
using Tablewright.Sqlite.Execution;

namespace Tablewright.Sqlite.Migrations;

/// <summary>Runs schema files on a SQLite connection.</summary>
internal sealed class SqliteScriptRunner(Database pool, Session session, ScriptOptions options, CancellationToken cancellationToken)
    : ScriptRunner(pool, session.ForScripts(isUntimed: false), options, cancellationToken)
{
    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(25);
    private static readonly SemaphoreSlim InMemory = new(1);

    private bool _hasRunStatements;

    /// <summary>The last statement of the running file that needs foreign keys off, until it has run.</summary>
    private SchemaStatement? _lastRebuild;

    private SqliteConnection Connection => (SqliteConnection)Session.Connection;

    /// <summary>The engine's own lock ends with each transaction, so a file beside the database is locked instead.</summary>
    public override async Task<IAsyncDisposable> LockAsync()
    {
        if (!File.Exists(Connection.DataSource))
        {
            await InMemory.WaitAsync(Token).ConfigureAwait(false);
            return new HeldLock(() => Task.FromResult(InMemory.Release()));
        }

        var path = $"{Connection.DataSource}-migration-lock";
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                await Task.Delay(LockPoll, Token).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Sets up a new file, whose page size and the like are fixed by the first write. That would be one of ours.</summary>
    public override async Task StartAsync(IReadOnlyList<SchemaScript> scripts)
    {
        if (Session.Transaction is not null
            || await Session.RunAsync("SELECT 1 FROM sqlite_schema", Token).ConfigureAwait(false) is not null)
        {
            return;
        }

        foreach (var statement in scripts.SelectMany(script => script.Statements).Where(statement => statement.Has(Traits.ShapesNewFile)))
        {
            await Session.RunAsync(statement.Sql, Token).ConfigureAwait(false);
        }

        // With a write-ahead log, readers and the writer do not wait for each other. A file that is in use keeps its own choice.
        if (!Session.IsLent)
        {
            await Session.RunAsync("PRAGMA journal_mode = WAL", Token).ConfigureAwait(false);
        }
    }

    /// <summary>The driver's wait for the write lock would end at its time-out, and not at the token.</summary>
    protected override async Task WaitToWriteAsync()
    {
        using var impatient = new ConnectionWatch(Connection, wait: TimeSpan.Zero, CancellationToken.None);
        var waited = Stopwatch.StartNew();
        while (Session.Transaction is null && raw.sqlite3_exec(Connection.Handle, "BEGIN IMMEDIATE; ROLLBACK") % 256 == raw.SQLITE_BUSY)
        {
            if (waited.Elapsed >= Options.LockTimeout)
            {
                throw WriterQueue.Locked();
            }

            await Task.Delay(LockPoll, Token).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// With foreign keys on, dropping the old table of a rebuild deletes its child rows, and the pragma that the file may have
    /// for that does nothing in a transaction. So they are turned off around such a file, and checked before it commits.
    /// </summary>
    public override async Task AroundAsync(SchemaScript? script, Func<Task> work)
    {
        _lastRebuild = script?.Statements.FindLast(statement => statement.Has(Traits.Rebuilds));
        var rebuilds = _lastRebuild is not null;
        if (script is not null && !rebuilds && !script.Has(Traits.ChangesSession))
        {
            await work().ConfigureAwait(false);
            return;
        }

        var pragmas = await Pragmas.SaveAsync(Session, Token).ConfigureAwait(false);
        try
        {
            if (rebuilds)
            {
                await Session.RunAsync("PRAGMA foreign_keys = OFF", Token).ConfigureAwait(false);
            }

            await work().ConfigureAwait(false);
        }
        finally
        {
            await pragmas.RestoreAsync().ConfigureAwait(false);
        }
    }

    public override async Task WithinAsync(Session current, SchemaScript? script, Func<Task> work)
    {
        var isChecked = Options.KeepsEarlierRows && script?.Has(Traits.Rebuilds) == true;
        var before = isChecked ? await FindOrphansAsync(current).ConfigureAwait(false) : null;
        await work().ConfigureAwait(false);
        if (before is not null && await FindOrphansAsync(current).ConfigureAwait(false) is { } after && after.Rows > before.Rows)
        {
            throw new MigrationException($"{script!.Path} leaves rows of {after.Tables} whose foreign keys refer to nothing. "
                + "Foreign keys are off while a file that drops a table runs, so it must delete or mend those rows itself.");
        }
    }

    /// <summary>The driver's pool would hand on the files' temporary tables and attached databases.</summary>
    protected override Task FinishAsync()
    {
        if (_hasRunStatements && !Session.IsLent)
        {
            SqliteConnection.ClearPool(Connection);
        }

        return Task.CompletedTask;
    }

    protected override bool IsLockTimeout(DbException exception) => exception is SqliteException { SqliteErrorCode: raw.SQLITE_BUSY };

    protected override async Task SendAsync(Session current, SchemaStatement statement)
    {
        _hasRunStatements = true;
        if (current.Transaction is null && !SqliteDriver.IsInTransaction(current))
        {
            await WaitToWriteAsync().ConfigureAwait(false);
        }

        using var watch = new ConnectionWatch(Connection, wait: null, Token);
        using var command = current.CreateCommand(statement.Sql);
        await Db.Driver.ExecuteAsync(command, Token).ConfigureAwait(false);

        // Outside a transaction the file's own pragma could turn them on again.
        _lastRebuild = ReferenceEquals(statement, _lastRebuild) ? null : _lastRebuild;
        if (_lastRebuild is not null && statement.Has(Traits.ChangesSession))
        {
            await current.RunAsync("PRAGMA foreign_keys = OFF", Token).ConfigureAwait(false);
        }
    }

    /// <summary>Null if a foreign key of the schema is itself faulty, which makes the engine refuse the check.</summary>
    private async Task<Orphans?> FindOrphansAsync(Session current)
    {
        const string Check = """SELECT count(*), coalesce(group_concat(DISTINCT "table"), '') FROM pragma_foreign_key_check""";
        using var watch = new ConnectionWatch(Connection, wait: null, Token);
        try
        {
            return (await current.ReadAsync(Check, row => new Orphans(row.GetInt64(0), row.GetString(1)), Token).ConfigureAwait(false))[0];
        }
        catch (SqliteException error) when (error.Message.Contains("foreign key mismatch", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private sealed record Orphans(long Rows, string Tables);
}
