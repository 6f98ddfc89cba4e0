using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>Creates, alters, renames and drops tables, views and sequences.</summary>
internal sealed class RelationEditor(MySqlSession session)
{
    private readonly ObjectDropper _dropper = new(session);

    public void Create(CreateTable create)
    {
        if (NewRelation(create.Table, ObjectKind.Table) is not { } table)
        {
            return;
        }

        if (create.Elements is [LikeClause like])
        {
            Copy(session.RequireTable(like.Source), table);
            return;
        }

        List<TableAction> changes =
        [
            new ChangeOptions(create.Options),
            .. create.Elements.Select(TableAction (element) =>
                element is ColumnDefinition column ? new AddColumn(column) : new AddConstraint((ConstraintDefinition)element)),
        ];
        if (create.Query is { } query)
        {
            var columns = new MySqlBinder(session, session.Log.Source) { MakesTable = true }.BindNamed(query, []);
            table = table.WithColumns(columns.Select(column => CopyOf(table.Name, column)));
            changes = PlaceAmongSelected(changes, table);
        }

        new TableEditor(session, Put(table).Id).Apply(changes, create.Table.Name.Span);
    }

    public void Create(CreateFromQuery create)
    {
        if (NewRelation(create.Relation, ObjectKind.View) is { } view)
        {
            var binder = new MySqlBinder(session, session.Log.Source);
            var columns = binder.BindNamed(create.Query, create.Columns).Select(column => new ColumnState(column.Name, default, default));
            var query = binder.Keep(session.Log.Source, create.Query.Span);
            Put(view.WithColumns(columns) with { View = create, Definition = query, Options = create.Options });
        }
    }

    public void Create(CreateSequence create)
    {
        if (NewRelation(create.Sequence, ObjectKind.Sequence) is { } sequence)
        {
            Put(sequence with { Options = create.Options.Apply() });
        }
    }

    public void Alter(AlterTable alter)
    {
        if ((alter.IfExists && session.FindExactly(alter.Name) is null) || MySqlSession.IsSystem(alter.Name))
        {
            return;
        }

        var table = session.RequireTable(alter.Name);
        session.WarnIfElsewhere(table, alter.Name);
        new TableEditor(session, table.Id).Apply(alter.Actions, alter.Name.Span);
        if (alter.Actions.OfType<RenameTable>().LastOrDefault() is { NewName: var name }
            && (name.Last.Text != table.Name || session.IsElsewhere(table, name)))
        {
            Rename(session.Store.Relation(table.Id), name);
        }
    }

    public void Rename(RenameTables rename)
    {
        foreach (var (from, to) in rename.Pairs.Where(pair => !rename.IfExists || session.FindExactly(pair.From) is not null))
        {
            var relation = session.RequireRelation(from);
            session.WarnIfElsewhere(relation, from);
            Rename(relation, to);
        }
    }

    public void Drop(DropObjects drop)
    {
        if (drop.Objects[0] is { Kind: ObjectKind.Schema } database)
        {
            _dropper.DropAll(session.RelationsIn(database.Name.Last.Text));
            return;
        }

        foreach (var (kind, name, _) in drop.Objects)
        {
            var relation = drop.OnlyTemporary ? session.FindExactly(name.Last.Text, isTemporary: true) : session.FindExactly(name);
            relation ??= drop.IfExists ? null : session.RequireRelation(name);

            // A qualified name is sent as it is, and so leaves this table alone.
            if (relation is null || (drop.IfExists && name.Qualifier is not null && session.IsElsewhere(relation, name)))
            {
                continue;
            }

            session.WarnIfElsewhere(relation, name, isDefinedAnew: drop.IfExists);
            if (relation.Kind == kind || (relation.Kind == ObjectKind.Sequence && kind == ObjectKind.Table))
            {
                RequireUnreferenced(relation, drop, name);
                _dropper.DropAll(relation);
            }
            else if (!drop.IfExists)
            {
                throw SchemaException.Rejected($"Use DROP {relation.Noun.ToUpperInvariant()} to drop '{relation.Name}'.", name.Span);
            }
        }
    }

    public void DropTemporary() => _dropper.DropAll(session.Store.DependentsOf(ObjectStore.TemporarySchema));

    /// <summary>A column that is also declared keeps its place in the query. Those that are only declared come first.</summary>
    private static List<TableAction> PlaceAmongSelected(List<TableAction> changes, RelationObject selected)
    {
        var declared = changes.OfType<AddColumn>().Where(add => selected.Find(add.Column.Name.Text) is null).ToList();
        return changes.ConvertAll(change => change is not AddColumn add ? change : declared.IndexOf(add) switch
        {
            < 0 => add with { Replaces = add.Column.Name },
            0 => add with { IsFirst = true },
            var index => add with { After = declared[index - 1].Column.Name },
        });
    }

