using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Planning;

/// <summary>Makes the store that a planner is to reach, where that is not just what some files leave.</summary>
internal static class Goals
{
    /// <summary>The goal without the history tables that the migrations do not make.</summary>
    public static ObjectStore WithoutHistory(ObjectStore goal, ObjectStore start)
    {
        var tables = goal.All.OfType<RelationObject>()
            .Where(table => HistoryTables.Contains(table.Name) && start.Named<RelationObject>(table.Name).Count == 0)
            .Where(table => goal.DependentsOf(table.Id).TrueForAll(part => part.Owners.Contains(table.Id)));
        return tables.SelectMany(table => goal.DependentsOf(table.Id).Append(table)).Aggregate(goal, (rest, item) => rest.Without(item.Id));
    }

    /// <summary>The start of a migration as the goal of its undoing: all that was renamed has its new name as its former one.</summary>
    /// <param name="start">The store before the migration.</param>
    /// <param name="renamed">The same after the renames.</param>
    public static ObjectStore OfUndoing(ObjectStore start, ObjectStore renamed)
    {
        static EquatableArray<FormerName> Former(string name) => new([new(name, "")]);
        DbObject Undone(DbObject item, DbObject renaming) => (item with { FormerNames = Former(renaming.Name) }, renaming) switch
        {
            (RelationObject table, RelationObject later) => table with
            {
                Columns = [.. table.Columns.Select(column => later.Find(column.Number) is { } other && other.Name != column.Name
                    ? column with { FormerNames = Former(other.Name) }
                    : column)],
            },
            (TypeObject type, TypeObject later) => type with
            {
                Labels = [.. type.Labels.Zip(later.Labels, (label, other) => label with { FormerNames = Former(other.Text) })],
            },
            (var other, _) => other,
        };

        return start.All.Where(item => item.IsDeclared)
            .Aggregate(start, (store, item) => store.With(Undone(item, renamed.Find(item.Id) ?? item)));
    }
}
