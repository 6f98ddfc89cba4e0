using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tablewright.Sqlite.Execution;

/// <summary>
/// Lets this process's writers of one database wait without a thread. In the engine's own wait each would block one, and the writer who
/// has the lock would find none left to go on with.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A semaphore without a wait handle holds nothing.")]
internal sealed class WriterQueue
{
    private static readonly Dictionary<string, WriterQueue> InUse = [];

    private readonly SemaphoreSlim _writer = new(1);
    private int _members;
    private long _turnsEnded;

    public static SqliteException Locked() => new("SQLite Error 5: 'database is locked'.", raw.SQLITE_BUSY, raw.SQLITE_BUSY);

    /// <summary>Waits for the turn to write. Like the engine, it gives up when one writer has kept the lock for the time-out.</summary>
    public static async ValueTask<IDisposable?> EnterAsync(string database, TimeSpan timeout, CancellationToken cancellationToken)
    {
        var queue = Join(database);
        try
        {
            if (!queue._writer.Wait(0, cancellationToken))
            {
                await queue.WaitAsync(timeout, cancellationToken).ConfigureAwait(false);
            }

            return new Turn(queue, database);
        }
        catch
        {
            queue.Leave(database);
            throw;
        }
    }

    public static bool HasWriter(string database)
    {
        lock (InUse)
        {
            return InUse.ContainsKey(database);
        }
    }

    private static WriterQueue Join(string database)
    {
        lock (InUse)
        {
            var queue = System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(InUse, database, out _) ??= new();
            queue._members++;
            return queue;
        }
    }

    private void Leave(string database)
    {
        lock (InUse)
        {
            if (--_members == 0)
            {
                InUse.Remove(database);
            }
        }
    }

    private async Task WaitAsync(TimeSpan timeout, CancellationToken cancellationToken)
    {
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var waiting = _writer.WaitAsync(giveUp.Token);
        long turnsBefore;
        do
        {
            turnsBefore = Volatile.Read(ref _turnsEnded);
            await waiting.WaitAsync(timeout, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        while (!waiting.IsCompleted && Volatile.Read(ref _turnsEnded) != turnsBefore);

        // The turn may come at the very moment of giving up, and must not be lost then.
        await giveUp.CancelAsync().ConfigureAwait(false);
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!waiting.IsCompletedSuccessfully)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw Locked();
        }
    }

    private sealed class Turn(WriterQueue queue, string database) : IDisposable
    {
        public void Dispose()
        {
            Interlocked.Increment(ref queue._turnsEnded);
            queue._writer.Release();
            queue.Leave(database);
        }
    }
}
