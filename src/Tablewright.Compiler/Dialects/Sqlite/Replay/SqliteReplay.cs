using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Replay;

/// <summary>Replays SQLite's statements, itself where they are about indexes, triggers or drops.</summary>
internal sealed class SqliteReplay : SchemaReplay
{
    private readonly SqliteSession _session;
    private readonly RelationCreator _creator;
    private readonly TableAlterer _alterer;
    private readonly TriggerEditor _triggers;

    public SqliteReplay(SqliteSession session)
        : base(session)
    {
        _session = session;
        _creator = new(session);
        _alterer = new(session, _creator);
        _triggers = new(session, isNamedPerTable: false);
    }

    protected override void ApplyOwn(Statement statement)
    {
        Action apply = statement switch
        {
            CreateTable create => () => _creator.Create(create),
            CreateFromQuery create => () => _creator.Create(create),
            CreateIndex create => () => CreateIndex(create),
            CreateTrigger create => () => _triggers.Create(create, table => DefineTrigger(create, table)),
            DropObjects { Objects: [{ Kind: ObjectKind.Trigger } trigger] } => () => _triggers.Drop(trigger),
            DropObjects { Objects: [{ Kind: ObjectKind.Index } index] } drop => () => DropIndex(index.Name.Last, drop.IfExists),
            DropObjects drop => () => DropRelation(drop.Objects[0], drop.IfExists),
            AlterTable alter => () => _alterer.Alter(alter),
            SpatialCalls spatial => () => new SpatialEditor(_session, Apply).Run(spatial),
            AttachScratch attach => () => _session.Put(new SchemaObject { Name = attach.Name.Text }),
            DetachDatabase detach => () => Detach(detach.Name.Text),
            SetPragma pragma => () => Set(pragma),
            EmbeddedStatement embedded => () => Log.In(embedded.Source, () => Apply(embedded.Statement)),
            _ => () => Log.ReportUnfollowed("This statement is not followed.", statement.Span),
        };
        apply();
    }

    /// <summary>What a database in memory holds goes with it. A file keeps its tables.</summary>
    private void Detach(string database)
    {
        if (_session.Store.Named<SchemaObject>(database) is [{ Id: not ObjectStore.TemporarySchema } scratch, ..])
        {
            var relations = _session.Store.DependentsOf<RelationObject>(
                ObjectStore.TemporarySchema, relation => relation.AttachedIn is { } own && Ascii.IgnoreCase.Equals(own, database));
            new ObjectDropper(_session).DropAll([scratch, .. relations]);
        }
    }

    private void Set(SetPragma pragma) => _session.Pragmas = pragma.Name switch
    {
        "legacy_alter_table" => _session.Pragmas with { AltersAsOfOld = pragma.IsOn },
        "foreign_keys" => _session.Pragmas with { HasForeignKeys = pragma.IsOn },
        _ => _session.Pragmas,
    };

    private StoredSql DefineTrigger(CreateTrigger create, RelationObject table) =>
        _creator.KeepQueries(create.Definition, [new TableSource(create.Table), create.Condition, .. create.Body])
            .With(new ObjectMention(create.Table, table.Id));

    private void CreateIndex(CreateIndex create)
    {
        var name = create.Index.Name!;
        var found = create.IsTemporary ? _session.FindRelation(create.Table.Last.Text, true) : _session.FindRelation(create.Table);
        if (_session.FindIndex(name.Text, found?.IsTemporary) is { } existing)
        {
            if (create.IfNotExists)
            {
                return;
            }

            throw SchemaException.Duplicate("index", name, existing.Location);
        }

        var table = found ?? _session.RequireRelation(create.Table);
        if (table.IsView)
        {
            throw SchemaException.Rejected("A view cannot have an index.", create.Table.Span);
        }

        if (_session.FindRelation(name.Text, table.IsTemporary) is { } other)
        {
            throw SchemaException.Duplicate(other.Noun, name, other.Location);
        }

        // A name in double quotes that is no column's counts as a string.
        var elements = create.Index.Elements.Select(element =>
            element.Column is { } column && table.Find(column.Text) is null && Log.Source.Text[column.Span.Start] == '"'
                ? element with { Value = new UnparsedValue { Span = column.Span } }
                : element);
        var definition = create.Index with { Elements = [.. elements] };
        var index = ConstraintObject.Of(table, definition, value => SqliteBinder.Define(_session, value, table));
        _session.Put(index with { IsIndexOnly = true, Location = Log.Locate(name.Span) });
    }

    private void DropIndex(Name name, bool ifExists)
    {
        if (_session.FindIndex(name.Text) is { } index)
        {
            _session.Remove(index);
        }
        else if (!ifExists)
        {
            var known = _session.Store.All.OfType<ConstraintObject>().Where(other => other.IsIndexOnly).Select(other => other.Name);
            throw SchemaException.NotFound(SchemaRules.UnknownObject, $"Index '{name}' does not exist", name, known, "undefined_object");
        }
    }

    private void DropRelation(ObjectReference reference, bool ifExists)
    {
        var name = reference.Name;
        if (_session.FindRelation(name) is null && (ifExists || SqliteParser.IsInternal(name.Last.Text)))
        {
            return;
        }

        var relation = _session.RequireRelation(name);
        if (relation.Kind != reference.Kind)
        {
            throw SchemaException.Rejected($"Use DROP {relation.Noun.ToUpperInvariant()} to drop '{relation.Name}'.", name.Span);
        }

        new ObjectDropper(_session).DropAll(relation);
    }
}
