using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Binding;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>Creates, alters, renames and drops tables, views and sequences.</summary>
internal sealed class RelationEditor(MySqlDatabase database, ReplayLog log, ViewColumns views)
{
    private readonly TableEditor _tables = new(database, log);

    public void Create(CreateTable create)
    {
        var name = create.Table.Name;
        if (!database.Admits(create.Table, "table"))
        {
            return;
        }

        var table = new TableState(name.Last.Text, log.Locate(name.Last.Span));
        if (create.Like is { } like)
        {
            var model = database.RequireTable(like);
            var keys = model.Keys.Where(key => key.Kind != KeyKind.Foreign);
            table = model with { Name = table.Name, Location = table.Location, Keys = [.. keys], FormerNames = default };
        }

        table = table with { IsTemporary = create.Table.IsTemporary, Database = database.DatabaseOf(name) };
        var elements = create.Elements;
        if (create.Query is { } query)
        {
            // A column that is also declared keeps its place in the query. Those that are only declared come first.
            var columns = new MySqlBinder(database, views, log.Source).BindNamed(query, []);
            var selected = table = table with { Columns = [.. columns.Select(column => CopyOf(name.Last.Text, column))] };
            var declared = elements.OfType<ColumnDefinition>().Where(column => selected.Find(column.Name.Text) is null).ToList();
            elements =
            [
                .. elements.Select(element => element is not ColumnDefinition column ? element : declared.IndexOf(column) switch
                {
                    < 0 => column with { Replaces = column.Name },
                    0 => column with { IsFirst = true },
                    var index => column with { After = declared[index - 1].Name },
                }),
            ];
        }

        _tables.Apply(table, elements, name.Span);
    }

    public void Create(CreateView create)
    {
        var name = create.View.Name;
        if (database.Admits(create.View, "view"))
        {
            var binder = new MySqlBinder(database, views, log.Source);
            var columns = binder.BindNamed(create.Query, create.Columns);
            var view = new ViewState(name.Last.Text, log.Locate(name.Last.Span), create, log.Source);
            database.Put(view with { Database = database.DatabaseOf(name), Seen = binder.Seen, ColumnCount = columns.Count });
        }
    }

    public void Create(CreateSequence create)
    {
        var name = create.Sequence.Name;
        if (database.Admits(create.Sequence, "sequence"))
        {
            var sequence = new SequenceState(name.Last.Text, log.Locate(name.Last.Span));
            database.Put(sequence with { Database = database.DatabaseOf(name), IsTemporary = create.Sequence.IsTemporary });
        }
    }

    public void Alter(AlterTable alter)
    {
        if ((alter.IfExists && database.Find(alter.Table) is null) || MySqlDatabase.IsSystem(alter.Table))
        {
            return;
        }

        var table = _tables.Apply(database.RequireTable(alter.Table), alter.Changes, alter.Table.Span);
        if (alter.Changes.OfType<RenameTable>().LastOrDefault() is { } rename && rename.NewName.Last.Text != table.Name)
        {
            Rename(table, rename.NewName.Last);
        }
    }

    public void Rename(RenameTables rename)
    {
        foreach (var (from, to) in rename.Pairs.Where(pair => !rename.IfExists || database.Find(pair.From) is not null))
        {
            Rename(database.Require(from), to.Last);
        }
    }

    public void Drop(Drop drop)
    {
        if (drop.Kind == "database")
        {
            database.All.Where(relation => relation.Database == drop.Names[0].Last.Text).ToList().ForEach(database.Remove);
            return;
        }

        foreach (var name in drop.Names)
        {
            var relation = drop.IsTemporary ? database.Find(name.Last.Text, isTemporary: true) : database.Find(name);
            relation ??= drop.IfExists ? null : database.Require(name);
            if (relation?.Noun == drop.Kind || (relation is SequenceState && drop.Kind == "table"))
            {
                RequireUnreferenced(relation, drop, name);
                database.Remove(relation);
            }
            else if (relation is not null && !drop.IfExists)
            {
                throw SchemaException.Rejected($"Use DROP {relation.Noun.ToUpperInvariant()} to drop '{relation.Name}'.", name.Span);
            }
        }
    }

    private void RequireUnreferenced(RelationState relation, Drop drop, ObjectName at)
    {
        var users = database.KeysTo(relation.Name).Where(found => drop.Names.All(name => name.Last.Text != found.Table.Name));
        if (database.ChecksForeignKeys && !relation.IsTemporary && users.FirstOrDefault() is ({ } table, var key))
        {
            var message = $"The foreign key '{key.Name}' of '{table.Name}' refers to '{relation.Name}'. Drop that key or table first.";
            throw new SchemaException(SchemaRules.StillInUse, message, at.Span);
        }
    }

    private void Rename(RelationState relation, Name name)
    {
        if (database.Find(name.Text, relation.IsTemporary) is { } taken)
        {
            throw SchemaException.Duplicate(taken.Noun, name, taken.Location);
        }

        database.Remove(relation);
        var moved = relation is TableState table ? new KeyEditor(database, log).RenameTable(table, name.Text) : relation;
        database.Put(moved with { Name = name.Text, FormerNames = log.AddFormerName(relation.FormerNames, relation.Name) });
    }

    private ColumnState CopyOf(string table, BoundColumn<MySqlValue> column)
    {
        var origin = column.Type.Column;
        var type = origin?.Column.Type ?? MySqlTypes.Settle(column.Type.Type);
        var isNullable = !column.Nulls.Holds(_ => false);
        if (type.Kind == TypeKind.Unknown)
        {
            log.ReportNotInferred(table, column.Name, log.Locate(column.Span), "char");
        }

        // The counter is not copied, and leaves the default 0 in its place.
        var value = origin?.Column.Generation == Generation.ByDefault ? "0" : origin?.Column.Default;
        return new(new(column.Name, type, isNullable, log.Locate(column.Span)) { Default = value, Comment = origin?.Column.Comment })
        {
            CharacterSet = origin?.CharacterSet,
        };
    }
}
