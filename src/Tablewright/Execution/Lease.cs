using System.Data;
using System.Data.Common;
using Tablewright.Rendering;
using Tablewright.Scopes;

namespace Tablewright.Execution;

/// <summary>What a connection is wanted for.</summary>
/// <param name="MayWrite">It writes or locks rows, or is plain SQL, which may.</param>
/// <param name="PlainText">The user's own SQL, if that is what is to run.</param>
internal readonly record struct Intent(bool MayWrite, string? PlainText = null)
{
    /// <summary>It holds the connection for other operations, so its token stops nothing and their failures are theirs to note.</summary>
    public bool IsHolder { get; init; }

    /// <summary>It takes no turn of its own, since its scope has one or the operations inside it take theirs.</summary>
    public bool SkipsQueue { get; init; }

    public static Intent Of(in RenderedSql sql) => new(sql.IsWrite, sql.IsPlain ? sql.Text : null);
}

/// <summary>The use of a connection for one operation. Disposing it leaves the connection as it was found.</summary>
internal readonly struct Lease : IAsyncDisposable
{
    private readonly Database _db;
    private readonly Intent _intent;
    private readonly CancellationToken _cancellationToken;
    private readonly IDisposable? _watch;

    private Lease(Database db, Session session, Intent intent, CancellationToken cancellationToken)
    {
        (_db, Session, _intent, _cancellationToken) = (db, session, intent, cancellationToken);
        _watch = intent.IsHolder ? null : db.Driver.Watch(session, intent, cancellationToken);
        session.Commands?.Users += 1;
    }

    public Session Session { get; }

    private Enlistment? Enlistment { get; init; }

    private bool IsBorrowed { get; init; }

    private bool WasClosed { get; init; }

    private IDisposable? Turn { get; init; }

    public static ValueTask<Lease> TakeAsync(Database db, Intent intent, CancellationToken cancellationToken) =>
        Enlistment.FindScope(db) is { } scope
            ? TakeInScopeAsync(db, scope, intent, cancellationToken)
            : TakeOutsideScopeAsync(db, intent, cancellationToken);

    public static async ValueTask<Lease> TakeOutsideScopeAsync(Database db, Intent intent, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (db.Session is { HasEnded: true })
        {
            throw new InvalidOperationException("The transaction has ended. Await everything that uses it inside its TransactAsync block.");
        }

        Lease lease;
        var turn = intent.SkipsQueue ? null : await db.Driver.TakeTurnAsync(db.Session, intent, cancellationToken).ConfigureAwait(false);
        try
        {
            // Opening any other connection again would run the rest of a lost transaction or migration outside it.
            var wasClosed = db.Session is { IsLent: true, Transaction: null, Connection.State: ConnectionState.Closed } lent
                && lent.Root == lent;
            var session = db.Session ?? await db.Driver.TakeAsync(cancellationToken).ConfigureAwait(false);
            if (wasClosed)
            {
                await session.Connection.OpenAsync(cancellationToken).ConfigureAwait(false);
            }

            lease = new(db, session, intent, cancellationToken) { WasClosed = wasClosed, Turn = turn };
        }
        catch
        {
            turn?.Dispose();
            throw;
        }

        if (lease.Session.Transaction is not null || lease.Session.Root.OpenStreams > 0)
        {
            await lease.AdmitAsync().ConfigureAwait(false);
        }

        return lease;
    }

    /// <summary>The refusal of a statement on a connection that is busy with another.</summary>
    public static InvalidOperationException Busy(Exception? cause = null) => new(
        "A transaction or a joined connection runs one statement at a time, and another one is still running or streaming. "
        + "Read the stream to its end first, or use ToListAsync.",
        cause);

    /// <summary>Notes a failure, and gives the exception to throw in its place, if there is one.</summary>
    public Exception? Translate(Exception exception)
    {
        Session.Commands?.IsSpoiled = true;
        if (!_intent.IsHolder && Session.Transaction is { } transaction)
        {
            transaction.Doubt(exception);
            if (_db.Driver.EndsTransaction(exception))
            {
                transaction.End(exception);
            }
        }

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

    public ValueTask DisposeAsync() =>
        Session.Transaction is { IsWatched: true } && _intent.PlainText is not null ? EndWatchAsync() : ReleaseAsync();

    private static async ValueTask<Lease> TakeInScopeAsync(
        Database db, System.Transactions.Transaction scope, Intent intent, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var enlistment = Enlistment.Join(scope, db);
        if (!await enlistment.TakesAsync(db, intent, cancellationToken).ConfigureAwait(false))
        {
            return await TakeOutsideScopeAsync(db, intent with { SkipsQueue = true }, cancellationToken).ConfigureAwait(false);
        }

        var lease = enlistment.SessionInUse is { } inUse
            ? new Lease(db, inUse, intent, cancellationToken) { IsBorrowed = true }
            : new(db, await enlistment.EnterAsync(db, scope, cancellationToken).ConfigureAwait(false), intent, cancellationToken)
            {
                Enlistment = enlistment,
            };
        await lease.AdmitAsync().ConfigureAwait(false);
        return lease;
    }

    private async ValueTask EndWatchAsync()
    {
        try
        {
            // One who writes ROLLBACK knows what it does.
            if (await Session.Transaction!.EndWatchAsync(Session).ConfigureAwait(false) is { } surprise
                && !_intent.PlainText!.TrimStart().StartsWith("rollback", StringComparison.OrdinalIgnoreCase))
            {
                throw surprise;
            }
        }
        finally
        {
            await ReleaseAsync().ConfigureAwait(false);
        }
    }

    private ValueTask ReleaseAsync()
    {
        _watch?.Dispose();
        Turn?.Dispose();
        Session.Commands?.Users -= 1;
        return Enlistment is not null ? Enlistment.LeaveAsync(_db, Session)
            : _db.Session is null && !IsBorrowed ? _db.Driver.GiveBackAsync(Session)
            : WasClosed ? new(Session.Connection.CloseAsync())
            : _db.Driver.LeaveAsync(Session);
    }

    private async Task AdmitAsync()
    {
        try
        {
            if (Session.Root.OpenStreams > 0 && !_db.Driver.CanInterleaveStatements)
            {
                throw Busy();
            }

            if (Session.Transaction is not { } transaction)
            {
                return;
            }

            await transaction.AdmitAsync(_db.Driver, Session).ConfigureAwait(false);
            if (_intent.PlainText is { } text && await _db.Driver.WatchTransactionAsync(Session, text).ConfigureAwait(false) is { } watch)
            {
                transaction.Watch(watch);
            }
        }
        catch (Exception exception)
        {
            var translated = exception is DbException ? Translate(exception) : null;
            await DisposeAsync().ConfigureAwait(false);
            if (translated is null)
            {
                throw;
            }

            throw translated;
        }
    }
}
