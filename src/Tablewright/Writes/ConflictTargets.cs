using Tablewright.Tree;

namespace Tablewright;

/// <summary>Checks the columns that an upsert names. MySQL would not, and would insert duplicates of what is no key.</summary>
internal static class ConflictTargets
{
    public static void Check(InsertNode insert)
    {
        // Only the engine can tell whether a condition is that of a partial index.
        if (insert is { Conflict: { Target: [_, ..] target, TargetWhere: null }, Table.Table.Keys.UniqueKeys: { } keys })
        {
            Check(insert.Table, target, keys);
        }
    }

    public static bool IsKey(ColumnNode[] target, IColumn[] key) =>
        Array.TrueForAll(key, column => Array.Exists(target, named => named.Name == column.Name))
        && Array.TrueForAll(target, named => Array.Exists(key, column => named.Name == column.Name));

    private static void Check(TableNode table, ColumnNode[] target, IReadOnlyList<IColumn[]> keys)
    {
        if (keys.Any(key => IsKey(target, key)))
        {
            return;
        }

        var known = keys.Select(key => $"({string.Join(", ", key.Select(column => column.Name))})").DefaultIfEmpty("none");
        throw new InvalidQueryException(
            $"OnConflict names ({string.Join(", ", target.Select(column => column.Name))}), which is no unique key of "
            + $"'{table.TableName}'. Its keys are: {string.Join(", ", known)}. For a partial index, add its condition with Where.");
    }
}
