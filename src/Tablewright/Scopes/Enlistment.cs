using System.Transactions;
using Tablewright.Execution;

namespace Tablewright.Scopes;

/// <summary>
/// A database's part in one <see cref="TransactionScope"/>. Its operations take turns, so that they share one connection, and it votes
/// against a commit that would keep only some of them. It enlists for the phase before the others, where it does not count as a second
/// resource and so does not make a driver's commit a distributed one.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A semaphore without a wait handle holds nothing.")]
internal abstract class Enlistment(Transaction scope, object key) : IEnlistmentNotification
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly Dictionary<(Transaction Scope, object Key), Enlistment> Active = [];

    private readonly SemaphoreSlim _turn = new(1);
    private Session? _entered;

    /// <summary>The session of the stream or the nested block that the running code is inside, and so must not wait for.</summary>
    public Session? SessionInUse => _entered is { } entered
        ? entered.Transaction!.OwnBlock ?? (entered.Root.OpenStreams > 0 ? entered : null)
        : null;

    protected TransactionState? State { get; set; }

    /// <summary>Whether it has a transaction, which a statement outside it would not see.</summary>
    protected virtual bool HasBegun => true;

    private Exception? Abort { get; set; }

    /// <summary>The scope that an operation which starts now is to be a part of.</summary>
    public static Transaction? FindScope(Database db)
    {
        if (db.Session is { Transaction: not null } or { IsLent: false } || !db.Driver.JoinsScopes)
        {
            return null;
        }

        try
        {
            return Transaction.Current;
        }
        catch (InvalidOperationException) when (db.Session is not null || !HasJoinedAny(db))
        {
            // The scope is complete but not disposed. A lent connection is still in its transaction, and any other has no part in it.
            return null;
        }
    }

    public static Enlistment Join(Transaction scope, Database db)
    {
        var key = KeyOf(db);
        Enlistment? enlistment;
        lock (Active)
        {
            if (Active.TryGetValue((scope, key), out enlistment))
            {
                return enlistment;
            }

            enlistment = db.Driver.CreateEnlistment(scope, key);
            Active.Add((scope, key), enlistment);
        }

        try
        {
            scope.EnlistVolatile(enlistment, EnlistmentOptions.EnlistDuringPrepareRequired);
            return enlistment;
        }
        catch
        {
            enlistment.Forget();
            throw;
        }
    }

    /// <summary>Whether an operation is to run in the scope's transaction, and not by itself.</summary>
    public virtual ValueTask<bool> TakesAsync(Database db, Intent intent, CancellationToken cancellationToken) => new(true);

    public async Task<Session> EnterAsync(Database db, Transaction current, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return _entered = Abort is null ? await OpenAsync(db, current, cancellationToken).ConfigureAwait(false) : throw Abort;
        }
        catch
        {
            _turn.Release();
            throw;
        }
    }

    public async ValueTask LeaveAsync(Database db, Session session)
    {
        try
        {
            // The engine cannot be asked at the vote, when the connection is no longer at hand.
            var examining = State!.ExamineAsync(db.Driver, session);
            await examining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (session.IsLost || examining.IsFaulted)
            {
                State.End(examining.Exception?.InnerException ?? new InvalidOperationException("The connection was lost."));
            }

            await CloseAsync(db, session).ConfigureAwait(false);
        }
        finally
        {
            _entered = null;
            _turn.Release();
        }
    }

    public void Prepare(PreparingEnlistment preparingEnlistment)
    {
        var obstacle = _turn.CurrentCount == 0
            ? new InvalidOperationException("A statement or a stream was still running when the TransactionScope ended. Await it first.")
            : State?.Obstacle ?? FindObstacle();
        if (obstacle is null)
        {
            preparingEnlistment.Prepared();
            return;
        }

        // One who votes against is not told of the outcome.
        RollBackWhenIdle();
        preparingEnlistment.ForceRollback(obstacle);
    }

    public void Commit(System.Transactions.Enlistment enlistment)
    {
        Forget();
        enlistment.Done();
        Finish(commits: true);
    }

    public void Rollback(System.Transactions.Enlistment enlistment)
    {
        RollBackWhenIdle();
        enlistment.Done();
    }

    public void InDoubt(System.Transactions.Enlistment enlistment) => Rollback(enlistment);

    protected static System.Data.IsolationLevel LevelOf(Transaction scope) =>
        Enum.Parse<System.Data.IsolationLevel>(scope.IsolationLevel.ToString());

    /// <summary>Does something while no operation runs, unless the scope is over.</summary>
    protected async Task InTurnAsync(Func<Task> work, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await (Abort is null ? work() : throw Abort).ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Gives a session that is inside the scope's transaction.</summary>
    protected abstract Task<Session> OpenAsync(Database db, Transaction current, CancellationToken cancellationToken);

    /// <summary>Takes back what <see cref="OpenAsync"/> gave, at the end of an operation.</summary>
    protected abstract ValueTask CloseAsync(Database db, Session session);

    protected virtual Exception? FindObstacle() => null;

    /// <summary>Carries out the scope's outcome, where the driver does not.</summary>
    protected virtual void Finish(bool commits)
    {
    }

    private static object KeyOf(Database db) => db.Session?.Connection ?? db.Driver.PoolKey;

    private static bool HasJoinedAny(Database db)
    {
        lock (Active)
        {
            return Active.Any(active => active.Key.Key.Equals(KeyOf(db)) && active.Value.HasBegun);
        }
    }

    private void Forget()
    {
        lock (Active)
        {
            Active.Remove((scope, key));
        }
    }

    /// <summary>
    /// A scope's time-out comes on another thread. The driver rolls back next, so a statement that is about to be sent gets a moment
    /// to arrive inside the transaction, and no further one is let through.
    /// </summary>
    private void RollBackWhenIdle()
    {
        Forget();
        Abort = new TransactionAbortedException("The TransactionScope has been rolled back, or has timed out.");
        State?.End(Abort);
        Task.WaitAny([FinishInTurnAsync()], Patience);

        async Task FinishInTurnAsync()
        {
            await _turn.WaitAsync().ConfigureAwait(false);
            try
            {
                Finish(commits: false);
            }
            finally
            {
                _turn.Release();
            }
        }
    }
}
