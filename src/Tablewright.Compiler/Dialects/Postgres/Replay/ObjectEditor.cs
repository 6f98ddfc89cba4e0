using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Replays what works alike for all objects (DROP, RENAME, SET SCHEMA, COMMENT), and creates their containers.</summary>
internal sealed class ObjectEditor(PostgresSession session, ObjectDropper dropper, DetailEditor details)
{
    private ObjectStore Store => session.Store;

    public void CreateSchema(CreateSchema create, Action<Statement> apply)
    {
        if (session.FindSchema(create.Name.Text) is not { } existing)
        {
            session.Put(new SchemaObject { Name = create.Name.Text, Location = session.Log.Locate(create.Name.Span) });
        }
        else if (!create.IfNotExists)
        {
            throw SchemaException.Duplicate("schema", create.Name, existing.Location, "duplicate_schema");
        }

        var inEngineOrder = create.Elements.OrderBy(element => element switch { CreateSequence => 0, CreateTable => 1, _ => 2 }).ToList();
        session.Path.In(create.Name.Text, () => inEngineOrder.ForEach(apply));
    }

    public void CreateExtension(CreateExtension create)
    {
        if (Store.Named<ExtensionObject>(create.Name.Text).FirstOrDefault() is { } existing)
        {
            if (create.IfNotExists)
            {
                return;
            }

            throw SchemaException.Duplicate("extension", create.Name, existing.Location);
        }

        var section = BuiltInCatalog.FindExtension(create.Name.Text);
        foreach (var required in section?.Requires ?? [])
        {
            CreateExtension(create with { Name = create.Name with { Text = required }, IfNotExists = true });
        }

        var schema = BuiltInCatalog.SchemaOfExtension(create.Name.Text) is { } own
            ? (session.FindSchema(own) ?? session.Put(new SchemaObject { Name = own })).Id
            : create.Schema is { } named ? session.RequireSchema(named).Id
            : session.CurrentSchema?.Id ?? BuiltInCatalog.SchemaId;
        var extension = session.Put(new ExtensionObject(section is not null)
        {
            Name = create.Name.Text,
            SchemaId = schema,
            Location = session.Log.Locate(create.Name.Span),
        });
        foreach (var item in new SectionLoader(name => Store.Named<DbObject>(name), schema, extension.Id).Read(section?.Rows ?? []))
        {
            session.Put(item);
        }
    }

    public void Drop(DropObjects drop)
    {
        List<DbObject> items = [];
        foreach (var reference in drop.Objects)
        {
            if (Find(reference, drop.IfExists) is not { } item)
            {
                continue;
            }

            var remedy = item.Id < 0 ? "it belongs to the engine"
                : item is ConstraintObject { IsIndexOnly: false } ? "use ALTER TABLE ... DROP CONSTRAINT"
                : KindOf(item) != reference.Kind ? $"use DROP {item.Noun.ToUpperInvariant()}"
                : null;
            items.Add(remedy is null
                ? item
                : throw SchemaException.Rejected($"Cannot drop the {item.Noun} '{item.Name}' this way: {remedy}.", reference.Name.Span));
        }

        dropper.Drop(items, drop.Cascade, drop.Objects[0].Name.Span.To(drop.Objects[^1].Name.Span));
    }

    public void Rename(RenameObject rename)
    {
        if (Find(rename.Object, rename.IfExists) is not { Id: > 0 } item)
        {
            return;
        }

        if (item is SchemaObject && session.FindSchema(rename.NewName.Text) is { } other)
        {
            throw SchemaException.Duplicate("schema", rename.NewName, other.Location, "duplicate_schema");
        }

        session.RequireUnused(item with { Name = rename.NewName.Text }, rename.NewName);
        session.Rename(item, rename.NewName.Text);
    }

    public void SetOptions(SetObjectOptions set)
    {
        if (Find(set.Object, ifExists: true) is { Id: > 0 } item)
        {
            var resetsAll = set.Options.Any(option => option.Name == "set all");
            List<Option> kept = [.. item.Options.Where(option => !resetsAll || !option.Name.StartsWith("set ", StringComparison.Ordinal))];
            session.Put(item with { Options = kept.Apply(set.Options.Select(session.Path.Resolve)) });
        }
    }

