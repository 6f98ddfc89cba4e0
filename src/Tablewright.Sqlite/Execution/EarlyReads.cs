using Microsoft.Data.Sqlite;
using SQLitePCL;
using Tablewright.Execution;

namespace Tablewright.Sqlite.Execution;

/// <summary>
/// Guards a scope that reads before it writes. Its first write fails if anyone has committed since its first read, as a serializable
/// transaction's does. So that this is rare, it keeps the writers' turn for a moment; no longer, since it may never write.
/// </summary>
internal sealed class EarlyReads : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1);

    private readonly Lease _witness;
    private readonly sqlite3 _handle;
    private readonly int _version;
    private readonly Timer _expiry;
    private IDisposable? _turn;

    private EarlyReads(Lease witness, IDisposable? turn)
    {
        (_witness, _turn, _handle) = (witness, turn, ((SqliteConnection)witness.Session.Connection).Handle!);
        _version = ConnectionWatch.ReadPragma(_handle, "data_version");
        _expiry = new(_ => TakeTurn()?.Dispose(), null, Moment, Timeout.InfiniteTimeSpan);
    }

    public static async Task<EarlyReads> StartAsync(Database db, CancellationToken cancellationToken)
    {
        var turn = await TryTakeTurnAsync(((SqliteDriver)db.Driver).Storage, cancellationToken).ConfigureAwait(false);
        try
        {
            var intent = new Intent(MayWrite: false) { IsHolder = true, SkipsQueue = true };
            return new(await Lease.TakeOutsideScopeAsync(db, intent, cancellationToken).ConfigureAwait(false), turn);
        }
        catch
        {
            turn?.Dispose();
            throw;
        }
    }

    /// <summary>Hands over the turn, if it still has it.</summary>
    public IDisposable? TakeTurn() => Interlocked.Exchange(ref _turn, null);

    /// <summary>A lent connection that its owner has closed in between can no longer tell.</summary>
    public void ThrowIfOutdated()
    {
        if (((SqliteConnection)_witness.Session.Connection).Handle == _handle
            && ConnectionWatch.ReadPragma(_handle, "data_version") != _version)
        {
            throw new SqliteException(
                "SQLite Error 5: 'another writer has committed since this TransactionScope first read'. Run the scope again.",
                raw.SQLITE_BUSY,
                raw.SQLITE_BUSY_SNAPSHOT);
        }
    }

    public void Dispose()
    {
        _expiry.Dispose();
        TakeTurn()?.Dispose();
        _witness.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    /// <summary>A reader does not fail for a writer that takes long.</summary>
    private static async Task<IDisposable?> TryTakeTurnAsync(Storage storage, CancellationToken cancellationToken)
    {
        try
        {
            return storage.Identity is { } database
                ? await WriterQueue.EnterAsync(database, Moment, cancellationToken).ConfigureAwait(false)
                : null;
        }
        catch (SqliteException)
        {
            return null;
        }
    }
}
