using System.Data;
using System.Data.Common;
using System.Transactions;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using Tablewright.Execution;
using Enlistment = Tablewright.Scopes.Enlistment;
using IsolationLevel = System.Transactions.IsolationLevel;

namespace Tablewright.Sqlite.Execution;

/// <summary>
/// The driver knows nothing of scopes, so a transaction of ours follows the scope. It begins at the first write, since it locks out all
/// other writers. Reads before that run by themselves, under an <see cref="EarlyReads"/> where the isolation level asks for one.
/// </summary>
internal sealed class SqliteEnlistment(Transaction scope, object key) : Enlistment(scope, key)
{
    private readonly bool _repeatsReads =
        scope.IsolationLevel is IsolationLevel.Serializable or IsolationLevel.RepeatableRead or IsolationLevel.Snapshot;

    private EarlyReads? _earlyReads;
    private Held? _held;

    protected override bool HasBegun => _held is not null;

    public override async ValueTask<bool> TakesAsync(Database db, Intent intent, CancellationToken cancellationToken)
    {
        if (HasBegun || !SqliteDriver.OnlyReads(intent))
        {
            return true;
        }

        if (_repeatsReads && _earlyReads is null)
        {
            await InTurnAsync(NoteAsync, cancellationToken).ConfigureAwait(false);
        }

        return HasBegun;

        async Task NoteAsync() =>
            _earlyReads ??= HasBegun ? null : await EarlyReads.StartAsync(db, cancellationToken).ConfigureAwait(false);
    }

    protected override async Task<Session> OpenAsync(Database db, Transaction current, CancellationToken cancellationToken)
    {
        if (_held is not null)
        {
            return _held.Session;
        }

        var intent = new Intent(MayWrite: true) { IsHolder = true };
        var turn = _earlyReads?.TakeTurn() ?? await db.Driver.TakeTurnAsync(db.Session, intent, cancellationToken).ConfigureAwait(false);
        var held = default(Held);
        try
        {
            var lease = await Lease.TakeOutsideScopeAsync(db, intent with { SkipsQueue = true }, cancellationToken).ConfigureAwait(false);
            held = new(lease, turn, lease.Session);

            // A lent connection that is in a transaction already stays its owner's to commit.
            var handle = await db.Driver.TryBeginAsync(lease.Session, LevelOf(current), cancellationToken).ConfigureAwait(false);
            held = held with { Session = lease.Session.Within(new(handle, LevelOf(current))) };
            _earlyReads?.ThrowIfOutdated();
            (State, _held) = (held.Session.Transaction, held);
            return held.Session;
        }
        catch
        {
            (held ?? turn)?.Dispose();
            throw;
        }
    }

    protected override ValueTask CloseAsync(Database db, Session session) => default;

    protected override Exception? FindObstacle()
    {
        if (_held?.Session.Transaction!.Handle is not { } handle)
        {
            return null;
        }

        if (handle.Connection is not SqliteConnection { State: ConnectionState.Open } connection)
        {
            return new InvalidOperationException(
                "The connection was closed before the TransactionScope ended, which rolled its transaction back. Dispose the scope first.");
        }

        const string Message = "SQLite Error 19: 'FOREIGN KEY constraint failed'.";
        raw.sqlite3_db_status(connection.Handle, raw.SQLITE_DBSTATUS_DEFERRED_FKS, out var broken, out _, 0);
        return broken == 0 ? null : SqliteViolations.Translate(new(Message, raw.SQLITE_CONSTRAINT, raw.SQLITE_CONSTRAINT_FOREIGNKEY));
    }

    protected override void Finish(bool commits)
    {
        using var reads = Interlocked.Exchange(ref _earlyReads, null);
        using var held = Interlocked.Exchange(ref _held, null);
        try
        {
            (commits ? held?.Session.Transaction!.Handle : null)?.Commit();
        }
        catch (DbException error)
        {
            throw new TransactionException($"The TransactionScope was completed, but SQLite did not commit: {error.Message}", error);
        }
    }

    /// <summary>Disposing it rolls back what has not been committed.</summary>
    private sealed record Held(Lease Lease, IDisposable? Turn, Session Session) : IDisposable
    {
        public void Dispose()
        {
            using (Turn)
            {
                Session.Transaction?.Handle?.Dispose();
                Lease.DisposeAsync().AsTask().GetAwaiter().GetResult();
            }
        }
    }
}
