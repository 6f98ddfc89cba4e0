using System.Data.Common;
using Tablewright.Execution;
using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <param name="LockTimeout">How long a statement may wait for a lock, or null to leave that to the engine.</param>
/// <param name="KeepsEarlierRows">Whether there may be rows from before the files, which they must leave whole.</param>
internal sealed record ScriptOptions(TimeSpan? LockTimeout, bool KeepsEarlierRows)
{
    public int MaxLockAttempts { get; init; } = 1;
}

/// <summary>Runs schema files on one connection, so that nothing that a file sets outlives it. Each engine fills in how.</summary>
internal abstract class ScriptRunner(Database pool, Session session, ScriptOptions options, CancellationToken cancellationToken)
{
    public Session Session => session;

    public Database Db { get; } = pool.On(session);

    public CancellationToken Token => cancellationToken;

    protected ScriptOptions Options => options;

    /// <summary>Does all the work of one run, between the engine's first and last steps.</summary>
    public async Task<T> RunAsync<T>(Func<ScriptRunner, Task<T>> work)
    {
        await OpenAsync().ConfigureAwait(false);
        T result;
        try
        {
            result = await work(this).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            await FinishAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (error is DbException && Token.IsCancellationRequested)
            {
                throw new OperationCanceledException("The schema files were stopped.", error, Token);
            }

            throw;
        }

        await FinishAsync().ConfigureAwait(false);
        return result;
    }

    /// <summary>Runs a file on a new database, with no history.</summary>
    public async Task CreateAsync(SchemaScript script)
    {
        var runsAsIs = script.Has(Traits.PrefersNoTransaction) || !await CanRollBackAsync(script).ConfigureAwait(false);
        await AroundAsync(script, () => runsAsIs && Session.Transaction is null ? RunAsIsAsync(script) : TransactAsync(RunInAsync))
            .ConfigureAwait(false);

        Task RunInAsync(Database tx) => RunInTransactionAsync(tx, script);
    }

    /// <summary>Runs work in a transaction that no other migrator's overlaps.</summary>
    public async Task TransactAsync(Func<Database, Task> work)
    {
        await WaitToWriteAsync().ConfigureAwait(false);
        await Db.TransactAsync(
            async tx =>
            {
                await LockTransactionAsync(tx.Session!).ConfigureAwait(false);
                await work(tx).ConfigureAwait(false);
            },
            Token).ConfigureAwait(false);
    }

    /// <summary>Runs a file's statements, without its own BEGIN and COMMIT, which would end the transaction around it.</summary>
    public Task RunInTransactionAsync(Database tx, SchemaScript script) => WithinAsync(tx.Session!, script, async () =>
    {
        try
        {
            foreach (var statement in script.Statements.Where(statement => !statement.Has(Traits.BeginsOrCommits)))
            {
                await RunStatementAsync(tx.Session!, script, statement).ConfigureAwait(false);
            }
        }
        finally
        {
            // A statement may have ended the transaction in a way that its text does not show.
            tx.Session!.Transaction!.Doubt();
        }
    });

    /// <summary>Runs a file as it is written, and commits a transaction that it leaves open.</summary>
    public Task RunAsIsAsync(SchemaScript script) => WithinAsync(Session, script, async () =>
    {
        try
        {
            var mayBeInTransaction = false;
            foreach (var statement in script.Statements)
            {
                mayBeInTransaction |= statement.Has(Traits.BeginsOrCommits);
                var canRepeat = !mayBeInTransaction && !statement.Has(Traits.RunsCode) && !statement.Has(Traits.Concurrent);
                await RetryAsync(() => RunStatementAsync(Session, script, statement), canRepeat).ConfigureAwait(false);
            }

            if (await Db.Driver.IsInTransactionAsync(Session).ConfigureAwait(false))
            {
                await RunStatementAsync(Session, script, new(script.Statements[^1].Line, "COMMIT", null, [])).ConfigureAwait(false);
            }
        }
        catch
        {
            // The file may have begun a transaction of its own. If it has not, this does nothing or fails.
            await Session.CleanUpAsync("ROLLBACK").ConfigureAwait(false);
            throw;
        }
    });

    /// <summary>Runs work again while it fails at the lock time-out, after a pause that lets those queued behind it through.</summary>
    public async Task RetryAsync(Func<Task> work, bool canRepeat = true)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await work().ConfigureAwait(false);
                return;
            }
            catch (Exception error) when (canRepeat && attempt < options.MaxLockAttempts && HasTimedOut(error))
            {
                var pause = options.LockTimeout!.Value * Math.Min(attempt, 5);
                await Task.Delay(pause < TimeSpan.FromMinutes(1) ? pause : TimeSpan.FromMinutes(1), Token).ConfigureAwait(false);
            }
        }
    }

    public bool HasTimedOut(Exception error) =>
        options.LockTimeout is not null && error.GetBaseException() is DbException cause && IsLockTimeout(cause);

    /// <summary>Waits until no other migrator works on the database. The lock must end with the process that holds it.</summary>
    public abstract Task<IAsyncDisposable> LockAsync();

    /// <summary>Why a file cannot be run through this connection, or null.</summary>
    public virtual string? FindProblem(SchemaScript script) => null;

    /// <summary>Called with the files that are to run, before anything is written.</summary>
    public virtual Task StartAsync(IReadOnlyList<SchemaScript> scripts) => Task.CompletedTask;

    /// <summary>Whether a transaction around the file would take all of it back.</summary>
    public virtual Task<bool> CanRollBackAsync(SchemaScript script) => Task.FromResult(!script.CannotBeInTransaction);

    /// <summary>Goes around a file, or a step where that is null, outside its transaction.</summary>
    public virtual Task AroundAsync(SchemaScript? script, Func<Task> work) => work();

    /// <summary>Goes around a file's statements, or a step, inside its transaction if it has one.</summary>
    public abstract Task WithinAsync(Session current, SchemaScript? script, Func<Task> work);

    /// <summary>Called before a transaction begins.</summary>
    protected virtual Task WaitToWriteAsync() => Task.CompletedTask;

    /// <summary>Called first in a transaction, for a connection on which <see cref="LockAsync"/> could take no lasting lock.</summary>
    protected virtual Task LockTransactionAsync(Session current) => Task.CompletedTask;

    protected virtual Task OpenAsync() => Task.CompletedTask;

    protected virtual Task FinishAsync() => Task.CompletedTask;

    protected abstract bool IsLockTimeout(DbException exception);

    protected abstract Task SendAsync(Session current, SchemaStatement statement);

    private async Task RunStatementAsync(Session current, SchemaScript script, SchemaStatement statement)
    {
        try
        {
            Token.ThrowIfCancellationRequested();
            await SendAsync(current, statement).ConfigureAwait(false);
        }
        catch (DbException exception) when (!Token.IsCancellationRequested)
        {
            throw new SchemaScriptException(script.PathOf(statement), statement.Line, exception);
        }
    }

    /// <summary>A lock, with how to give it up. If that fails the connection is gone, and the lock with it.</summary>
    protected sealed class HeldLock(Func<Task> release) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => new(release());
    }
}
