using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Sqlite.Binding;
using Tablewright.Compiler.Sqlite.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Replay;

/// <summary>Replays ALTER TABLE. Like the engine, it rewrites the foreign keys and views that use a renamed name.</summary>
internal sealed class TableAlterer(SqliteDatabase database, ReplayLog log, RelationCreator creator)
{
    private bool _isLegacy;
    private bool _hasForeignKeys = true;

    public void Set(SetPragma pragma)
    {
        _isLegacy = pragma.Name == "legacy_alter_table" ? pragma.IsOn : _isLegacy;
        _hasForeignKeys = pragma.Name == "foreign_keys" ? pragma.IsOn : _hasForeignKeys;
    }

    public void Alter(AlterTable alter)
    {
        var table = database.Require(alter.Table) as TableState
            ?? throw SchemaException.Rejected("A view cannot be altered.", alter.Table.Span);
        switch (alter)
        {
            case RenameTable rename:
                Rename(table, rename.NewName);
                break;
            case RenameColumn rename:
                Rename(table, table.Require(rename.Column), rename.NewName);
                break;
            case DropColumn drop:
                Drop(table, drop.Column);
                break;
            case SetNotNull set:
                var column = table.Require(set.Column);
                database.Put(table.Replace(column, column.Column with { IsNullable = !set.NotNull }));
                break;
            case AddColumn add when add.Keys.All(key => key.Kind == KeyKind.Foreign):
                Limits.EnsureColumns(table.Columns.Count + 1, add.Column.Name.Span);
                database.Put(add.Keys.Aggregate(creator.AddColumn(table, add.Column), creator.AddKey));
                break;
            case AddColumn add:
                throw SchemaException.Rejected(
                    "SQLite cannot add a PRIMARY KEY or UNIQUE column. Add a unique index after it.", add.Column.Name.Span);
        }
    }

    private void Rename(TableState table, Name name)
    {
        if (database.Find(name.Text, table.IsTemporary) is { } other)
        {
            throw SchemaException.Duplicate(other is ViewState ? "view" : "table", name, other.Location);
        }

        if (!_isLegacy)
        {
            RenameInViews(new(table.Id, 0), name.Text, isQuoted: true);
        }

        database.Remove(table);
        database.Put(table with { Name = name.Text, FormerNames = log.AddFormerName(table.FormerNames, table.Name) });
        if (!_isLegacy || _hasForeignKeys)
        {
            ChangeForeignKeys(table.Name, key => key with { Target = name.Text });
        }
    }

    private void Rename(TableState table, ColumnState column, Name name)
    {
        if (table.Find(name.Text) is { } other && other.Number != column.Number)
        {
            throw SchemaException.Duplicate("column", name, other.Column.Location);
        }

        RenameInViews(new(table.Id, column.Number), name.Text, isQuoted: name.Span.Length > name.Text.Length);
        var formerNames = log.AddFormerName(column.Column.FormerNames, column.Name);
        database.Put(table.Replace(column, column.Column with { Name = name.Text, FormerNames = formerNames }));
        ChangeForeignKeys(table.Name, key => key with
        {
            TargetColumns = [.. key.TargetColumns.Select(target => Ascii.IgnoreCase.Equals(target, column.Name) ? name.Text : target)],
        });
    }

    private void Drop(TableState table, Name name)
    {
        var column = table.Require(name);
        var keys = table.Keys.ToLookup(key => key.Columns.Contains(column.Number));
        var user = keys[true].FirstOrDefault(key => key is not { Kind: KeyKind.Foreign, Columns.Count: 1 }) is { } key
            ? $"the {(key.IsIndex ? "index" : "key")} at {key.Location}"
            : database.Views.Find(view => ReferencesIn(view, new(table.Id, column.Number)).Count > 0) is { } view ? $"view '{view.Name}'"
            : null;
        if (user is not null)
        {
            var message = $"Cannot drop column '{table.Name}.{column.Name}', because {user} uses it.";
            throw new SchemaException(SchemaRules.StillInUse, message, name.Span);
        }

        database.Put(table with { Columns = [.. table.Columns.Where(kept => kept.Number != column.Number)], Keys = [.. keys[false]] });
    }

    private void ChangeForeignKeys(string target, Func<KeyState, KeyState> change)
    {
        foreach (var table in database.TablesMentioning(target))
        {
            database.Put(table with { Keys = [.. table.Keys.Select(key => key.RefersTo(target) ? change(key) : key)] });
        }
    }

    private void RenameInViews(ColumnId target, string name, bool isQuoted)
    {
        var uses = database.Views.ConvertAll(view => (View: view, References: ReferencesIn(view, target)));
        foreach (var (view, references) in uses.Where(use => use.References.Count > 0))
        {
            database.Put(view with { Text = view.Text.Rename(references, name, isQuoted) });
        }
    }

    private List<Reference> ReferencesIn(ViewState view, ColumnId target)
    {
        var binder = SqliteBinder.For(view, database);
        try
        {
            binder.BindQuery(view.Definition.Query);
        }
        catch (SchemaException)
        {
            // In the middle of a rebuild a view may lack its table. One that stays broken is reported at the end.
        }

        return binder.References.FindAll(reference => reference.Target == target);
    }
}
