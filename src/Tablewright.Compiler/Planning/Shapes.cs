using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Planning;

/// <summary>An object or a column that two schemas do not have alike.</summary>
/// <param name="Subject">Its kind and its name.</param>
/// <param name="Before">Its form in the first schema, or null if that lacks it.</param>
/// <param name="After">The same for the second.</param>
internal sealed record ObjectChange(string Subject, string? Before, string? After);

/// <summary>
/// Says of the objects in a store what another store can be compared by: a key in place of an id, and a form in place of a spelling.
/// </summary>
internal abstract class Shapes(ObjectStore store)
{
    public ObjectStore Store { get; } = store;

    /// <summary>The objects that a migration makes and drops, in the order of their making.</summary>
    public IEnumerable<DbObject> Items => Store.All.Where(Counts);

    public IEnumerable<RelationObject> Tables => Items.OfType<RelationObject>().Where(relation => relation.Kind == ObjectKind.Table);

    /// <summary>False for what comes and goes with another object, or is not the files' own.</summary>
    public virtual bool Counts(DbObject item) => item.IsDeclared && !Store.IsTemporary(item);

    /// <summary>Its kind and name, which no other object has.</summary>
    public abstract string KeyOf(DbObject item);

    /// <summary>What it is, apart from its name, its columns and its settings.</summary>
    public abstract string FormOf(DbObject item);

    public abstract string FormOf(RelationObject relation, ColumnState column);

    /// <summary>What can be changed in it without making it anew.</summary>
    public virtual string SettingsOf(DbObject item) => "";

    /// <summary>The object of this store that has the key of one in another.</summary>
    public T? Find<T>(Shapes other, T item)
        where T : DbObject
    {
        var key = other.KeyOf(item);
        return NamesakesOf(item).OfType<T>().FirstOrDefault(own => !Store.IsTemporary(own) && KeyOf(own) == key);
    }

    /// <summary>All that differs. What is added or removed whole has no changes of its columns.</summary>
    public IEnumerable<ObjectChange> ChangesTo(Shapes goal)
    {
        var removed = Items.Where(item => goal.Find(this, item) is null).Select(item => new ObjectChange(KeyOf(item), FormOf(item), null));
        return goal.Items.SelectMany(item => ChangesTo(goal, item)).Concat(removed);
    }

    /// <summary>What an object of another store, or its columns, are not in this one.</summary>
    public IEnumerable<ObjectChange> ChangesTo(Shapes goal, DbObject wanted)
    {
        var (item, key) = (Find(goal, wanted), goal.KeyOf(wanted));
        List<ObjectChange> all = [new(key, item is null ? null : WholeFormOf(item), goal.WholeFormOf(wanted))];
        if (item is RelationObject before && wanted is RelationObject after && HasOwnColumns(after))
        {
            all.AddRange(
                from name in after.Columns.Concat(before.Columns).Select(column => column.Name).Distinct(after.ColumnNames)
                select new ObjectChange($"column {name} of {key}", FormOfColumn(before, name), goal.FormOfColumn(after, name)));
        }

        return all.Where(change => change.Before != change.After);
    }

    protected static string Join(params IEnumerable<string?> parts) => DdlWriter.Words(parts);

    /// <summary>Parts whose order means nothing.</summary>
    protected static string Sorted(IEnumerable<string> parts) => string.Join(", ", parts.OrderBy(part => part, StringComparer.Ordinal));

    protected virtual IEnumerable<DbObject> NamesakesOf(DbObject item) => Store.Named<DbObject>(item.Name);

    protected virtual bool HasOwnColumns(RelationObject relation) => relation.Kind == ObjectKind.Table;

    private string WholeFormOf(DbObject item) => Join(FormOf(item), SettingsOf(item));

    private string? FormOfColumn(RelationObject relation, string name) =>
        relation.Find(name) is { } column ? FormOf(relation, column) : null;
}
