using System.Data.Common;
using Npgsql;
using Tablewright.Execution;

namespace Tablewright.Postgres.Execution;

/// <summary>Sends the statements of a batch in one round trip. Outside a transaction, the server makes one of them.</summary>
internal static class BatchRunner
{
    public static async Task<bool> RunAsync(
        Database db, Session session, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        // Each attempt finds one outdated statement.
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                await SendAsync((NpgsqlConnection)session.Connection, items, cancellationToken).ConfigureAwait(false);
                return true;
            }
            catch (DbException exception) when (attempt < items.Count && db.CanSendAgain(exception))
            {
                continue;
            }
        }
    }

    private static async Task SendAsync(NpgsqlConnection connection, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        using var batch = new NpgsqlBatch(connection);
        foreach (var item in items)
        {
            batch.BatchCommands.Add(new(item.Sql.Text));
            item.Sql.AddParameters(batch.BatchCommands[^1].Parameters);
        }

        var result = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (result.ConfigureAwait(false))
        {
            // A statement without rows has no result to step through.
            foreach (var item in items.Where(item => item.ReadRows is not null))
            {
                await item.ReadRows!(result).ConfigureAwait(false);
                await result.NextResultAsync(cancellationToken).ConfigureAwait(false);
            }
        }

        foreach (var (index, item) in items.Index())
        {
            item.TakeCount?.Invoke(Math.Max(0, batch.BatchCommands[index].RecordsAffected));
        }
    }
}
