using System.Collections.Immutable;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>
/// All objects of a database at one time, in any dialect, found by id, by name and by what they depend on. It is immutable: a change
/// gives a new store that shares nearly everything with the old one, so going back is only a matter of keeping the old one.
/// </summary>
internal sealed class ObjectStore
{
    /// <summary>The id of the schema of temporary relations, which every store has.</summary>
    public const int TemporarySchema = 1;

    private static readonly Entry Missing = new(null, [], [], [], []);

    private readonly BuiltInObjects _builtIns;

    /// <summary>Each object at the index of its id. An id is not used again after a drop.</summary>
    private readonly ImmutableList<Entry> _entries;
    private readonly IdIndex<string> _byName;
    private readonly IdIndex<string> _byMention;
    private readonly IdIndex<int> _byTarget;

    /// <summary>Every table of a schema may refer to one, whose own parts must not be sought among all those keys.</summary>
    private readonly IdIndex<int> _byOwner;

    private ObjectStore(
        BuiltInObjects builtIns,
        ImmutableList<Entry> entries,
        IdIndex<string> byName,
        IdIndex<string> byMention,
        IdIndex<int> byTarget,
        IdIndex<int> byOwner) =>
        (_builtIns, _entries, _byName, _byMention, _byTarget, _byOwner) = (builtIns, entries, byName, byMention, byTarget, byOwner);

    /// <summary>The objects in the order of their making, without the engine's own.</summary>
    public IEnumerable<DbObject> All => _entries.Select(entry => entry.Item).NotNull();

    /// <summary>The id that the next new object gets.</summary>
    public int NextId => _entries.Count;

    private static EqualityComparer<int> Ids => EqualityComparer<int>.Default;

    /// <summary>The store of an empty database.</summary>
    /// <param name="names">How the names of objects compare.</param>
    /// <param name="temporarySchema">The name of <see cref="TemporarySchema"/>.</param>
    /// <param name="builtIns">The engine's own objects, which show through.</param>
    public static ObjectStore Create(IEqualityComparer<string> names, string temporarySchema, BuiltInObjects? builtIns = null) =>
        new ObjectStore(builtIns ?? new(), [Missing], new(names), new(names), new(Ids), new(Ids))
            .With(new SchemaObject { Id = TemporarySchema, Name = temporarySchema });

    public DbObject? Find(int id) => id < 0 ? _builtIns.Find(id) : id < _entries.Count ? _entries[id].Item : null;

    public RelationObject Relation(int id) => (RelationObject)Find(id)!;

    /// <summary>The objects of that name in any schema.</summary>
    public List<T> Named<T>(string name)
        where T : DbObject
    {
        // Nearly every word of a schema is looked up here, so this does without LINQ.
        List<T> named = [];
        var builtIns = _builtIns.Named(name);
        var ids = _byName[name];
        for (var i = 0; i < builtIns.Count + ids.Count; i++)
        {
            if ((i < builtIns.Count ? builtIns[i] : Find(ids[i - builtIns.Count])) is T item)
            {
                named.Add(item);
            }
        }

        return named;
    }

    /// <summary>The parts of a table that have that name. Every table may have a trigger of one name, and one table many checks.</summary>
    public List<T> NamedIn<T>(int owner, string name)
        where T : DbObject
    {
        var (named, parts) = (_byName[name], _byOwner[owner]);
        var ids = named.Count < parts.Count ? named.Where(parts.Contains) : parts.Where(named.Contains);
        return [.. ids.Select(Find).OfType<T>()];
    }

    /// <summary>The objects that have the name among their <see cref="DbObject.MentionedNames"/>.</summary>
    public List<T> Mentioning<T>(string name)
        where T : DbObject => Resolve<T>(_byMention[name]);

    /// <summary>The objects that need the given one, or a column of it, in the order of their making.</summary>
    public List<DbObject> DependentsOf(int id) => DependentsOf<DbObject>(id, _ => true);

    public List<T> DependentsOf<T>(int id, Func<T, bool> match)
        where T : DbObject => [.. _byTarget[id].Select(Find).OfType<T>().Where(match)];

    public List<ConstraintObject> ConstraintsOf(int table) => PartsOf<ConstraintObject>(table);

    public ConstraintObject? PrimaryKeyOf(int table) => ConstraintsOf(table).Find(key => key.Kind == ConstraintKind.PrimaryKey);

    /// <summary>The sequence of an identity column.</summary>
    public RelationObject? IdentityOf(RelationObject table, ColumnState column) =>
        PartsOf<RelationObject>(table.Id).Find(item => item.IsIdentity && item.Owner == new ColumnId(table.Id, column.Number));

    /// <summary>The triggers, policies or the like of a table or domain.</summary>
    public List<T> DetailsOf<T>(int owner)
        where T : DetailObject => PartsOf<T>(owner);

    public List<RelationObject> ChildrenOf(int table) => PartsOf<RelationObject>(table).FindAll(child => child.Parents.Contains(table));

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

    /// <summary>Whether it ends with the session, by itself or with its table.</summary>
    public bool IsTemporary(DbObject item) =>
        item.IsTemporary || item.Id == TemporarySchema || (item is DetailObject detail && Find(detail.Owner) is { IsTemporary: true });

    public string SchemaNameOf(DbObject item) => Find(item.SchemaId)?.Name ?? "";

    /// <summary>The store with a new version of an object, or with a new object whose id is <see cref="NextId"/>.</summary>
    public ObjectStore With(DbObject item)
    {
        int[] targets = [.. item.Dependencies.Select(use => use.Target).Distinct()];
        int[] owners = [.. item.Owners];

        // SQLite takes the empty name for one like any other.
        var isNamed = item.Name.Length > 0 || item is RelationObject or TriggerObject or ConstraintObject { IsIndexOnly: true };
        return Change(item.Id, new(item, isNamed ? [item.Name] : [], [.. item.MentionedNames], targets, owners));
    }

    public ObjectStore Without(int id) => Change(id, Missing);

    private List<T> PartsOf<T>(int owner)
        where T : DbObject => Resolve<T>(_byOwner[owner]);

    /// <summary>Those of the objects that are of a type. It is asked for each column of a schema, and so does without LINQ.</summary>
    private List<T> Resolve<T>(ImmutableSortedSet<int> ids)
        where T : DbObject
    {
        List<T> found = [];
        for (var i = 0; i < ids.Count; i++)
        {
            if (Find(ids[i]) is T item)
            {
                found.Add(item);
            }
        }

        return found;
    }

    private ObjectStore Change(int id, Entry entry)
    {
        var old = id == NextId ? Missing : _entries[id];
        return new(
            _builtIns,
            id == NextId ? _entries.Add(entry) : _entries.SetItem(id, entry),
            _byName.Change(id, old.Names, entry.Names),
            _byMention.Change(id, old.Mentions, entry.Mentions),
            _byTarget.Change(id, old.Targets, entry.Targets),
            _byOwner.Change(id, old.Owners, entry.Owners));
    }

    /// <summary>An object with its keys in the indexes.</summary>
    private sealed record Entry(DbObject? Item, string[] Names, string[] Mentions, int[] Targets, int[] Owners);
}
