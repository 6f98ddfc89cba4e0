using System.Data;
using System.Data.Common;
using Tablewright.Execution;
using Tablewright.Scopes;

namespace Tablewright;

/// <summary>
/// How <see cref="Database.TransactAsync{T}(TransactOptions, Func{Database, Task{T}}, CancellationToken)"/> runs its block.
/// </summary>
public sealed record TransactOptions
{
    internal static readonly TransactOptions Default = new();

    /// <summary>
    /// The isolation level. Without one the driver's default is used, not the server's: read committed on PostgreSQL and repeatable read
    /// on MySQL. SQLite's transactions are serializable whatever it is.
    /// </summary>
    public IsolationLevel IsolationLevel { get; init; } = IsolationLevel.Unspecified;

    /// <summary>How often the block may run, counting the first time, when it fails on a serialization failure or a deadlock.</summary>
    public int MaxAttempts
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxAttempts), value, "It must be at least 1.");
    } = 1;
}

public abstract partial class Database
{
    internal bool IsInTransaction => Session?.Transaction is not null || Enlistment.FindScope(this) is not null;

    /// <summary>Runs a block in a transaction, or in a savepoint inside a transaction or a scope. Any exception rolls it back.</summary>
    public Task TransactAsync(Func<Database, Task> block, CancellationToken cancellationToken = default) =>
        TransactAsync(TransactOptions.Default, block, cancellationToken);

    /// <inheritdoc cref="TransactAsync(Func{Database, Task}, CancellationToken)"/>
    public Task<T> TransactAsync<T>(Func<Database, Task<T>> block, CancellationToken cancellationToken = default) =>
        TransactAsync(TransactOptions.Default, block, cancellationToken);

    /// <inheritdoc cref="TransactAsync(Func{Database, Task}, CancellationToken)"/>
    public Task TransactAsync(TransactOptions options, Func<Database, Task> block, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(block);
        return TransactAsync(options, async tx =>
        {
            await block(tx).ConfigureAwait(false);
            return true;
        }, cancellationToken);
    }

    /// <inheritdoc cref="TransactAsync(Func{Database, Task}, CancellationToken)"/>
    public async Task<T> TransactAsync<T>(
        TransactOptions options, Func<Database, Task<T>> block, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(block);

        for (var attempt = 1; ; attempt++)
        {
            // A conflict dooms the whole transaction, so only the outermost block runs again.
            var isOutermost = !IsInTransaction;
            var own = default(TransactionState);
            try
            {
                return await UseAsync(new(MayWrite: true) { IsHolder = true }, RunAsync, cancellationToken).ConfigureAwait(false);
            }
            catch (DbException exception)
                when (attempt < options.MaxAttempts && isOutermost && own?.IsPartlyCommitted != true && Driver.IsConflict(exception))
            {
                // A random wait, so that the rivals do not meet again.
                await Task.Delay(Random.Shared.Next(1, 4 << Math.Min(attempt, 8)), cancellationToken).ConfigureAwait(false);
            }

            async Task<T> RunAsync(Session session)
            {
                if (session.Transaction is null
                    && await Driver.TryBeginAsync(session, options.IsolationLevel, cancellationToken).ConfigureAwait(false) is { } handle)
                {
                    await using var ending = handle.ConfigureAwait(false);
                    return await InTransactionAsync(session.Within(own = new(handle)), block, cancellationToken).ConfigureAwait(false);
                }

                isOutermost = false;
                var outer = session.Transaction is null ? session.Within(new(handle: null)) : session;
                return await InSavepointAsync(outer, options, block, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private async Task<T> InTransactionAsync<T>(Session session, Func<Database, Task<T>> block, CancellationToken cancellationToken)
    {
        try
        {
            var result = await RunBlockAsync(session, block, cancellationToken).ConfigureAwait(false);
            await Driver.CommitAsync(session, cancellationToken).ConfigureAwait(false);
            return result;
        }
        catch
        {
            // If the rollback fails too, the connection or the transaction is gone already, and the first exception says why.
            await RollBackAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        async Task RollBackAsync() => await session.Transaction!.Handle!.RollbackAsync(CancellationToken.None).ConfigureAwait(false);
    }

    private async Task<T> InSavepointAsync<T>(
        Session outer, TransactOptions options, Func<Database, Task<T>> block, CancellationToken cancellationToken)
    {
        var transaction = outer.Transaction!;
        if (options.IsolationLevel != IsolationLevel.Unspecified && options.IsolationLevel > transaction.Level)
        {
            throw new InvalidOperationException(
                $"A nested block cannot raise the isolation level to {options.IsolationLevel}. Set it on the outermost transaction.");
        }

        var (inner, around, savepoint) = (outer.Within(transaction), transaction.InnermostBlock, new Savepoint(outer));
        transaction.EnterBlock(inner);
        try
        {
            await transaction.RequireSoundAsync(Driver, outer).ConfigureAwait(false);
            await savepoint.SetAsync().ConfigureAwait(false);
            transaction.Savepoints.Add(savepoint);
            try
            {
                var result = await RunBlockAsync(inner, block, cancellationToken).ConfigureAwait(false);
                await savepoint.ReleaseAsync().ConfigureAwait(false);
                return result;
            }
            catch (Exception failure)
            {
                await UndoAsync(outer, savepoint, failure).ConfigureAwait(false);
                throw;
            }
        }
        finally
        {
            transaction.InnermostBlock = around;
            transaction.Savepoints.Remove(savepoint);
        }
    }

    /// <summary>Rolls back to a savepoint. If that fails, nothing more may be done in the transaction.</summary>
    private async Task UndoAsync(Session session, Savepoint savepoint, Exception failure)
    {
        var transaction = session.Transaction!;
        var undoing = savepoint.RollBackAsync();
        await undoing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (undoing.IsCompletedSuccessfully)
        {
            transaction.Recover();
            return;
        }

        var isExplained = transaction.HasEnded || session.IsLost || (failure is DbException error && Driver.IsConflict(error));
        transaction.Doubt(failure);
        transaction.End(failure);

        // Whoever lent the transaction will commit it, unless they hear of this.
        if (!isExplained && session.IsLent)
        {
            throw new InvalidOperationException(
                $"A nested block failed, and could not be rolled back alone. Roll back the whole transaction. {failure.Message}", failure);
        }
    }

    private async Task<T> RunBlockAsync<T>(Session session, Func<Database, Task<T>> block, CancellationToken cancellationToken)
    {
        try
        {
            var transaction = session.Transaction!;
            var (streams, nested) = (session.Root.OpenStreams, transaction.InnermostBlock);
            var result = await block(On(session)).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            if ((session.Root.OpenStreams > streams && !Driver.CanInterleaveStatements) || transaction.InnermostBlock != nested)
            {
                throw new InvalidOperationException("The block returned while a stream or a nested block was running. Await it first.");
            }

            await transaction.RequireSoundAsync(Driver, session).ConfigureAwait(false);
            return result;
        }
        finally
        {
            session.HasEnded = true;
        }
    }
}
