using System.Data.Common;
using Tablewright.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.MySql.Values;
using Tablewright.MySql.Writes;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Execution;

/// <summary>Runs a batch. Its statements travel together, up to each one that needs steps of its own.</summary>
internal static class BatchSteps
{
    private const string CountName = "tablewright_count";

    private static readonly PlainStatement RowCount = new(new SqlParts().Add($"SELECT ROW_COUNT() AS {CountName}").ToNode());

    public static Task<Outcome> RunAsync(StepRunner steps, IReadOnlyList<BatchItem> items) => steps.AtomicallyAsync(async () =>
    {
        for (var rest = new Queue<BatchItem>(items); rest.Count > 0;)
        {
            List<RenderedSql> together =
            [
                .. rest.TakeWhile(item => !WriteSteps.AreNeededFor(item.Sql.Statement))
                .SelectMany(item => new[] { item.Sql, steps.Render(RowCount) }),
            ];
            if (together.Count > 0)
            {
                await steps.SendAsync(together, reader => TakeAsync(reader, rest)).ConfigureAwait(false);
                continue;
            }

            var alone = rest.Dequeue();
            var (rows, count) = await WriteSteps.RunAsync(steps, alone.Sql).ConfigureAwait(false);
            alone.TakeCount?.Invoke(count);
            using var stored = new StoredRows(rows);
            await (alone.ReadRows?.Invoke(stored) ?? Task.CompletedTask).ConfigureAwait(false);
        }

        return default;
    });

    /// <summary>The count that follows each statement also marks its end, since a CALL may give any number of results.</summary>
    private static async Task TakeAsync(DbDataReader reader, Queue<BatchItem> items)
    {
        if (reader.GetName(0) != CountName)
        {
            await (items.Peek().ReadRows?.Invoke(reader) ?? Task.CompletedTask).ConfigureAwait(false);
            return;
        }

        await reader.ReadAsync().ConfigureAwait(false);
        items.Dequeue().TakeCount?.Invoke(Math.Max(0, MySqlValue.Of(reader, 0).ToInteger<long>()));
    }
}