    public void Move(MoveObject move)
    {
        if (Find(move.Object, move.IfExists) is not { Id: > 0 } item)
        {
            return;
        }

        // Indexes, constraints and owned sequences go along with a table, and an extension's objects with it.
        var schema = session.RequireSchema(move.Schema).Id;
        var along = Store.DependentsOf(item.Id).Where(dependent => (dependent.ExtensionId == item.Id && dependent.SchemaId == item.SchemaId)
            || (dependent is ConstraintObject constraint && constraint.Table == item.Id)
            || dependent is RelationObject { Kind: ObjectKind.Sequence });
        foreach (var moved in along.Prepend(item).Select(old => old with { SchemaId = schema }))
        {
            session.RequireUnused(moved, move.Object.Name.Last);
            session.Put(moved);
        }
    }

    public void Comment(CommentOn comment)
    {
        var (name, text) = (comment.Object.Name, comment.Text is "" ? null : comment.Text);
        if (comment.Object.Kind == ObjectKind.Constraint && details.Find(comment.Object) is TriggerObject trigger)
        {
            // A constraint trigger is a constraint too, with a comment of its own.
            var option = new Option("constraint comment", text is null ? null : SqlSpeller.Literal(text));
            session.Put(trigger with { Options = trigger.Options.Apply(option) });
        }
        else if (comment.Object.Kind != ObjectKind.Column)
        {
            if (Find(comment.Object, ifExists: false) is { Id: > 0 } item)
            {
                session.Put(item with { Comment = text });
            }
        }
        else if (name.Qualifier is null)
        {
            throw SchemaException.Rejected($"Column '{name}' needs the name of its table before it.", name.Span);
        }
        else if (session.RequireRelation(name.WithoutLast()) is { Id: > 0 } table)
        {
            session.Put(table.Replace(table.Require(name.Last) with { Comment = text }));
        }
    }

    private static ObjectKind KindOf(DbObject item) => item switch
    {
        RelationObject relation => relation.Kind,
        ConstraintObject => ObjectKind.Index,
        TriggerObject => ObjectKind.Trigger,
        PolicyObject => ObjectKind.Policy,
        TypeObject => ObjectKind.Type,
        RoutineObject => ObjectKind.Routine,
        OperatorObject => ObjectKind.Operator,
        SchemaObject => ObjectKind.Schema,
        _ => ObjectKind.Extension,
    };

    /// <summary>Finds the object, and returns null if it is missing and may be.</summary>
    private DbObject? Find(ObjectReference reference, bool ifExists)
    {
        var name = reference.Name;
        var item = reference.Kind switch
        {
            ObjectKind.Schema => session.FindSchema(name.Last.Text),
            ObjectKind.Extension => Store.Named<ExtensionObject>(name.Last.Text).FirstOrDefault(),
            ObjectKind.Type => session.FindType(name),
            ObjectKind.Routine => session.FindOverload<RoutineObject>(reference),
            ObjectKind.Operator => session.FindOverload<OperatorObject>(reference),
            _ when reference.IsDetail => details.Find(reference),
            _ => session.FindRelationOrIndex(name),
        };
        if (item is not null || ifExists || MayBeUntracked(reference.Kind))
        {
            return item;
        }

        var noun = RelationObject.NounFor(reference.Kind);
        noun = char.ToUpperInvariant(noun[0]) + noun[1..];
        throw reference.Kind switch
        {
            ObjectKind.Schema =>
                session.NotFound(SchemaRules.UnknownObject, noun, name, other => other is SchemaObject, "invalid_schema_name"),
            ObjectKind.Type => session.TypeNotFound(name),
            ObjectKind.Index => session.IndexNotFound(name),
            ObjectKind.Routine or ObjectKind.Operator => SchemaException.NotFound(
                SchemaRules.UnknownObject, $"{noun} '{name}' does not exist with these arguments", name.Last, [], "undefined_function"),
            _ => session.NotFound(SchemaRules.UnknownRelation, noun, name, other => other is RelationObject, "undefined_table"),
        };
    }

    /// <summary>Partitions get indexes of their own, and extensions and their functions may come from outside the files.</summary>
    private bool MayBeUntracked(ObjectKind kind) => kind switch
    {
        ObjectKind.Index =>
            Store.All.Any(item => item is RelationObject { HasInheritedConstraints: true } or RelationObject { IsPartitioned: true }),
        ObjectKind.Routine or ObjectKind.Operator => Store.All.Any(item => item is ExtensionObject),
        _ => kind == ObjectKind.Extension,
    };

}
