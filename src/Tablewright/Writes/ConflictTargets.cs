using Tablewright.Tree;

namespace Tablewright;

/// <summary>Checks the columns that an upsert names. MySQL would not, and would insert duplicates of what is no key.</summary>
internal static class ConflictTargets
{
    public static void Check(InsertNode insert)
    {
        // Only the engine can tell whether a condition is that of a partial index.
        if (insert is not { Conflict: { Target: [_, ..] target, TargetWhere: null }, Table.Table.Keys.UniqueKeys: { } keys }
            || keys.Any(key => IsKey(target, key)))
        {
            return;
        }

        var known = keys.Select(key => $"({string.Join(", ", key.Select(column => column.Name))})").DefaultIfEmpty("none");
        throw new InvalidQueryException(
            $"OnConflict names ({string.Join(", ", target.Select(column => column.Name))}), which is no unique key of "
            + $"'{insert.Table.TableName}'. Its keys are: {string.Join(", ", known)}. For a partial index, add its condition with Where.");
    }

    public static bool IsKey(ColumnNode[] target, IColumn[] key) =>
        key.Select(column => column.Name).ToHashSet().SetEquals(target.Select(column => column.Name));
}
