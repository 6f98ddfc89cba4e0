using System.Data.Common;
using Bank.Db;
using static Bank.Db.Tables;

namespace Tablewright.Operations.Tests.Faults;

public sealed class ReplicaTests
{
    private static readonly SelectQuery<bool> IsOnReplica = Select(Fragment<bool>($"pg_is_in_recovery()"));
    private static readonly SelectQuery<long> Numbers = Select(Entry.Number).From(Entry).OrderBy(Entry.Number);

    [Fact]
    public async Task Reads_reach_the_replica_writes_never_do_and_work_goes_on_after_a_promotion()
    {
        var primary = ThrowawayCluster.Start();
        var replica = primary.StartReplica();
        var hosts = $"Host=127.0.0.1:{replica.Port},127.0.0.1:{primary.Port};Host Recheck Seconds=1";
        await using var db = new PostgresDatabase($"{primary.ConnectionString};{hosts}");
        var reads = db.WithReplicaReads();
        await Schema.MigrateAsync(reads);

        Assert.False(await IsOnReplica.SingleAsync(db));
        Assert.True(await IsOnReplica.SingleAsync(reads));
        Assert.True(await IsOnReplica.StreamAsync(reads.WithOptions(new())).SingleAsync());
        Assert.False(await reads.TransactAsync(tx => IsOnReplica.SingleAsync(tx)));

        // A replica would refuse each of these.
        await reads.InsertAsync(Entry, new EntryInsert { Number = 1 });
        await reads.BulkInsertAsync(Entry, new EntryInsert[] { new() { Number = 2 } });
        var added = InsertInto(Entry).Values(new EntryInsert { Number = 3 }).Returning(Entry.Number).AsCte("added");
        await SelectFrom(added).SingleAsync(reads);
        Assert.Equal([1, 2, 3], await Numbers.ForUpdate().ToListAsync(reads));

        await using (var direct = new PostgresDatabase(replica.ConnectionString))
        {
            await Eventually.FoundAsync(
                () => TryAsync(() => Select(Entry.Number).From(Entry).Where(Entry.Number == 3).SingleAsync(direct)));
        }

        primary.Crash();
        replica.Promote();
        await Eventually.FoundAsync(() => TryAsync(() => IsOnReplica.SingleAsync(db)));
        await reads.InsertAsync(Entry, new EntryInsert { Number = 4 });

        Assert.Equal([1, 2, 3, 4], await Numbers.ToListAsync(reads));
    }

    private static async Task<T?> TryAsync<T>(Func<Task<T>> read)
        where T : struct
    {
        try
        {
            return await read();
        }
        catch (Exception error) when (error is DbException or InvalidOperationException)
        {
            return null;
        }
    }
}
