using Tablewright.Infrastructure;
using Tablewright.MySql.Execution;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Writes;

/// <summary>The columns by which the rows of a write are found again, to stand in for RETURNING.</summary>
internal sealed class RowKeys(TableNode table, IReadOnlyList<IColumn> columns)
{
    /// <summary>Sorting by a list of keys takes time with the square of its length.</summary>
    public const int MostInOneStatement = 200;

    public IReadOnlyList<IColumn> Columns => columns;

    /// <summary>The table's counter, which is known after any insert, or else its primary key; null if it has neither.</summary>
    public static RowKeys? ForInserts(TableNode table) =>
        table.Table?.AllColumns.FirstOrDefault(column => column.Traits.HasFlag(ColumnTraits.Counter)) is { } counter
            && (table.Table.Keys.PrimaryKey is [] or [_] || !table.Table.Keys.PrimaryKey.Contains(counter))
            ? new(table, [counter])
            : Of(table);

    public static RowKeys? Of(TableNode table) => table.Table?.Keys.PrimaryKey is { Count: > 0 } key ? new(table, key) : null;

    public static IColumn ColumnOf(TableNode table, ColumnNode column) =>
        table.Table!.AllColumns.First(other => other.Name == column.Name);

    public static InvalidQueryException Missing(TableNode table, string purpose) =>
        new($"MySQL has no {purpose} for '{table.Name}': its rows are found again by their primary key, and it has none. Give it one.");

    public Node Match(Node[] key) => AllOf(columns.Select((column, i) => new BinaryNode("=", column.Field, key[i])));

    public Node MatchAny(Node[][] keys) => columns is [var only]
        ? Template("({0} IN {1})", only.Field, Functions.Row.Of([.. keys.Select(key => key[0])]))
        : keys.Select(Match).Aggregate((left, right) => new BinaryNode("OR", left, right));

    /// <summary>
    /// Selects from the rows in the order of their keys. The lock makes it read them as they are, not as a snapshot has them.
    /// </summary>
    public async Task<List<object[]>> SelectAsync(StepRunner steps, IReadOnlyList<IExpr> fields, IEnumerable<Node[]> keys)
    {
        List<object[]> rows = [];
        foreach (var chunk in fields.Count == 0 ? [] : keys.Chunk(MostInOneStatement))
        {
            var position = new CaseNode([.. chunk.Select(Match)], [.. Enumerable.Range(0, chunk.Length + 1).Select(i => Template($"{i}"))]);
            var found = await steps.QueryAsync(new SelectNode(fields)
            {
                From = [new(table)],
                Where = MatchAny(chunk),
                OrderBy = chunk.Length > 1 ? [Sql.Literal<int>(position).Asc()] : [],
                Lock = new(IsExclusive: true, LockWait.Wait, []),
            }).ConfigureAwait(false);
            rows.AddRange(found.Count == chunk.Length ? found : throw new InvalidOperationException(
                $"A row written to '{table.Name}' cannot be returned, so the write is undone: its key is not stored as it was given. "
                + "A trigger may have changed it, or its column rounded it."));
        }

        return rows;
    }
}
