using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>Adds, names and drops keys, indexes and checks as the engine does, since later migrations drop them by those names.</summary>
internal sealed class KeyEditor(MySqlSession session)
{
    /// <summary>The names that one server or the other gives a check that has none.</summary>
    private static readonly Regex UnnamedCheck = new(
        @"(?:^CONSTRAINT|_chk)_(\d+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static StringComparer Names => MySqlSession.Names;

    private ObjectStore Store => session.Store;

    public void Drop(RelationObject table, DropConstraint drop)
    {
        var keys = Store.ConstraintsOf(table.Id);
        ConstraintObject? Find(string name) =>
            drop.Kinds.Select(kind => keys.Find(key => key.Kind == kind && Names.Equals(key.Name, name))).NotNull().FirstOrDefault();

        var number = drop.Kinds.Contains(ConstraintKind.Check) ? UnnamedCheck.Match(drop.Name.Text).Groups[1].Value : "";
        if ((Find(drop.Name.Text) ?? (number is "" ? null : Find($"CONSTRAINT_{number}"))) is { } key)
        {
            session.Remove(key);
        }
        else if (!drop.IsOptional && number is "")
        {
            throw NotFound(table, drop.Name);
        }
    }

    public void Rename(RelationObject table, RenameConstraint rename)
    {
        if (Store.ConstraintsOf(table.Id).Find(key => key.HasIndex && Names.Equals(key.Name, rename.Name.Text)) is { } index)
        {
            session.Put(index with { Name = rename.NewName.Text, IsImplicit = false });
        }
        else if (!rename.IsOptional)
        {
            throw NotFound(table, rename.Name);
        }
    }

    public void Add(RelationObject table, AddConstraint add)
    {
        var definition = add.Constraint;
        var key = ConstraintObject.Of(table, definition, value => MySqlBinder.Define(session, value, table));
        key = key with { Location = session.Log.Locate(definition.Name?.Span ?? definition.Span) };
        var name = key.Kind == ConstraintKind.PrimaryKey ? "PRIMARY" : definition.Name?.Text;
        name ??= add.IsOptional ? StemOf(table, key) : null;
        var rivals = Store.ConstraintsOf(table.Id)
            .Where(other => !other.IsImplicit && (key.HasIndex ? other.HasIndex : other.Kind == key.Kind));
        if (rivals.FirstOrDefault(other => Names.Equals(other.Name, name)) is { } first)
        {
            if (add.IsOptional)
            {
                return;
            }

            throw key.Kind == ConstraintKind.PrimaryKey
                ? new(SchemaRules.Duplicate, $"Table '{table.Name}' already has a primary key: see {first.Location}.", definition.Span)
                : SchemaException.Duplicate(key.HasIndex ? "index" : "constraint", definition.Name!, first.Location);
        }

        if (key.HasIndex)
        {
            AddIndex(table, key, name);
        }
        else if (key.Kind == ConstraintKind.ForeignKey)
        {
            AddForeignKey(table, key, definition);
        }
        else
        {
            // The check of a column has no name of its own.
            var needsName = key is { Name: "", IsInline: false };
            session.Put(needsName ? key with { Name = FreeName(table, n => $"CONSTRAINT_{n}"), IsImplicit = true } : key);
        }
    }

    /// <summary>Takes a dropped column out of the indexes, and drops the indexes and checks that had no other.</summary>
    public void DropColumn(RelationObject table, ColumnState column, Name at)
    {
        var keys = Store.ConstraintsOf(table.Id);
        var user = keys.Find(key => key.Kind == ConstraintKind.ForeignKey && key.Columns.Contains(column.Number))
            ?? session.KeysTo(table).Find(key => key.Table != table.Id && ((NamedTarget)key.Target!).Columns.Contains(column.Name, Names));
        if (user is not null && session.ChecksForeignKeys)
        {
            var message = $"The foreign key '{user.Name}' at {user.Location} needs the column '{at}'. Drop that key first.";
            throw new SchemaException(SchemaRules.StillInUse, message, at.Span);
        }

        foreach (var key in keys.Where(key => key.Columns.Contains(column.Number)))
        {
            var rest = key with { Parts = [.. key.Parts.Where(part => part.Column != column.Number)] };
            session.Store = rest.Parts.Count == 0 || key.Kind == ConstraintKind.ForeignKey ? Store.Without(key.Id) : Store.With(rest);
        }
    }

    /// <summary>A check goes if one statement drops all the columns that it reads, even if that adds them anew.</summary>
    public void DropChecksOver(RelationObject table, HashSet<int> dropped)
    {
        bool ReadsOnlyThose(StoredSql condition) => condition.Columns.Any() && condition.Columns.All(read => dropped.Contains(read.Number));
        var keys = Store.ConstraintsOf(table.Id);
        keys.FindAll(check => check.Condition is { } condition && ReadsOnlyThose(condition)).ForEach(session.Remove);
    }

    /// <summary>A new definition of a column has only the check that it declares anew.</summary>
    public void DropOwnCheck(RelationObject table, ColumnState column) => Store.ConstraintsOf(table.Id)
        .FindAll(check => check is { Kind: ConstraintKind.Check, Name: "" } && check.Columns.Contains(column.Number))
        .ForEach(session.Remove);

    public void RenameColumns(RelationObject table, Func<string, string> newName) =>
        ChangeKeysTo(table, target => target with { Columns = [.. target.Columns.Select(newName)] });

    /// <summary>Makes the foreign keys follow a table to its new name, and renames those that are named after it.</summary>
    public void RenameTable(RelationObject table, string name)
    {
        ChangeKeysTo(table, target => target with { Table = name });
        foreach (var key in Store.ConstraintsOf(table.Id).Where(key => NumberInName(key, table) is not null))
        {
            session.Put(key with { Name = name + key.Name[table.Name.Length..] });
        }
    }

    /// <summary>What follows the default start in the name of a foreign key, if it has that.</summary>
    private static string? NumberInName(ConstraintObject key, RelationObject table) =>
        key.Kind == ConstraintKind.ForeignKey && key.Name.StartsWith($"{table.Name}_ibfk_", StringComparison.Ordinal)
            ? key.Name[$"{table.Name}_ibfk_".Length..]
            : null;

    private static string StemOf(RelationObject table, ConstraintObject key) =>
        key.Columns.Select(table.Find).NotNull().FirstOrDefault()?.Name ?? "functional_index";

    /// <summary>Whether an index starts with the whole columns of a key.</summary>
    private static bool Serves(ConstraintObject index, ConstraintObject key)
    {
        var whole = index.Parts.TakeWhile(part => part.Suffix is not ['(', ..]).Select(part => part.Column);
        return index.HasIndex && index.Options.Clause("sort") is null && whole.Take(key.Parts.Count).SequenceEqual(key.Columns);
    }

    private SchemaException NotFound(RelationObject table, Name name) => SchemaException.NotFound(
        SchemaRules.UnknownObject,
        $"The table '{table.Name}' has no such index or constraint as '{name}'",
        name,
        Store.ConstraintsOf(table.Id).Select(key => key.Name),
        "undefined_object");

    private void ChangeKeysTo(RelationObject table, Func<NamedTarget, NamedTarget> change) =>
        session.KeysTo(table).ForEach(key => session.Put(key with { Target = change((NamedTarget)key.Target!) }));

    private string FreeName(RelationObject table, Func<int, string> numbered)
    {
        var taken = Store.ConstraintsOf(table.Id).Where(key => key.Kind != ConstraintKind.ForeignKey).Select(key => key.Name).ToList();
        return Enumerable.Range(1, taken.Count + 1).Select(numbered).First(name => !taken.Contains(name, Names));
    }

    private void AddIndex(RelationObject table, ConstraintObject index, string? name)
    {
        Store.ConstraintsOf(table.Id)
            .FindAll(other => other is { IsImplicit: true, HasIndex: true } && (Serves(index, other) || Names.Equals(other.Name, name)))
            .ForEach(session.Remove);
        var stem = StemOf(table, index);
        session.Put(index with { Name = name ?? FreeName(table, n => n == 1 ? stem : $"{stem}_{n}") });
    }

    private void AddForeignKey(RelationObject table, ConstraintObject key, ConstraintDefinition definition)
    {
        // An index that was made for a like key gives way to the new one's.
        bool Stays(ConstraintObject index) => !index.IsImplicit || index.Parts.Count > key.Parts.Count;
        if (!Store.ConstraintsOf(table.Id).Exists(index => Serves(index, key) && Stays(index)))
        {
            AddIndex(table, key with { Kind = ConstraintKind.Index, IsImplicit = true, Options = [] }, definition.Name?.Text);
        }

        // The other storage engines read a foreign key and forget it.
        if (table.Options.ValueOf("engine") is not (null or "innodb" or "ndb" or "ndbcluster"))
        {
            return;
        }

        var name = definition.Target!;
        var isElsewhere = name.Qualifier is not null && session.DatabaseOf(table) is { } database && name.Qualifier.Text != database;
        var target = name.Last.Text == table.Name ? table
            : session.ChecksForeignKeys && !isElsewhere ? session.RequireTable(name)
            : session.FindTable(name.Last.Text);
        target = target is not null && name.Qualifier is not null && session.IsElsewhere(target, name) ? null : target;
        var columns = TargetColumnsOf(definition, target);
        if (columns.Count != key.Parts.Count)
        {
            var message = $"This foreign key has {key.Parts.Count} columns, but refers to {columns.Count}.";
            throw new SchemaException(SchemaRules.BrokenForeignKey, message, name.Span);
        }

        if (!isElsewhere || target is not null)
        {
            var last = Store.ConstraintsOf(table.Id).Max(other => Ascii.ToInteger(NumberInName(other, table) ?? "")) ?? 0;
            session.Put(key with
            {
                Name = definition.Name?.Text ?? $"{table.Name}_ibfk_{last + 1}",
                Target = new NamedTarget(target?.Name ?? name.Last.Text, columns),
            });
        }
    }

    private List<string> TargetColumnsOf(ConstraintDefinition key, RelationObject? target)
    {
        if (key.TargetColumns.Count > 0)
        {
            var checkedTable = session.ChecksForeignKeys ? target : null;
            return [.. key.TargetColumns.Select(column => checkedTable?.Require(column).Name ?? column.Text)];
        }

        return target is not null && Store.PrimaryKeyOf(target.Id) is { } primary
            ? [.. primary.Columns.Select(target.Find).NotNull().Select(column => column.Name)]
            : [.. key.Columns.Select(column => column.Text)];
    }
}
