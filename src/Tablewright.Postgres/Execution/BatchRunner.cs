using System.Data.Common;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Rendering;

namespace Tablewright.Postgres.Execution;

/// <summary>Sends the statements of a batch in one round trip. Outside a transaction, the server makes one of them.</summary>
internal static class BatchRunner
{
    /// <summary>The column of an empty result that follows each plain statement, which may or may not give a result of its own.</summary>
    private const string Marker = "tablewright_end";

    public static async Task<bool> RunAsync(
        Database db, Session session, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        // Each attempt finds one outdated statement.
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                await SendAsync(session, items, db.IsUnprepared, cancellationToken).ConfigureAwait(false);
                return true;
            }
            catch (DbException exception) when (attempt < items.Count && db.CanSendAgain(exception, session))
            {
                continue;
            }
        }
    }

    private static async Task SendAsync(
        Session session, IReadOnlyList<BatchItem> items, bool isUnprepared, CancellationToken cancellationToken)
    {
        using var batch = new NpgsqlBatch((NpgsqlConnection)session.Connection);
        if (session.IsUntimed)
        {
            batch.Timeout = 0;
        }

        var commands = items.Select(item => Add(batch, item.Sql, isUnprepared)).ToList();
        var result = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (result.ConfigureAwait(false))
        {
            // Other statements without rows have no result to step through.
            foreach (var item in items.Where(item => item.ReadRows is not null || item.Sql.IsPlain))
            {
                var isOwnResult = result.FieldCount != 1 || result.GetName(0) != Marker;
                await (item.ReadRows?.Invoke(result) ?? Task.CompletedTask).ConfigureAwait(false);
                await result.NextResultAsync(cancellationToken).ConfigureAwait(false);
                if (item.Sql.IsPlain && isOwnResult)
                {
                    await result.NextResultAsync(cancellationToken).ConfigureAwait(false);
                }
            }
        }

        foreach (var (item, command) in items.Zip(commands))
        {
            item.TakeCount?.Invoke(Math.Max(0, command.RecordsAffected));
        }
    }

    private static NpgsqlBatchCommand Add(NpgsqlBatch batch, RenderedSql sql, bool isUnprepared)
    {
        var command = new NpgsqlBatchCommand(PostgresDriver.TextOf(sql, isUnprepared));
        sql.AddParameters(command.Parameters);
        batch.BatchCommands.Add(command);
        if (sql.IsPlain)
        {
            batch.BatchCommands.Add(new($"SELECT 1 AS {Marker} WHERE false"));
        }

        return command;
    }
}
