using System.Data;
using System.Data.Common;
using Tablewright.Execution;

namespace Tablewright;

/// <summary>
/// How <see cref="Database.TransactAsync{T}(TransactOptions, Func{Database, Task{T}}, CancellationToken)"/> runs its block.
/// </summary>
public sealed record TransactOptions
{
    internal static readonly TransactOptions Default = new();

    /// <summary>The isolation level. SQLite's transactions are serializable whatever it is.</summary>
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
    internal bool IsInTransaction => Session?.Transaction is not null;

    /// <summary>Runs a block in a transaction, or in a savepoint if this is one already. Any exception rolls it back.</summary>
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

        // Only the outermost block is retried: a conflict dooms the whole transaction.
        if (IsInTransaction)
        {
            return await InSavepointAsync(options, block, cancellationToken).ConfigureAwait(false);
        }

        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await InTransactionAsync(options, block, cancellationToken).ConfigureAwait(false);
            }
            catch (DbException exception) when (attempt < options.MaxAttempts && Driver.IsConflict(exception))
            {
                // A random wait, so that the rivals do not meet again.
                await Task.Delay(Random.Shared.Next(1, 4 << Math.Min(attempt, 8)), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private Task<T> InTransactionAsync<T>(TransactOptions options, Func<Database, Task<T>> block, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return HoldAsync(
            async outer =>
            {
                var transaction = await Driver.BeginAsync(outer.Connection, options.IsolationLevel, cancellationToken)
                    .ConfigureAwait(false);
                await using var ending = transaction.ConfigureAwait(false);

                // A commit is not cancelled, for then nobody would know whether it happened.
                var inner = new Session(outer.Connection, transaction) { Commands = outer.Commands };
                return await RunBlockAsync(
                    inner, block, () => transaction.CommitAsync(), () => transaction.RollbackAsync(), cancellationToken)
                    .ConfigureAwait(false);
            },
            cancellationToken);
    }

    private Task<T> InSavepointAsync<T>(TransactOptions options, Func<Database, Task<T>> block, CancellationToken cancellationToken) =>
        HoldAsync(
        async outer =>
        {
            var transaction = outer.Transaction!;
            if (options.IsolationLevel != IsolationLevel.Unspecified && options.IsolationLevel > transaction.IsolationLevel)
            {
                throw new InvalidOperationException(
                    $"A nested block cannot raise the isolation level to {options.IsolationLevel}. Set it on the outermost transaction.");
            }

            var name = $"tablewright_{outer.Depth}";
            await transaction.SaveAsync(name, cancellationToken).ConfigureAwait(false);
            var inner = new Session(outer.Connection, transaction)
            {
                Commands = outer.Commands,
                Depth = outer.Depth + 1,
                Outermost = outer.Outermost,
            };
            return await RunBlockAsync(inner, block, () => transaction.ReleaseAsync(name), UndoAsync, cancellationToken)
                .ConfigureAwait(false);

            async Task UndoAsync()
            {
                await transaction.RollbackAsync(name).ConfigureAwait(false);
                await transaction.ReleaseAsync(name).ConfigureAwait(false);
            }
        },
        cancellationToken);

    /// <summary>Holds a connection. Unlike <see cref="UseAsync"/>, it leaves a commit or rollback out of the token's reach.</summary>
    internal async Task<T> HoldAsync<T>(Func<Session, Task<T>> work, CancellationToken cancellationToken)
    {
        var lease = await Lease.TakeAsync(this, cancellationToken, stopsStatements: false).ConfigureAwait(false);
        await using var leasing = lease.ConfigureAwait(false);
        return await lease.TranslatingAsync(() => work(lease.Session)).ConfigureAwait(false);
    }

    private async Task<T> RunBlockAsync<T>(
        Session session, Func<Database, Task<T>> block, Func<Task> keep, Func<Task> undo, CancellationToken cancellationToken)
    {
        try
        {
            var result = await block(On(session)).ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            await CheckNotDoomedAsync(session, cancellationToken).ConfigureAwait(false);
            await keep().ConfigureAwait(false);
            return result;
        }
        catch
        {
            // If the rollback fails too, the connection or the transaction is gone already, and the first exception says why.
            await Task.Run(undo, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
        finally
        {
            session.HasEnded = true;
        }
    }

    /// <summary>After a failed statement PostgreSQL answers COMMIT by rolling back, without an error.</summary>
    private static async Task CheckNotDoomedAsync(Session session, CancellationToken cancellationToken)
    {
        session.ThrowIfTransactionIsLost();
        if (session is { Failure: null, HasDroppedRows: false })
        {
            return;
        }

        try
        {
            await session.RunAsync("SELECT 1", cancellationToken).ConfigureAwait(false);
        }
        catch (DbException)
        {
            throw new InvalidOperationException(
                "The transaction was rolled back, because a statement in it failed and the block went on. "
                + "To recover from a failure, run the statement in a nested TransactAsync.",
                session.Failure);
        }
    }
}
