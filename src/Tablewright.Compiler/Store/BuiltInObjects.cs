namespace Tablewright.Compiler.Store;

/// <summary>The objects that an engine has in every database. They have negative ids, and never change once loaded.</summary>
internal sealed class BuiltInObjects
{
    private readonly List<DbObject> _objects = [];
    private readonly Dictionary<string, List<DbObject>> _byName = [];

    public IReadOnlyList<DbObject> All => _objects;

    public DbObject Find(int id) => _objects[-id - 1];

    public IReadOnlyList<DbObject> Named(string name) => _byName.TryGetValue(name, out var named) ? named : Array.Empty<DbObject>();

    public DbObject Add(DbObject item)
    {
        item = item with { Id = -_objects.Count - 1 };
        _objects.Add(item);
        _byName.GetOrAdd(item.Name).Add(item);
        return item;
    }
}
