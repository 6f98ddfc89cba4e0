using Tablewright.Compiler.Replay;

namespace Tablewright.Compiler.Postgres.Objects;

/// <summary>The objects of a database, found by id, by name and by what they depend on. Every change can be undone.</summary>
/// <param name="undo">Where changes are recorded; null for the engine's own objects, which never change once loaded.</param>
/// <param name="builtIns">The engine's own objects, which show through.</param>
internal sealed class ObjectStore(UndoLog? undo, ObjectStore? builtIns)
{
    private static readonly List<int> NoIds = [];

    private readonly Dictionary<int, DbObject> _objects = [];
    private readonly Dictionary<string, List<int>> _idsByName = [];
    private readonly Dictionary<int, HashSet<int>> _dependents = [];
    private readonly Dictionary<int, List<int>> _targets = [];

    /// <summary>The tables that have or had a NOT NULL of a name.</summary>
    private readonly Dictionary<string, HashSet<int>> _tablesByNotNullName = [];

    private int _lastId;

    /// <summary>The objects in the order of their making, without the engine's own.</summary>
    public IEnumerable<DbObject> All => _objects.Values.OrderBy(item => Math.Abs(item.Id));

    public bool Any(Func<DbObject, bool> match) => _objects.Values.Any(match);

    public DbObject? Find(int id) => id < 0 && builtIns is not null ? builtIns.Find(id) : _objects.Find(id);

    public RelationObject Relation(int id) => (RelationObject)Find(id)!;

    /// <summary>The objects of that name in any schema.</summary>
    public List<T> Named<T>(string name)
        where T : DbObject
    {
        // Nearly every word of a schema is looked up here, so this does without LINQ.
        var named = builtIns?.Named<T>(name) ?? [];
        foreach (var id in _idsByName.Find(name) ?? NoIds)
        {
            if (_objects[id] is T item)
            {
                named.Add(item);
            }
        }

        return named;
    }

    /// <summary>The objects that need the given one, or a column of it, in the order of their making.</summary>
    public List<DbObject> DependentsOf(int id) => DependentsOf<DbObject>(id, _ => true);

    public List<T> DependentsOf<T>(int id, Func<T, bool> match)
        where T : DbObject =>
        [.. (_dependents.Find(id) ?? []).Select(dependent => _objects[dependent]).OfType<T>().Where(match).OrderBy(item => item.Id)];

    public List<ConstraintObject> ConstraintsOf(int table) => DependentsOf<ConstraintObject>(table, item => item.Table == table);

    public List<RelationObject> ChildrenOf(int table) => DependentsOf<RelationObject>(table, child => child.Parents.Contains(table));

    /// <summary>The table and all that inherit from it, each once.</summary>
    public List<RelationObject> FamilyOf(RelationObject table)
    {
        List<RelationObject> family = [table];
        var seen = new HashSet<int> { table.Id };
        for (var i = 0; i < family.Count; i++)
        {
            family.AddRange(ChildrenOf(family[i].Id).Where(child => seen.Add(child.Id)));
        }

        return family;
    }

    /// <summary>Whether a constraint in the schema has that name, which default names avoid.</summary>
    public bool HasConstraint(int schema, string name) =>
        Named<ConstraintObject>(name).Any(constraint => constraint.SchemaId == schema && !constraint.IsIndexOnly)
        || (_tablesByNotNullName.Find(name) ?? []).Select(Find).OfType<RelationObject>()
            .Any(table => table.SchemaId == schema && table.Columns.Any(column => column.NotNull?.Name == name));

    public string SchemaNameOf(DbObject item) => Find(item.SchemaId)?.Name ?? "";

    /// <summary>Stores a new object, giving it an id, or a new version of one.</summary>
    public T Put<T>(T item)
        where T : DbObject
    {
        if (item.Id == 0)
        {
            item = (T)((DbObject)item with { Id = builtIns is null ? --_lastId : ++_lastId });
        }

        Change(item.Id, item);
        return item;
    }

    public void Remove(int id) => Change(id, null);

    private void Change(int id, DbObject? item)
    {
        var old = _objects.Find(id);
        undo?.Record(() => Swap(id, item, old));
        Swap(id, old, item);
    }

    private void Swap(int id, DbObject? old, DbObject? item)
    {
        if (old is not null)
        {
            _objects.Remove(id);
            _idsByName[old.Name].Remove(id);
            _targets[id].ForEach(target => _dependents[target].Remove(id));
        }

        if (item is not null)
        {
            _objects[id] = item;
            _idsByName.GetOrAdd(item.Name).Add(id);
            NoteNotNulls(id, (old as RelationObject)?.Columns ?? [], (item as RelationObject)?.Columns ?? []);
            var targets = _targets[id] = builtIns is null ? NoIds : [.. item.Dependencies.Select(dependency => dependency.Target)];
            targets.ForEach(target => _dependents.GetOrAdd(target).Add(id));
        }
    }

    private void NoteNotNulls(int table, IReadOnlyList<ColumnState> before, IReadOnlyList<ColumnState> after)
    {
        for (var i = 0; i < after.Count; i++)
        {
            if (after[i].NotNull is { } notNull && !(i < before.Count && ReferenceEquals(before[i].NotNull, notNull)))
            {
                _tablesByNotNullName.GetOrAdd(notNull.Name).Add(table);
            }
        }
    }
}
