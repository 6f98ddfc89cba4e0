using System.Collections.Immutable;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Objects;

/// <summary>A connection to the database being built. A database's name tells no tables apart, so mixing two is reported.</summary>
internal sealed class MySqlSession(ReplayLog log, Checkpoint start) : Session(log, start.Store)
{
    /// <summary>Stands for the name of the connection's database in computed text, where no file gives it. It reads as a letter.</summary>
    public const string OwnDatabase = "\uE001";

    private static readonly HashSet<string> SystemDatabases = Ascii.Words("information_schema mysql performance_schema sys");

    /// <summary>How the names of columns, keys and routines compare. Those of tables are exact.</summary>
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public static Checkpoint Start { get; } = new(ObjectStore.Create(Names, ""), new MySqlSettings(), Findings.None);

    public MySqlSettings Settings { get; set; } = (MySqlSettings)start.Settings!;

    public override SessionSettings LastingSettings => Settings;

    /// <summary>Each file may run on a connection of its own, so this is not among the settings that last.</summary>
    public bool ChecksForeignKeys { get; set; } = true;

    public ViewColumns<MySqlValue> Views { get; } = new();

    /// <summary>The same as CREATE TABLE AS sees them.</summary>
    public ViewColumns<MySqlValue> ViewsForTables { get; } = new();

    public static bool IsSystem(ObjectName name) => name.Qualifier is { } database && IsSystem(database.Text);

    public static bool IsSystem(string database) => SystemDatabases.Contains(Ascii.ToLower(database));

    public RelationObject? FindExactly(string name, bool isTemporary) =>
        Store.Named<RelationObject>(name).Find(relation => relation.Name == name && relation.IsTemporary == isTemporary);

    public RelationObject? FindExactly(ObjectName name) =>
        FindExactly(name.Last.Text, isTemporary: true) ?? FindExactly(name.Last.Text, isTemporary: false);

    /// <summary>Finds a relation in any letter case, as servers on Windows and macOS do, unless one has the exact name.</summary>
    public override RelationObject? FindRelation(ObjectName name) =>
        FindExactly(name) ?? Store.Named<RelationObject>(name.Last.Text).FirstOrDefault();

    public RelationObject? FindTable(string name) =>
        FindRelation(new(new Name(name, default))) is { Kind: ObjectKind.Table } table ? table : null;

    public RelationObject RequireRelation(ObjectName name) => FindRelation(name) ?? throw SchemaException.NotFound(
        SchemaRules.UnknownRelation,
        $"Table or view '{name}' does not exist",
        name.Last,
        Store.All.OfType<RelationObject>().Select(relation => relation.Name),
        "undefined_table");

    public RelationObject RequireTable(ObjectName name) => RequireRelation(name) is var found && found.Kind == ObjectKind.Table
        ? found
        : throw SchemaException.Rejected($"'{name}' is a {found.Noun}, not a table.", name.Span);

    public RoutineObject? FindRoutine(string name, bool isProcedure) =>
        Store.Named<RoutineObject>(name).Find(routine => routine.Kind == RoutineKind.Procedure == isProcedure);

    /// <summary>The foreign keys that refer to a table. Those of a temporary table can refer only to itself.</summary>
    public List<ConstraintObject> KeysTo(RelationObject table) => Store.Mentioning<ConstraintObject>(table.Name).FindAll(key =>
        ((NamedTarget)key.Target!).Table == table.Name && (key.Table == table.Id || !(table.IsTemporary || key.IsTemporary)));

    /// <summary>The database that the files put a relation in, if they name one.</summary>
    public string? DatabaseOf(RelationObject relation) => relation.IsTemporary ? null : Store.Find(relation.SchemaId)?.Name;

    public List<RelationObject> RelationsIn(string? database) =>
        FindDatabase(database) is { } schema ? Store.DependentsOf<RelationObject>(schema.Id, _ => true) : [];

    /// <summary>The id of the schema for a new relation: that of its database if the files name one, and otherwise 0.</summary>
    public int SchemaForNew(NewObject created)
    {
        var database = DatabaseMeantBy(created.Name);
        if (created.IsTemporary)
        {
            return ObjectStore.TemporarySchema;
        }

        if (database is null)
        {
            if (Settings.Home is { } named && RelationsIn(named).Count > 0)
            {
                ReportTwoDatabases(null, named, created.Name.Span, mayBeOne: true);
            }

            return 0;
        }

        var replaces = created is { OrReplace: true, Name.Qualifier: null } && FindRelation(created.Name) is not null;
        if (Settings.Home is { } home && home != database && RelationsIn(home).Count > 0)
        {
            ReportTwoDatabases(home, database, created.Name.Span, replaces);
        }
        else if (Settings.Home != database && Settings.LaterDatabases.TryGetValue(database, out var mayBeOwn) && !mayBeOwn)
        {
            ReportTwoDatabases(null, database, created.Name.Span, replaces);
        }
        else if (Settings.Home != database && Settings.Current is null && Store.All.Any(item => item is RelationObject { SchemaId: 0 }))
        {
            ReportTwoDatabases(null, database, created.Name.Span, mayBeOne: true);
        }

        Settings = Settings with { Home = database };
        return (FindDatabase(database) ?? Put(new SchemaObject { Name = database })).Id;
    }

