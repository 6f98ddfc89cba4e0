using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Objects;

/// <summary>The one connection that all files run on, so that temporary tables last.</summary>
internal sealed class SqliteSession(ReplayLog log, Checkpoint start) : Session(log, start.Store)
{
    public static Checkpoint Start { get; } = new(ObjectStore.Create(Ascii.IgnoreCase, "temp"), Settings: null, Findings.None);

    /// <summary>The migrator sets them back after each file.</summary>
    public Pragmas Pragmas { get; set; } = new();

    public ViewColumns<DataType> Views { get; } = new();

    /// <summary>Whether the engine makes the table by itself, or a virtual table does. Dumps list such tables.</summary>
    public static bool IsInternal(ObjectStore store, DbObject table) => SqliteParser.IsInternal(table.Name)
        || Enumerable.Range(0, table.Name.Length).Any(split => table.Name[split] == '_'
            && store.Named<RelationObject>(table.Name[..split]).Find(owner => !owner.IsTemporary) is { } owner
            && VirtualTables.IsShadowSuffix(owner.Module, Ascii.ToLower(table.Name[(split + 1)..])));

    /// <summary>The engine lets a null into some primary keys, by an old oversight; no schema means it to.</summary>
    public static bool IsNeverNull(ColumnState column, ConstraintObject? primaryKey) =>
        column.NotNull is not null || primaryKey?.Parts.Any(part => part.Column == column.Number) == true;

    public RelationObject? FindRelation(string name, bool isTemporary) =>
        Store.Named<RelationObject>(name).Find(relation => relation.IsTemporary == isTemporary);

    /// <summary>A name without a database is looked for among the temporary relations, the file's own, and the attached ones.</summary>
    public override RelationObject? FindRelation(ObjectName name)
    {
        var named = Store.Named<RelationObject>(name.Last.Text);
        return name.Qualifier is { } database
            ? named.Find(relation => Ascii.IgnoreCase.Equals(DatabaseOf(relation), database.Text))
            : named.Find(relation => relation is { IsTemporary: true, AttachedIn: null })
                ?? named.Find(relation => !relation.IsTemporary) ?? named.FirstOrDefault();
    }

    public RelationObject RequireRelation(ObjectName name) => FindRelation(name) ?? throw SchemaException.NotFound(
        SchemaRules.UnknownRelation, $"Table or view '{name}' does not exist", name.Last, RelationNames(), "undefined_table");

    public IEnumerable<string> RelationNames() => Store.All.OfType<RelationObject>().Select(relation => relation.Name);

    public ConstraintObject? FindIndex(string name, bool? isTemporary = null) =>
        Store.Named<ConstraintObject>(name).Find(index => index.IsIndexOnly && (isTemporary is null || index.IsTemporary == isTemporary));

    private static string DatabaseOf(RelationObject relation) => relation.AttachedIn ?? (relation.IsTemporary ? "temp" : "main");
}

/// <summary>The pragmas that decide what a rename rewrites.</summary>
internal sealed record Pragmas(bool AltersAsOfOld = false, bool HasForeignKeys = true);
