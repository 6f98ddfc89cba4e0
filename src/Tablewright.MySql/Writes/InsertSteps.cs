using Tablewright.Infrastructure;
using Tablewright.MySql.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Writes;

/// <summary>Inserts that return rows, and upserts. Each row's key is settled before it goes in, unless the engine numbers it.</summary>
internal static class InsertSteps
{
    private const int MostValuesAtOnce = 8000;

    public static async Task<Outcome> RunAsync(StepRunner steps, InsertNode insert)
    {
        if (insert.Query is { } query)
        {
            insert = insert with { Query = null, Rows = await steps.QueryValuesAsync(query).ConfigureAwait(false) };
        }

        if (insert.Conflict is { } conflict)
        {
            var sets = await ColumnDefaults.SpellOutAsync(steps, insert.Table, conflict.Set, _ => true).ConfigureAwait(false);
            insert = insert with { Conflict = conflict with { Set = sets } };
        }

        var count = 0L;
        var rowsAtOnce = Math.Max(1, MostValuesAtOnce / Math.Max(1, insert.Columns.Count));
        if (insert.Returning.Count == 0)
        {
            foreach (var rows in insert.Rows.Chunk(rowsAtOnce))
            {
                count += rows.Length - (await UpsertSteps.RunAsync(steps, insert with { Rows = rows }).ConfigureAwait(false)).Skipped;
            }

            return new([], count);
        }

        var keys = RowKeys.ForInserts(insert.Table)!;
        insert = await WithKnownValuesAsync(steps, insert, keys.Columns).ConfigureAwait(false);
        var written = insert with { Returning = [] };
        if (insert is { Conflict: null, Rows.Count: > 0 } && insert.Rows.All(row => !KeyOf(insert, keys, row).Contains(null)))
        {
            foreach (var rows in insert.Rows.Chunk(rowsAtOnce))
            {
                await steps.ExecuteAsync(written with { Rows = rows }).ConfigureAwait(false);
            }

            var all = await keys.SelectAsync(steps, insert.Returning, insert.Rows.Select(row => (Node[])KeyOf(insert, keys, row)!))
                .ConfigureAwait(false);
            return new(all, all.Count);
        }

        // One row at a time: the numbers that one statement draws need not be consecutive.
        List<object[]> returned = [];
        foreach (var row in insert.Rows)
        {
            var (met, skipped) = await UpsertSteps.RunAsync(steps, written with { Rows = [row] }).ConfigureAwait(false);
            Node[] key = met > 0
                ? [.. keys.Columns.Select((_, index) => SqlParts.Template(WriteStatements.MetKey(index)))]
                : [.. KeyOf(insert, keys, row).Zip(keys.Columns, (value, column) =>
                    value ?? (column.Traits.HasFlag(ColumnTraits.Counter) ? SqlParts.Template("LAST_INSERT_ID()") : Functions.Null))];
            returned.AddRange(await keys.SelectAsync(steps, insert.Returning, skipped == 0 ? [key] : []).ConfigureAwait(false));
        }

        return new(returned, returned.Count);
    }

    private static int IndexOf(InsertNode insert, IColumn column) =>
        insert.Columns.Select(other => other.Name).ToList().IndexOf(column.Name);

    private static Node?[] KeyOf(InsertNode insert, RowKeys keys, Node?[] row) =>
        [.. keys.Columns.Select(
            column => IndexOf(insert, column) is >= 0 and var index && row[index] != Functions.Null ? row[index] : null)];

    /// <summary>Replaces the expressions and defaults of the columns by their values, so that the rows can be found by them.</summary>
    private static async Task<InsertNode> WithKnownValuesAsync(StepRunner steps, InsertNode insert, IEnumerable<IColumn> columns)
    {
        foreach (var column in columns.Where(column => !column.Traits.HasFlag(ColumnTraits.ReadOnly)))
        {
            var index = IndexOf(insert, column) is >= 0 and var given ? given : insert.Columns.Count;
            List<Node?[]> rows = [.. insert.Rows.Select(row => index < row.Length ? (Node?[])[.. row] : [.. row, null])];
            Node? fallback = null;
            foreach (var row in rows.Where(row => row[index] is not ParameterNode))
            {
                var value = row[index] is { } own && !AssignmentOrder.IsDefault(own) ? own
                    : column.Traits.HasFlag(ColumnTraits.Counter) ? null
                    : fallback ??= await ColumnDefaults.FindAsync(steps, insert.Table, column.Name).ConfigureAwait(false);
                row[index] = value is null
                    ? null
                    : (await steps.QueryValuesAsync(new([column.WithNode(new OrNullNode(value))])).ConfigureAwait(false))[0][0];
            }

            insert = insert with
            {
                Columns = index < insert.Columns.Count ? insert.Columns : [.. insert.Columns, column.Field],
                Rows = rows,
            };
        }

        return insert;
    }
}
