using System.Data;
using System.Transactions;
using Tablewright.Execution;

namespace Tablewright.Scopes;

/// <summary>
/// Leaves the transaction to the driver. The connection is closed after each operation, so that EF Core or Dapper on the same data
/// source get it too, and the driver sets it aside for the scope.
/// </summary>
internal sealed class DriverEnlistment(Transaction scope, object key) : Enlistment(scope, key)
{
    private bool _wasClosed;

    protected override async Task<Session> OpenAsync(Database db, Transaction current, CancellationToken cancellationToken)
    {
        if (State is { HasEnded: true, Obstacle: { } ending })
        {
            throw ending;
        }

        _wasClosed = db.Session?.Connection.State == ConnectionState.Closed;
        var session = db.Session ?? await db.Driver.TakeForScopeAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (_wasClosed)
            {
                await session.Connection.OpenAsync(cancellationToken).ConfigureAwait(false);
            }

            // Opening enlists, unless that came before the scope, or on a thread to which the scope does not flow.
            var wasOpen = db.Session is not null && !_wasClosed;
            if (!wasOpen || (State is null && !await db.Driver.IsInTransactionAsync(session).ConfigureAwait(false)))
            {
                session.Connection.EnlistTransaction(current);
            }

            return session.Within(State ??= new(handle: null, LevelOf(current)));
        }
        catch
        {
            await CloseAsync(db, session).ConfigureAwait(false);
            throw;
        }
    }

    protected override async ValueTask CloseAsync(Database db, Session session)
    {
        if (db.Session is null)
        {
            await db.Driver.GiveBackAsync(session.Root).ConfigureAwait(false);
            return;
        }

        await db.Driver.LeaveAsync(session).ConfigureAwait(false);
        if (_wasClosed)
        {
            await session.Connection.CloseAsync().ConfigureAwait(false);
        }
    }
}
