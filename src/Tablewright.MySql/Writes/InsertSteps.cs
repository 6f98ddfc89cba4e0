using Tablewright.Infrastructure;
using Tablewright.MySql.Execution;
using Tablewright.MySql.Migrations;
using Tablewright.MySql.Rendering;
using Tablewright.MySql.Values;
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

        var count = 0L;
        var rowsAtOnce = Math.Max(1, MostValuesAtOnce / Math.Max(1, insert.Columns.Count));
        if (insert.Returning.Count == 0)
        {
            foreach (var rows in insert.Rows.Chunk(rowsAtOnce))
            {
                count += rows.Length - (await UpsertAsync(steps, insert with { Rows = rows }).ConfigureAwait(false)).Skipped;
            }

            return new([], count);
        }

        var keys = RowKeys.ForInserts(insert.Table)!;
        var target = new RowKeys(
            insert.Table, [.. (insert.Conflict?.Target ?? []).Select(column => RowKeys.ColumnOf(insert.Table, column))]);
        insert = await WithKnownValuesAsync(steps, insert, keys.Columns.Union(target.Columns)).ConfigureAwait(false);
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
            var (met, skipped) = await UpsertAsync(steps, written with { Rows = [row] }).ConfigureAwait(false);
            var by = met == 0 ? keys : target;
            Node[] key = [.. KeyOf(insert, by, row).Zip(by.Columns, (value, column) => (met == 0 ? null : NewValue(insert, column)) ?? value
                ?? (column.Traits.HasFlag(ColumnTraits.Counter) ? SqlParts.Template("LAST_INSERT_ID()") : Functions.Null))];
            returned.AddRange(await by.SelectAsync(steps, insert.Returning, skipped == 0 ? [key] : []).ConfigureAwait(false));
        }

        return new(returned, returned.Count);
    }

    private static int IndexOf(InsertNode insert, IColumn column) =>
        insert.Columns.Select(other => other.Name).ToList().IndexOf(column.Name);

    private static Node?[] KeyOf(InsertNode insert, RowKeys keys, Node?[] row) =>
        [.. keys.Columns.Select(
            column => IndexOf(insert, column) is >= 0 and var index && row[index] != Functions.Null ? row[index] : null)];

    private static ParameterNode? NewValue(InsertNode insert, IColumn column) =>
        Array.Find(insert.Conflict!.Set, set => set.Column.Name == column.Name)?.Value as ParameterNode;

    private static async Task<(long Met, long Skipped)> UpsertAsync(StepRunner steps, InsertNode insert)
    {
        // A trigger may set the counter's column, and then the last number must not be an older row's.
        var counters = WriteStatements.Counters;
        var reset = Plain(
            $"SET {string.Join(", ", counters.Select(counter => $"{counter} = LAST_INSERT_ID(0)"))}; SAVEPOINT tablewright_rows");
        var read = await steps.QueryAsync(reset, insert, Plain($"SELECT {string.Join(", ", counters)}")).ConfigureAwait(false);
        var counts = Array.ConvertAll(read[0], count => new MySqlValue(count).ToInteger<long>());
        if (counts[2] == 0)
        {
            return (counts[0], counts[1]);
        }

        // A row breaks another unique key. Sent alone and without the upsert's clause, it makes the engine say which.
        await steps.ExecuteAsync(Plain("ROLLBACK TO SAVEPOINT tablewright_rows")).ConfigureAwait(false);
        (long Met, long Skipped) total = default;
        foreach (var row in insert.Rows)
        {
            var alone = insert with { Rows = [row], Conflict = insert.Rows.Count > 1 ? insert.Conflict : null };
            var (met, skipped) = await UpsertAsync(steps, alone).ConfigureAwait(false);
            total = (total.Met + met, total.Skipped + skipped);
        }

        return total;
    }

    private static PlainStatement Plain(string sql) => new(new SqlParts().Add(sql).ToNode());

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
                    : fallback ??= await DefaultOfAsync(steps, insert.Table, column).ConfigureAwait(false);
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

    private static async Task<Node?> DefaultOfAsync(StepRunner steps, TableNode table, IColumn column)
    {
        var query = new SqlParts().Add($"SELECT {MySqlSchemas.DefaultSql} FROM information_schema.columns WHERE table_schema = database()")
            .Add(" AND table_name = ").Add(Sql.Value(table.TableName).Node).Add(" AND column_name = ").Add(Sql.Value(column.Name).Node);
        return await steps.QueryAsync(new PlainStatement(query.ToNode())).ConfigureAwait(false) is [[not DBNull and var sql], ..]
            ? new FragmentNode([new MySqlValue(sql).ToText()], [], isExpression: true)
            : null;
    }
}
