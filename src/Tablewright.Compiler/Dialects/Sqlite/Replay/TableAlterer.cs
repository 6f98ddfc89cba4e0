using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Replay;

/// <summary>Replays ALTER TABLE. Like the engine, it rewrites the foreign keys, views and triggers that use a renamed name.</summary>
internal sealed class TableAlterer(SqliteSession session, RelationCreator creator)
{
    private ObjectStore Store => session.Store;

    public void Alter(AlterTable alter)
    {
        var table = session.RequireRelation(alter.Name);
        if (table.IsView)
        {
            throw SchemaException.Rejected("A view cannot be altered.", alter.Name.Span);
        }

        switch (alter.Actions[0])
        {
            case RenameTable rename:
                Rename(table, rename.NewName.Last);
                break;
            case RenameColumn rename:
                Rename(table, table.Require(rename.Column), rename.NewName);
                break;
            case AddColumn add:
                Add(table, add.Column);
                break;
            case DropColumn drop:
                Drop(table, drop.Column);
                break;
            case AddConstraint { Constraint: { Kind: ConstraintKind.NotNull } notNull }:
                session.Put(table.Replace(table.Require(notNull.Columns[0]) with { NotNull = NotNull.Nameless }));
                break;
            case DropNotNull drop:
                session.Put(table.Replace(table.Require(drop.Column) with { NotNull = null }));
                break;
            case AddConstraint add:
                creator.AddConstraint(table.Id, add.Constraint);
                break;
            case DropConstraint drop:
                Store.Named<ConstraintObject>(drop.Name.Text)
                    .FindAll(check => check.Table == table.Id && check.Kind == ConstraintKind.Check)
                    .ForEach(session.Remove);
                break;
        }
    }

    private void Add(RelationObject table, ColumnDefinition column)
    {
        if (column.Constraints.Any(key => key.Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique))
        {
            throw SchemaException.Rejected(
                "SQLite cannot add a PRIMARY KEY or UNIQUE column. Add a unique index after it.", column.Name.Span);
        }

        Limits.EnsureColumns(table.Columns.Count + 1, column.Name.Span);
        session.Put(creator.AddColumn(table, column));
        creator.BindComputation(table.Id, column);
        foreach (var constraint in column.Constraints)
        {
            creator.AddConstraint(table.Id, constraint);
        }
    }

    private void Rename(RelationObject table, Name name)
    {
        if (session.FindRelation(name.Text, table.IsTemporary) is { } other)
        {
            throw SchemaException.Duplicate(other.Noun, name, other.Location);
        }

        if (!session.Pragmas.AltersAsOfOld)
        {
            RenameInTexts(table, 0, name.Text, isQuoted: true);
        }

        session.Rename(table, name.Text);
        foreach (var trigger in Store.DetailsOf<TriggerObject>(table.Id))
        {
            session.Put(trigger with { Definition = Naming(trigger.Definition!, name.Text) });
        }

        if (!session.Pragmas.AltersAsOfOld || session.Pragmas.HasForeignKeys)
        {
            ChangeForeignKeys(table.Name, target => target with { Table = name.Text });
        }
    }

    private void Rename(RelationObject table, ColumnState column, Name name)
    {
        if (table.Find(name.Text) is { } other && other.Number != column.Number)
        {
            throw SchemaException.Duplicate("column", name, other.Location);
        }

        RenameInTexts(table, column.Number, name.Text, isQuoted: name.Span.Length > name.Text.Length);
        var formerNames = session.Log.AddFormerName(column.FormerNames, column.Name);
        session.Put(table.Replace(column with { Name = name.Text, FormerNames = formerNames }));
        ChangeForeignKeys(table.Name, target => target with
        {
            Columns = [.. target.Columns.Select(old => Ascii.IgnoreCase.Equals(old, column.Name) ? name.Text : old)],
        });
    }

    /// <summary>A column takes its own checks with it, and a foreign key that has no other column.</summary>
    private void Drop(RelationObject table, Name name)
    {
        var column = table.Require(name);
        var keys = Store.ConstraintsOf(table.Id).FindAll(key => key.Columns.Contains(column.Number));
        var key = keys.Find(key => key is not ({ Kind: ConstraintKind.ForeignKey, Parts.Count: 1 } or { Kind: ConstraintKind.Check }));
        var user = key is not null ? $"the {(key.IsIndexOnly ? "index" : "key")} at {key.Location}"
            : Store.Mentioning<RelationObject>(table.Name).Find(view => Reads(view, new(table.Id, column.Number))) is { } view
                ? $"view '{view.Name}'"
            : null;
        if (user is not null)
        {
            var message = $"Cannot drop column '{table.Name}.{column.Name}', because {user} uses it.";
            throw new SchemaException(SchemaRules.StillInUse, message, name.Span);
        }

        keys.ForEach(session.Remove);
        session.Put(table.Without(column));
    }

    private static StoredSql Naming(StoredSql text, string table) => text with { TableNames = [.. text.TableNames, table] };

    private bool Reads(RelationObject view, ColumnId column) => SqliteBinder.FindNames(session, view, column).Count > 0;

    private void ChangeForeignKeys(string table, Func<NamedTarget, NamedTarget> change) =>
        Store.Mentioning<ConstraintObject>(table).ForEach(key => session.Put(key with { Target = change((NamedTarget)key.Target!) }));

    /// <summary>Replaces the name of a table, with the column 0, or of one of its columns in the views and triggers.</summary>
    private void RenameInTexts(RelationObject table, int column, string name, bool isQuoted)
    {
        var users = Store.Mentioning<DbObject>(table.Name).Where(item => item.Definition is not null)
            .Select(item => (Item: item, Places: SqliteBinder.FindNames(session, item, new(table.Id, column))))
            .ToList();
        foreach (var (item, places) in users.Where(user => user.Places.Count > 0))
        {
            var text = item.Definition!;
            var replacements =
                from place in places
                let needsQuotes = isQuoted || text.Source.Text[place.Start] is '"' or '`' or '[' or '\''
                select new Replacement(place, name, needsQuotes ? $"\"{name.Replace("\"", "\"\"")}\"" : name);
            var kept = text.Mentions.Where(old => old is not Replacement || !places.Contains(old.Span));
            text = text with { Mentions = [.. kept, .. replacements] };
            session.Put(item with { Definition = column == 0 ? Naming(text, name) : text });
        }
    }
}