    public void NoteDatabase(string name, bool mayExist)
    {
        if (FindDatabase(name) is null && Store.All.Any(item => item is RelationObject { SchemaId: 0 }))
        {
            Settings = Settings with { LaterDatabases = Settings.LaterDatabases.SetItem(name, mayExist) };
        }
    }

    /// <summary>Whether a name that finds a relation means one of another database.</summary>
    /// <param name="relation">The relation.</param>
    /// <param name="name">The name.</param>
    /// <param name="isDefinedAnew">The statement takes it that there may be no such relation, as it would in a second database.</param>
    public bool IsElsewhere(RelationObject relation, ObjectName name, bool isDefinedAnew = false) =>
        !relation.IsTemporary && DatabaseMeantBy(name) is { } meant && (DatabaseOf(relation) is { } own
            ? !Names.Equals(own, meant)
            : Settings.LaterDatabases.TryGetValue(meant, out var mayBeOwn) && (isDefinedAnew || !mayBeOwn));

    /// <summary>Warns if a name means a relation of another database than the one that it finds, and returns whether it does.</summary>
    public bool WarnIfElsewhere(RelationObject relation, ObjectName name, bool isDefinedAnew = false)
    {
        var isElsewhere = IsElsewhere(relation, name, isDefinedAnew);
        if (isElsewhere)
        {
            ReportTwoDatabases(DatabaseOf(relation), DatabaseMeantBy(name)!, name.Span, isHarmful: isDefinedAnew && name.Qualifier is null);
        }

        return isElsewhere;
    }

    private string? DatabaseMeantBy(ObjectName name) =>
        name.Qualifier is { Text: not OwnDatabase and var database } ? database : Settings.Current;

    /// <summary>Each pair of databases is reported once.</summary>
    private void ReportTwoDatabases(string? first, string second, Span at, bool isHarmful = false, bool mayBeOne = false)
    {
        var message = $"The files make tables in both {(first is null ? "the connection's database" : $"'{first}'")} and '{second}', "
            + "but the generated code reaches only the database of its connection. Give each database its own schema files.";
        var place = Log.Locate(at);
        message += isHarmful ? " USE is not sent to the server, so this would reach the other's table." : "";
        message += mayBeOne ? $" If the two are one, leave '{second}' out of the names." : "";
        if (!Log.Diagnostics.Items.Any(
            earlier => earlier.Location == place || earlier.Message.StartsWith(message, StringComparison.Ordinal)))
        {
            Log.Diagnostics.Add(new(SchemaRules.FailsWhenUsed, message, place) { StopsMigrator = isHarmful });
        }
    }

    private SchemaObject? FindDatabase(string? name) => Store.Named<SchemaObject>(name ?? "").Find(schema => schema.Name == name);
}

internal sealed record MySqlSettings : SessionSettings
{
    /// <summary>The database that USE chose.</summary>
    public string? Current { get; init; }

    /// <summary>The database that the last table was made in.</summary>
    public string? Home { get; init; }

    /// <summary>The databases that were created after tables had been made in that of the connection, and whether they may be it.</summary>
    public ImmutableDictionary<string, bool> LaterDatabases { get; init; } = ImmutableDictionary<string, bool>.Empty;

    /// <summary>The values of user variables and prepared statements. It is never changed.</summary>
    public IReadOnlyDictionary<string, object?> Variables { get; init; } = ImmutableDictionary<string, object?>.Empty;
}

/// <summary>The type of a value and, if it is a table's column unchanged, that column: only then does it keep an ENUM type.</summary>
internal sealed record MySqlValue(DataType Type, RelationObject? Table = null, ColumnState? Column = null)
{
    /// <summary>The column comes through a view or subquery that the engine merges into the query around it.</summary>
    public bool IsMerged { get; init; }

    /// <summary>The column comes through a view or subquery whose rows the engine stores first.</summary>
    public bool IsStored { get; init; }
}
