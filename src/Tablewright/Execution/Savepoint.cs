using System.Globalization;

namespace Tablewright.Execution;

/// <summary>A point in a transaction to roll back to. It goes through the driver's object where the transaction has one.</summary>
internal sealed class Savepoint(Session session)
{
    private static int s_count;

    // Two databases may have joined one connection, and on MySQL a second savepoint of a name replaces the first.
    private readonly string _name = "tablewright_" + ((uint)Interlocked.Increment(ref s_count)).ToString(CultureInfo.InvariantCulture);

    private System.Data.Common.DbTransaction? Handle => session.Transaction!.Handle;

    // None of the three is cancelled, for then nobody would know whether it happened.
    public Task SetAsync() => Handle?.SaveAsync(_name) ?? session.RunAsync($"SAVEPOINT {_name}", CancellationToken.None);

    public Task ReleaseAsync() => Handle?.ReleaseAsync(_name) ?? session.RunAsync($"RELEASE SAVEPOINT {_name}", CancellationToken.None);

    public async Task RollBackAsync()
    {
        await (Handle?.RollbackAsync(_name) ?? session.RunAsync($"ROLLBACK TO SAVEPOINT {_name}", CancellationToken.None))
            .ConfigureAwait(false);
        await ReleaseAsync().ConfigureAwait(false);
    }
}
