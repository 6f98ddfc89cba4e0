using System.Data;
using System.Data.Common;
using System.Transactions;
using Tablewright.Execution;

namespace Tablewright.Scopes;

/// <summary>Holds a connection and a transaction from the first operation in a scope until the scope's outcome is known.</summary>
internal sealed class OwnEnlistment(Transaction scope, object key) : Enlistment(scope, key)
{
    private Held? _held;

    protected override async Task<Session> OpenAsync(Database db, Transaction current, CancellationToken cancellationToken)
    {
        if (_held is not null)
        {
            return _held.Session;
        }

        // A holder in no scope, or it would wait for this very turn.
        Lease lease;
        using (new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled))
        {
            lease = await Lease.TakeAsync(db, new(MayWrite: true) { IsHolder = true }, cancellationToken).ConfigureAwait(false);
        }

        try
        {
            // A lent connection that is in a transaction already stays its owner's to commit.
            var handle = await db.Driver.TryBeginAsync(lease.Session, LevelOf(current), cancellationToken).ConfigureAwait(false);
            _held = new(db.Driver, lease, lease.Session.Within(State = new(handle, LevelOf(current))));
            return _held.Session;
        }
        catch
        {
            await lease.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    protected override ValueTask CloseAsync(Database db, Session session) => default;

    protected override Exception? FindObstacle() => _held is not { Session.Transaction.Handle: { } handle } ? null
        : handle.Connection is not { State: ConnectionState.Open }
            ? new InvalidOperationException(
                "The connection was closed before the TransactionScope ended, which rolled its transaction back. Dispose the scope first.")
            : _held.Driver.FindObstacleToCommit(_held.Session);

    protected override void Finish(bool commits)
    {
        if (Interlocked.Exchange(ref _held, null) is not { } held)
        {
            return;
        }

        try
        {
            using var handle = held.Session.Transaction!.Handle;
            if (commits)
            {
                handle?.Commit();
            }
        }
        catch (DbException error) when (commits)
        {
            throw new TransactionException($"The TransactionScope was completed, but this database did not commit: {error.Message}", error);
        }
        finally
        {
            held.Session.HasEnded = true;

            // A driver without scopes is one that does all its work on the calling thread.
            held.Lease.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private sealed record Held(Driver Driver, Lease Lease, Session Session);
}
