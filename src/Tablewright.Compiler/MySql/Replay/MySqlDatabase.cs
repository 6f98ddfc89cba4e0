using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>The relations of the database being built. A database's name before a table's is noted, but tells no tables apart.</summary>
internal sealed class MySqlDatabase(ReplayLog log, UndoLog undo)
{
    private static readonly HashSet<string> SystemDatabases = Ascii.Words("information_schema mysql performance_schema sys");

    private readonly Dictionary<(bool IsTemporary, string Name), RelationState> _relations = [];

    /// <summary>The tables that refer or referred to a table of a name.</summary>
    private readonly Dictionary<string, HashSet<string>> _referrers = [];

    private string? _home;

    public IEnumerable<RelationState> All => _relations.Values;

    /// <summary>The database that USE chose.</summary>
    public string? Current { get; set; }

    public bool ChecksForeignKeys { get; set; } = true;

    /// <summary>The functions and procedures, by their kind and their name in lower case.</summary>
    public Dictionary<(string Kind, string Name), (CreateRoutine Definition, SourceText Source)> Routines { get; } = [];

    /// <summary>Counts the changes, so that what was worked out from the relations can be kept until the next.</summary>
    public int Version { get; private set; }

    public static bool IsSystem(ObjectName name) =>
        name.Qualifier is { } database && SystemDatabases.Contains(Ascii.ToLower(database.Text));

    public RelationState? Find(string name, bool isTemporary) => _relations.Find((isTemporary, name));

    public RelationState? Find(ObjectName name) => Find(name.Last.Text, isTemporary: true) ?? Find(name.Last.Text, isTemporary: false);

    /// <summary>Finds a relation in any letter case, as servers on Windows and macOS do, unless one has the exact name.</summary>
    public RelationState? FindLoosely(string name) =>
        Find(name, isTemporary: true) ?? Find(name, isTemporary: false)
            ?? All.FirstOrDefault(other => TableState.Names.Equals(other.Name, name));

    public RelationState Require(ObjectName name) => FindLoosely(name.Last.Text) ?? throw SchemaException.NotFound(
        SchemaRules.UnknownRelation, $"Table or view '{name}' does not exist", name.Last, All.Select(item => item.Name), "undefined_table");

    public TableState RequireTable(ObjectName name) => Require(name) is var found && found is TableState table
        ? table
        : throw SchemaException.Rejected($"'{name}' is a {found.Noun}, not a table.", name.Span);

    /// <summary>The foreign keys that refer to a table, each with its own table.</summary>
    public List<(TableState Table, KeyState Key)> KeysTo(string name) =>
    [
        .. from table in (_referrers.Find(name) ?? []).Select(referrer => Find(referrer, isTemporary: false)).OfType<TableState>()
           from key in table.Keys
           where key.Kind == KeyKind.Foreign && key.Target == name
           select (table, key),
    ];

    /// <summary>Whether a CREATE is to go ahead: its name is free, or it may replace what has the name.</summary>
    public bool Admits(NewObject created, string noun)
    {
        var database = DatabaseOf(created.Name);
        if (database is not null && !created.IsTemporary && (_home ??= database) != database && All.Any(other => other.Database == _home))
        {
            var message = $"The files make tables in both '{_home}' and '{database}', but the generated code reaches only the database "
                + "of its connection. Give each database its own schema files.";
            log.Report(SchemaRules.FailsWhenUsed, message, created.Name.Span);
            _home = database;
        }

        return Find(created.Name.Last.Text, created.IsTemporary) is not { } existing || (created.OrReplace && existing.Noun == noun)
            || (created.IfNotExists ? false : throw SchemaException.Duplicate(existing.Noun, created.Name.Last, existing.Location));
    }

    public string? DatabaseOf(ObjectName name) => name.Qualifier?.Text ?? Current;

    public void Put(RelationState relation) => Change(relation, relation);

    public void Remove(RelationState relation) => Change(relation, null);

    private void Change(RelationState named, RelationState? state)
    {
        var key = (named.IsTemporary, named.Name);
        var old = _relations.Find(key);
        undo.Record(() => Set(key, old));
        Set(key, state);
    }

    private void Set((bool, string) key, RelationState? state)
    {
        Version++;
        _relations.Remove(key);
        if (state is not null)
        {
            _relations[key] = state;
        }

        foreach (var foreign in ((state as TableState)?.Keys ?? []).Where(other => other.Kind == KeyKind.Foreign))
        {
            _referrers.GetOrAdd(foreign.Target).Add(state!.Name);
        }
    }
}
