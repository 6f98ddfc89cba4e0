using System.Collections;
using Tablewright.MySql.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Writes;

/// <summary>What a statement did: the rows that it returns, and the number that it wrote.</summary>
internal readonly record struct Outcome(List<object[]> Rows, long Count);

/// <summary>
/// Runs what MySQL cannot do in one statement as several, all or nothing. Updates and deletes lock their rows' keys first.
/// </summary>
internal static class WriteSteps
{
    public static bool AreNeededFor(StatementNode? statement) => statement switch
    {
        PlainStatement call => call.Outputs.Count > 0,
        InsertNode insert => insert.Returning.Count > 0 || insert.Conflict is not null,
        WriteNode write => write.Returning.Count > 0 || ComputesFirst(write)
            || (RowKeys.Of(write.Table) is not null && NodeWalk.SelectsFrom(WriteStatements.FilterOf(write), write.Table)),
        _ => false,
    };

    /// <summary>Throws unless the steps can be taken, so that a write that cannot work fails before anything is sent.</summary>
    public static void Check(WriteNode write)
    {
        if (write.Returning.Count > 0 && (write is InsertNode ? RowKeys.ForInserts(write.Table) : RowKeys.Of(write.Table)) is null)
        {
            throw RowKeys.Missing(write.Table, "RETURNING");
        }

        if (write is UpdateNode update && AssignmentOrder.Of(update) is null && RowKeys.Of(write.Table) is null)
        {
            throw RowKeys.Missing(write.Table, "swap of columns");
        }
    }

    public static async Task<Outcome> RunAsync(StepRunner steps, RenderedSql sql)
    {
        steps.Arguments = sql.Arguments;
        return sql.Statement switch
        {
            PlainStatement call => new(await ProcedureCalls.RunAsync(steps, call).ConfigureAwait(false), 0),
            InsertNode insert => await steps.AtomicallyAsync(() => InsertSteps.RunAsync(steps, insert)).ConfigureAwait(false),
            var write => await steps.AtomicallyAsync(() => ChangeAsync(steps, (WriteNode)write!)).ConfigureAwait(false),
        };
    }

    /// <summary>Whether the new values have to be selected before the update: they swap, or come from a query of the same table.</summary>
    private static bool ComputesFirst(WriteNode write) => write is UpdateNode update && RowKeys.Of(update.Table) is not null
        && (AssignmentOrder.Of(update) is null || Array.Exists(update.Set, set => NodeWalk.SelectsFrom(set.Value, update.Table)));

    private static async Task<Outcome> ChangeAsync(StepRunner steps, WriteNode write)
    {
        var keys = RowKeys.Of(write.Table)!;
        bool SetsKey(Assignment set) => keys.Columns.Any(key => key.Name == set.Column.Name);
        var sets = await ColumnDefaults.SpellOutAsync(steps, write.Table, (write as UpdateNode)?.Set ?? [], SetsKey).ConfigureAwait(false);
        var sources = WriteStatements.SourcesOf(write);
        var isRowByRow = ComputesFirst(write) || (sets.Length > 0 && (sources.Length > 1 || Array.Exists(sets, SetsKey)));
        Assignment[] computed = isRowByRow
            ? [.. sets.Where(set => set.Value is not ParameterNode && !AssignmentOrder.IsDefault(set.Value))]
            : [];
        var values = computed.Select(set => RowKeys.ColumnOf(write.Table, set.Column).WithNode(new OrNullNode(set.Value)));
        var found = await steps.QueryValuesAsync(new([.. keys.Columns, .. values])
        {
            From = [.. sources.Select(source => new JoinNode(source))],
            Where = WriteStatements.FilterOf(write),
            Lock = new(IsExclusive: true, LockWait.Wait, []),
        }).ConfigureAwait(false);

        // A join may find a row several times, and it is written once.
        var width = keys.Columns.Count;
        var rows = sources.Length == 1 ? found : [.. found.DistinctBy(row => row[..width], KeyComparer.Instance)];
        if (write is DeleteNode)
        {
            var deleted = await keys.SelectAsync(steps, write.Returning, rows).ConfigureAwait(false);
            await steps.ExecuteAsync(
                rows.Chunk(RowKeys.MostInOneStatement).Select(chunk => new DeleteNode(write.Table) { Where = keys.MatchAny(chunk) }))
                .ConfigureAwait(false);
            return new(deleted, rows.Count);
        }

        Assignment[] SetsOf(Node[] row) =>
            [.. sets.Select(set => Array.IndexOf(computed, set) is >= 0 and var index ? set with { Value = row[width + index] } : set)];
        Node[] NewKey(Node[] row) => [.. keys.Columns.Select((key, i) =>
            Array.Find(SetsOf(row), set => set.Column.Name == key.Name) is { } set ? WriteStatements.AsExpression(set) : row[i])];

        await steps.ExecuteAsync(rows.Chunk(isRowByRow ? 1 : RowKeys.MostInOneStatement)
            .Select(chunk => new UpdateNode(write.Table) { Set = SetsOf(chunk[0]), Where = keys.MatchAny(chunk) })).ConfigureAwait(false);
        return new(await keys.SelectAsync(steps, write.Returning, rows.Select(NewKey)).ConfigureAwait(false), rows.Count);
    }

    private sealed class KeyComparer : IEqualityComparer<Node[]>
    {
        public static readonly KeyComparer Instance = new();

        private static readonly IEqualityComparer Values = StructuralComparisons.StructuralEqualityComparer;

        public bool Equals(Node[]? x, Node[]? y) => Values.Equals(ValuesOf(x!), ValuesOf(y!));

        public int GetHashCode(Node[] key) => Values.GetHashCode(ValuesOf(key));

        private static object?[] ValuesOf(Node[] key) => Array.ConvertAll(key, part => ((ParameterNode)part).GetValue(null));
    }
}
