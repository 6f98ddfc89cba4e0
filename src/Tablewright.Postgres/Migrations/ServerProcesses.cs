using Npgsql;
using Tablewright.Execution;

namespace Tablewright.Postgres.Migrations;

/// <summary>Looks at the server process of a connection through a second one.</summary>
internal static class ServerProcesses
{
    public const string ProcessQuery = "SELECT pg_catalog.pg_backend_pid()";

    private const int Rounds = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Whether the connection may get another process for each transaction.
    /// A pooler makes up the process id that it announces, but so does a proxy that never shares a process. One that does share gives
    /// our process to a second connection, or gives us another.
    /// </summary>
    public static async Task<bool> SharesProcessesAsync(Session session, CancellationToken cancellationToken)
    {
        var connection = (NpgsqlConnection)session.Connection;
        var own = await session.RunAsync(ProcessQuery, cancellationToken).ConfigureAwait(false);
        if (connection.ProcessID.Equals(own))
        {
            return false;
        }

        using var impatient = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        impatient.CancelAfter(Patience);
        try
        {
            var other = await OpenSecondAsync(connection, impatient.Token).ConfigureAwait(false);
            await using var closing = other.ConfigureAwait(false);
            for (var round = 0; round < Rounds; round++)
            {
                if (!own!.Equals(await session.RunAsync(ProcessQuery, cancellationToken).ConfigureAwait(false))
                    || await MovesForAsync(other).ConfigureAwait(false))
                {
                    return true;
                }
            }

            return false;
        }
        catch (Exception error)
            when (error is OperationCanceledException or NpgsqlException && !cancellationToken.IsCancellationRequested && !session.IsLost)
        {
            // What is safe where processes are shared is safe everywhere.
            return true;
        }

        // Our own query is never cancelled, which would cost us the connection. If it has to wait for the other's, they share.
        async Task<bool> MovesForAsync(NpgsqlConnection other)
        {
            Task<object?> asking;
            var holding = await other.BeginTransactionAsync(impatient.Token).ConfigureAwait(false);
            await using (holding.ConfigureAwait(false))
            {
                if (own!.Equals(await new Session(other).RunAsync(ProcessQuery, impatient.Token).ConfigureAwait(false)))
                {
                    return true;
                }

                asking = session.RunAsync(ProcessQuery, cancellationToken);
                await ((Task)asking).WaitAsync(impatient.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            return !own.Equals(await asking.ConfigureAwait(false)) || impatient.IsCancellationRequested;
        }
    }

    public static async Task CancelAsync(NpgsqlConnection connection, int process)
    {
        var other = await OpenSecondAsync(connection, CancellationToken.None).ConfigureAwait(false);
        await using var closing = other.ConfigureAwait(false);
        await new Session(other).RunAsync($"SELECT pg_catalog.pg_cancel_backend({process})", CancellationToken.None).ConfigureAwait(false);
    }

    private static async Task<NpgsqlConnection> OpenSecondAsync(NpgsqlConnection first, CancellationToken cancellationToken)
    {
        var settings = new NpgsqlConnectionStringBuilder(first.ConnectionString) { Pooling = false, MaxAutoPrepare = 0 };
        var second = await first.CloneWithAsync(settings.ConnectionString, cancellationToken).ConfigureAwait(false);
        await second.OpenAsync(cancellationToken).ConfigureAwait(false);
        return second;
    }
}