    /// <summary>The counter is not copied, and leaves the default 0 in its place. Nor is a default that reads other columns.</summary>
    private static StoredSql? CopyOfDefault(ColumnState origin)
    {
        var given = origin.Options.Clause(TableEditor.UnusedDefault) ?? (origin.IsIdentity ? "0" : null);
        return given is not null ? StoredSql.Of(given) : origin.Default is { } value && !value.Columns.Any() ? value : null;
    }

    /// <summary>An empty relation of that name, or null if one exists and is to stay.</summary>
    private RelationObject? NewRelation(NewObject created, ObjectKind kind)
    {
        var name = created.Name.Last;
        var schema = session.SchemaForNew(created);
        var existing = session.FindExactly(name.Text, created.IsTemporary);

        // The table of a second database takes the place of its namesake, which is no error of its own.
        var isOfSecond = existing is not null && session.WarnIfElsewhere(existing, created.Name, isDefinedAnew: true);
        if (existing is not null && !(created.OrReplace && existing.Kind == kind) && (created.IfNotExists || !isOfSecond))
        {
            return created.IfNotExists ? null : throw SchemaException.Duplicate(existing.Noun, name, existing.Location);
        }

        var location = session.Log.Locate(name.Span);
        return new(kind) { Name = name.Text, SchemaId = schema, Location = location, ColumnNames = MySqlSession.Names };
    }

    /// <summary>Stores a new relation in the place of any that it replaces.</summary>
    private RelationObject Put(RelationObject relation)
    {
        _dropper.DropAll(new[] { session.FindExactly(relation.Name, relation.IsTemporary) }.NotNull());
        return session.Put(relation);
    }

    /// <summary>LIKE copies all but the foreign keys and the next number.</summary>
    private void Copy(RelationObject model, RelationObject table)
    {
        var keys = session.Store.ConstraintsOf(model.Id).FindAll(key => key.Kind != ConstraintKind.ForeignKey);
        var options = model.Options.Apply(new Option("auto_increment", null));
        table = Put(table.WithColumns(model.Columns) with { Options = options, Comment = model.Comment });
        table = session.Put(table.AdoptExpressions(model));
        keys.ForEach(key => session.Put(key.CopyFor(model, table)));
    }

    private void RequireUnreferenced(RelationObject relation, DropObjects drop, ObjectName at)
    {
        string TableOf(ConstraintObject key) => session.Store.Relation(key.Table).Name;
        var user = session.KeysTo(relation).Find(key => drop.Objects.All(dropped => dropped.Name.Last.Text != TableOf(key)));
        if (session.ChecksForeignKeys && user is not null)
        {
            var message = $"The foreign key '{user.Name}' of '{TableOf(user)}' refers to '{relation.Name}'. Drop that key or table first.";
            throw new SchemaException(SchemaRules.StillInUse, message, at.Span);
        }
    }

    private void Rename(RelationObject relation, ObjectName target)
    {
        var name = target.Last;
        if (target.Qualifier is not null && session.IsElsewhere(relation, target))
        {
            // It leaves its database before the other gets it, so moving the only table makes no second one.
            session.Remove(relation);
            relation = session.Put(relation with { SchemaId = session.SchemaForNew(new(target)) });
            if (name.Text == relation.Name)
            {
                return;
            }
        }

        if (session.FindExactly(name.Text, relation.IsTemporary) is { } taken)
        {
            throw SchemaException.Duplicate(taken.Noun, name, taken.Location);
        }

        new KeyEditor(session).RenameTable(relation, name.Text);
        session.Rename(relation, name.Text);
    }

    private ColumnState CopyOf(string table, BoundColumn<MySqlValue> column)
    {
        var origin = column.Type.Column;
        var type = origin?.Type.Spelled ?? MySqlTypes.ForColumn(column.Type.Type);
        var location = session.Log.Locate(column.Span);
        if (type.Kind == TypeKind.Unknown)
        {
            session.Log.ReportNotInferred(table, column.Name, location, "char");
        }

        var keepsOnUpdate = column.Type is { IsMerged: false, IsStored: false };
        return new(column.Name, TypeRef.Of(type), location)
        {
            NotNull = column.Nulls.IsNeverNull(_ => false) ? NotNull.Nameless : null,
            Expression = origin is null || column.Type.IsMerged ? null : CopyOfDefault(origin),
            CharacterSet = origin?.CharacterSet,
            Collation = origin?.Collation,
            Options = [.. origin?.Options.Where(option => option.Name == "on update" && keepsOnUpdate) ?? []],
            Comment = origin?.Comment,
        };
    }
}
