using System.Data;

namespace Tablewright.Execution;

/// <summary>The use of a connection for one operation. Disposing it leaves the connection as it was found.</summary>
internal sealed class Lease : IAsyncDisposable
{
    private readonly Database _db;
    private readonly bool _wasClosed;
    private readonly CancellationToken _cancellationToken;
    private IDisposable? _watch;

    private Lease(Database db, Session session, bool wasClosed, CancellationToken cancellationToken) =>
        (_db, Session, _wasClosed, _cancellationToken, _watch) =
            (db, session, wasClosed, cancellationToken, db.Driver.Watch(session, cancellationToken));

    public Session Session { get; }

    public static async ValueTask<Lease> TakeAsync(Database db, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (db.Session is not { } session)
        {
            return new(db, new(await db.Driver.OpenAsync(cancellationToken).ConfigureAwait(false)), wasClosed: false, cancellationToken);
        }

        if (session.HasEnded)
        {
            throw new InvalidOperationException("The transaction has ended. Await everything that uses it inside its TransactAsync block.");
        }

        // Opening it again would run the rest of a lost transaction outside any.
        var wasClosed = session is { Transaction: null, Connection.State: ConnectionState.Closed };
        if (wasClosed)
        {
            await session.Connection.OpenAsync(cancellationToken).ConfigureAwait(false);
        }

        return new(db, session, wasClosed, cancellationToken);
    }

    /// <summary>Notes a failure, and gives the exception to throw in its place, if there is one.</summary>
    public Exception? Translate(Exception exception)
    {
        Session.Failure ??= exception;
        return _db.Driver.Translate(exception, _cancellationToken);
    }

    public async ValueTask<T> TranslatingAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call().ConfigureAwait(false);
        }
        catch (Exception exception) when (Translate(exception) is { } translated)
        {
            throw translated;
        }
    }

    public void StopWatching()
    {
        _watch?.Dispose();
        _watch = null;
    }

    public ValueTask DisposeAsync()
    {
        StopWatching();
        return _db.Session is null ? Session.Connection.DisposeAsync() : _wasClosed ? new(Session.Connection.CloseAsync()) : default;
    }
}
