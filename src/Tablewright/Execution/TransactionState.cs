using System.Data;
using System.Data.Common;

namespace Tablewright.Execution;

/// <summary>What an engine says of a transaction in which something has gone wrong.</summary>
internal enum TransactionHealth
{
    Open,

    /// <summary>It is still open, but a commit would roll it back.</summary>
    Failed,

    /// <summary>It is gone, and further statements would commit one by one.</summary>
    Ended,
}

/// <summary>What a plain statement has done to the transaction around it. After a commit alone, a new one has begun.</summary>
internal readonly record struct Aftermath(bool HasCommitted, bool HasRolledBack);

/// <summary>
/// What is known of one transaction, for all its blocks. A failure can end a transaction on the server while the driver goes on, so
/// after anything doubtful the engine is asked before the next statement is sent.
/// </summary>
/// <param name="handle">The driver's object for it. A scope's transaction has none, and neither has one begun with plain SQL.</param>
/// <param name="level">The isolation level of one without a handle.</param>
internal sealed class TransactionState(DbTransaction? handle, IsolationLevel level = IsolationLevel.Unspecified)
{
    private readonly AsyncLocal<Session?> _blockOfThisFlow = new();
    private bool _isInDoubt;
    private bool _hasFailed;
    private Exception? _failure;
    private Exception? _ending;
    private Func<Task<Aftermath>>? _watch;

    public DbTransaction? Handle => handle;

    public IsolationLevel Level => handle?.IsolationLevel ?? level;

    public bool IsInDoubt => _isInDoubt || _hasFailed;

    public bool HasEnded => _ending is not null;

    /// <summary>A statement has committed what came before it, which must not be done again.</summary>
    public bool IsPartlyCommitted { get; private set; }

    public bool IsWatched => _watch is not null;

    /// <summary>Those of the nested blocks that are open, the outermost first.</summary>
    public List<Savepoint> Savepoints => field ??= [];

    /// <summary>The session of the innermost nested block that is open.</summary>
    public Session? InnermostBlock { get; set; }

    /// <summary>The innermost nested block, if the running code is inside it.</summary>
    public Session? OwnBlock => InnermostBlock is { } block && _blockOfThisFlow.Value == block ? block : null;

    /// <summary>Why it cannot be committed, as far as the engine has been asked.</summary>
    public Exception? Obstacle => _ending is not null ? Ended()
        : _hasFailed ? new InvalidOperationException(
            "The transaction was rolled back, because a statement in it failed and the block went on. "
            + "To recover from a failure, run the statement in a nested TransactAsync.",
            _failure)
        : null;

    /// <summary>Notes that the code which the calling method awaits is inside a nested block.</summary>
    public void EnterBlock(Session block) => _blockOfThisFlow.Value = InnermostBlock = block;

    /// <summary>A statement has failed, or its last rows were dropped unread and may have held a failure.</summary>
    public void Doubt(Exception? failure = null) => (_isInDoubt, _failure) = (true, _failure ?? failure);

    /// <summary>A plain statement is about to run that may end it.</summary>
    public void Watch(Func<Task<Aftermath>> inspect) => _watch = inspect;

    /// <summary>Called when that statement has run. Gives an exception if it has rolled back, and yet has not failed.</summary>
    public async Task<Exception?> EndWatchAsync(Session session)
    {
        if (Interlocked.Exchange(ref _watch, null) is not { } inspect || session.IsLost)
        {
            return null;
        }

        var (hasCommitted, hasRolledBack) = await inspect().ConfigureAwait(false);
        IsPartlyCommitted |= hasCommitted;
        if (hasRolledBack)
        {
            End(_failure ?? RolledBack());
            return _failure is null ? _ending : null;
        }

        foreach (var savepoint in hasCommitted ? Savepoints : [])
        {
            await savepoint.SetAsync().ConfigureAwait(false);
        }

        return null;
    }

    /// <summary>A rollback to a savepoint has worked, which shows that it is sound.</summary>
    public void Recover() => (_isInDoubt, _hasFailed, _failure) = (false, false, null);

    public void End(Exception cause) => _ending ??= cause;

    public async Task ExamineAsync(Driver driver, Session session)
    {
        if (HasEnded || !IsInDoubt || session.IsLost)
        {
            return;
        }

        var health = await driver.ExamineAsync(session).ConfigureAwait(false);
        if (health == TransactionHealth.Failed)
        {
            (_isInDoubt, _hasFailed) = (false, true);
        }
        else if (health == TransactionHealth.Open)
        {
            Recover();
        }
        else
        {
            End(_failure ?? RolledBack());
        }
    }

    /// <summary>Throws unless a statement that is sent now would be a part of it.</summary>
    public async ValueTask AdmitAsync(Driver driver, Session session)
    {
        if (InnermostBlock is { } block && block != session && OwnBlock is null)
        {
            throw new InvalidOperationException(
                "A nested TransactAsync is still running, and its rollback would undo this too. Await one thing at a time.");
        }

        if (_isInDoubt)
        {
            await ExamineAsync(driver, session).ConfigureAwait(false);
        }

        ThrowIfEnded(session);
    }

    /// <summary>Throws unless a commit would keep all that it has done.</summary>
    public async Task RequireSoundAsync(Driver driver, Session session)
    {
        await ExamineAsync(driver, session).ConfigureAwait(false);
        ThrowIfEnded(session);
        if (Obstacle is { } obstacle)
        {
            throw obstacle;
        }
    }

    private static InvalidOperationException RolledBack() =>
        new("The engine rolled the transaction back, because a plain SQL statement or a procedure told it to or hid a failure.");

    private void ThrowIfEnded(Session session)
    {
        if (_failure is DbException cause && session.IsLost)
        {
            throw cause as ConnectionLostException ?? new(cause, mayHaveCommitted: false);
        }

        if (HasEnded)
        {
            throw Ended();
        }
    }

    private Exception Ended() => _ending is System.Transactions.TransactionException
        ? new System.Transactions.TransactionAbortedException(_ending.Message)
        : new InvalidOperationException("The engine rolled the transaction back, and the block went on. Let the failure end it.", _ending);
}
