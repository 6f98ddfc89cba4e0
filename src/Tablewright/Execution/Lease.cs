using System.Data;
using System.Data.Common;

namespace Tablewright.Execution;

/// <summary>The use of a connection for one operation. Disposing it leaves the connection as it was found.</summary>
internal readonly struct Lease : IAsyncDisposable
{
    private readonly Database _db;
    private readonly bool _wasClosed;
    private readonly CancellationToken _cancellationToken;
    private readonly IDisposable? _watch;

    private Lease(Database db, Session session, bool wasClosed, CancellationToken cancellationToken)
    {
        (_db, Session, _wasClosed, _cancellationToken) = (db, session, wasClosed, cancellationToken);
        _watch = db.Driver.Watch(session, cancellationToken);
        session.Commands?.Users += 1;
    }

    public Session Session { get; }

    /// <param name="db">Whose connection it is.</param>
    /// <param name="cancellationToken">Stops the wait for a connection.</param>
    /// <param name="stopsStatements">Whether the token also stops what runs on it.</param>
    public static async ValueTask<Lease> TakeAsync(Database db, CancellationToken cancellationToken, bool stopsStatements = true)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var session = db.Session ?? await db.Driver.TakeAsync(cancellationToken).ConfigureAwait(false);
        if (session.HasEnded)
        {
            throw new InvalidOperationException("The transaction has ended. Await everything that uses it inside its TransactAsync block.");
        }

        // Opening it again would run the rest of a lost transaction outside any.
        session.ThrowIfTransactionIsLost();
        var wasClosed = db.Session is { Transaction: null, Connection.State: ConnectionState.Closed };
        if (wasClosed)
        {
            await session.Connection.OpenAsync(cancellationToken).ConfigureAwait(false);
        }

        return new(db, session, wasClosed, stopsStatements ? cancellationToken : default);
    }

    /// <summary>Notes a failure, and gives the exception to throw in its place, if there is one.</summary>
    public Exception? Translate(Exception exception)
    {
        Session.Failure ??= exception;
        Session.Commands?.IsSpoiled = true;
        Session.Outermost.Ending ??= Session.Transaction is not null && _db.Driver.EndsTransaction(exception) ? exception : null;
        return _db.Driver.Translate(exception, _cancellationToken)
            ?? (exception is DbException error and not (ConnectionLostException or SchemaScriptException) && Session.IsLost
                ? new ConnectionLostException(error, mayHaveCommitted: Session.Transaction is null)
                : null);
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

    public ValueTask DisposeAsync()
    {
        _watch?.Dispose();
        Session.Commands?.Users -= 1;
        return _db.Session is null ? _db.Driver.GiveBackAsync(Session)
            : _wasClosed ? new(Session.Connection.CloseAsync())
            : _db.Driver.LeaveAsync(Session);
    }
}
