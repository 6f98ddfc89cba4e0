using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>Adds, names and drops keys as the engine does, since later migrations drop them by those names.</summary>
internal sealed class KeyEditor(MySqlDatabase database, ReplayLog log)
{
    /// <summary>The names that one server or the other gives a check that has none.</summary>
    private static readonly Regex UnnamedCheck = new(
        @"^CONSTRAINT_\d+$|_chk_\d+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static StringComparer Names => TableState.Names;

    public static TableState Drop(TableState table, DropKey drop)
    {
        var key = drop.Kinds.Select(kind => table.Keys.FirstOrDefault(key => key.Kind == kind && Names.Equals(key.Name, drop.Name.Text)))
            .FirstOrDefault(found => found is not null);
        return key is not null ? table with { Keys = [.. table.Keys.Where(other => !ReferenceEquals(other, key))] }
            : drop.IsOptional || (drop.Kinds.Contains(KeyKind.Check) && UnnamedCheck.IsMatch(drop.Name.Text)) ? table
            : throw NotFound(table, drop.Name);
    }

    public static TableState Rename(TableState table, RenameKey rename) =>
        table.Keys.IndexWhere(key => key.IsIndex && Names.Equals(key.Name, rename.Name.Text)) is >= 0 and var index
            ? table with { Keys = table.Keys.With(index, table.Keys[index] with { Name = rename.NewName.Text, IsImplicit = false }) }
            : rename.IsOptional ? table : throw NotFound(table, rename.Name);

    /// <summary>Makes the columns of the primary key NOT NULL, which they stay if it is dropped.</summary>
    public static TableState Settle(TableState table) => (table.PrimaryKey?.Columns ?? []).Select(table.Find).NotNull().Distinct()
        .Aggregate(table, (settled, column) => settled.Replace(column, column with { Column = column.Column with { IsNullable = false } }));

    public TableState Add(TableState table, KeyDefinition definition)
    {
        List<string> columns = [.. definition.Columns.Select(column => table.Require(column).Name)];
        var key = new KeyState(definition.Kind, definition.Name?.Text ?? "", columns, log.Locate(definition.Name?.Span ?? definition.Span))
        {
            HasExpression = definition.HasExpression,
        };
        var rivals = table.Keys.Where(other => key.IsIndex ? other is { IsIndex: true, IsImplicit: false } : other.Kind == key.Kind)
            .ToList();
        var stem = key.Kind == KeyKind.Primary ? "PRIMARY" : columns.FirstOrDefault() ?? "functional_index";
        var name = definition.Name?.Text ?? (key.Kind == KeyKind.Primary || definition.IsOptional ? stem : null);
        if (rivals.Find(other => Names.Equals(other.Name, name)) is { } first)
        {
            return definition.IsOptional ? table
                : throw (key.Kind == KeyKind.Primary
                    ? new(SchemaRules.Duplicate, $"Table '{table.Name}' already has a primary key: see {first.Location}.", definition.Span)
                    : SchemaException.Duplicate(key.IsIndex ? "index" : "constraint", definition.Name!, first.Location));
        }

        if (!key.IsIndex)
        {
            return key.Kind == KeyKind.Foreign ? AddForeignKey(table, key, definition)
                : definition.Name is null ? table
                : table with { Keys = [.. table.Keys, key] };
        }

        name ??= Enumerable.Range(1, rivals.Count + 1).Select(n => n == 1 ? stem : $"{stem}_{n}")
            .First(free => !rivals.Exists(other => Names.Equals(other.Name, free)));
        return table with
        {
            Keys = [.. table.Keys.Where(other => !other.IsImplicit || !Names.Equals(other.Name, name)), key with { Name = name }],
        };
    }

    /// <summary>Takes a dropped column out of the indexes, and drops those that had no other.</summary>
    public TableState WithoutColumn(TableState table, Name column)
    {
        var user = table.Keys.FirstOrDefault(key => key.Kind == KeyKind.Foreign && key.Columns.Contains(column.Text, Names))
            ?? database.KeysTo(table.Name).Where(found => found.Table.Name != table.Name).Select(found => found.Key)
                .FirstOrDefault(key => key.TargetColumns.Contains(column.Text, Names));
        if (user is not null && database.ChecksForeignKeys)
        {
            var message = $"The foreign key '{user.Name}' at {user.Location} needs the column '{column}'. Drop that key first.";
            throw new SchemaException(SchemaRules.StillInUse, message, column.Span);
        }

        var keys = table.Keys.Where(key => !ReferenceEquals(key, user))
            .Select(key => key with { Columns = [.. key.Columns.Where(name => !Names.Equals(name, column.Text))] });
        return table with { Keys = [.. keys.Where(key => key.Columns.Count > 0 || key.HasExpression || key.Kind == KeyKind.Check)] };
    }

    public TableState RenameColumns(TableState table, Func<string, string> newName)
    {
        KeyState Follow(KeyState key) =>
            key.Target == table.Name ? key with { TargetColumns = [.. key.TargetColumns.Select(newName)] } : key;
        foreach (var other in Referrers(table))
        {
            database.Put(other with { Keys = [.. other.Keys.Select(Follow)] });
        }

        return table with { Keys = [.. table.Keys.Select(key => Follow(key) with { Columns = [.. key.Columns.Select(newName)] })] };
    }

    /// <summary>Makes the foreign keys follow a table to its new name, and renames those that are named after it.</summary>
    public TableState RenameTable(TableState table, string name)
    {
        KeyState Follow(KeyState key) => key.Target == table.Name ? key with { Target = name } : key;
        foreach (var other in Referrers(table))
        {
            database.Put(other with { Keys = [.. other.Keys.Select(Follow)] });
        }

        var keys = table.Keys.Select(
            key => key.Kind == KeyKind.Foreign && key.Name.StartsWith($"{table.Name}_ibfk_", StringComparison.Ordinal)
            ? key with { Name = name + key.Name[table.Name.Length..] }
            : key);
        return table with { Keys = [.. keys.Select(Follow)] };
    }

    private static SchemaException NotFound(TableState table, Name name) => SchemaException.NotFound(
        SchemaRules.UnknownObject,
        $"The table '{table.Name}' has no such index or constraint as '{name}'",
        name,
        table.Keys.Select(key => key.Name),
        "undefined_object");

    private IEnumerable<TableState> Referrers(TableState table) =>
        database.KeysTo(table.Name).Select(found => found.Table).Where(other => other.Name != table.Name && !table.IsTemporary).Distinct();

    private TableState AddForeignKey(TableState table, KeyState key, KeyDefinition definition)
    {
        if (!table.Keys.Any(other => other.IsIndex && other.Columns.Take(key.Columns.Count).SequenceEqual(key.Columns, Names)))
        {
            var index = key with { Kind = KeyKind.Index, Name = definition.Name?.Text ?? key.Columns[0], IsImplicit = true };
            table = table with { Keys = [.. table.Keys, index] };
        }

        // The other storage engines read a foreign key and forget it.
        if (table.Engine is not ("innodb" or "ndb" or "ndbcluster"))
        {
            return table;
        }

        var name = definition.Target!;
        var isElsewhere = name.Qualifier is not null && table.Database is not null && name.Qualifier.Text != table.Database;
        var target = name.Last.Text == table.Name ? table
            : database.ChecksForeignKeys && !isElsewhere ? database.RequireTable(name)
            : database.FindLoosely(name.Last.Text) as TableState;
        var columns = definition.TargetColumns.Count == 0
            ? target?.PrimaryKey?.Columns ?? key.Columns
            : [.. definition.TargetColumns.Select(
                column => database.ChecksForeignKeys ? target?.Require(column).Name ?? column.Text : column.Text)];
        if (columns.Count != key.Columns.Count)
        {
            var message = $"This foreign key has {key.Columns.Count} columns, but refers to {columns.Count}.";
            throw new SchemaException(SchemaRules.BrokenForeignKey, message, name.Span);
        }

        var prefix = $"{table.Name}_ibfk_";
        var last = table.Keys.Where(other => other.Kind == KeyKind.Foreign && other.Name.StartsWith(prefix, StringComparison.Ordinal))
            .Max(other => Ascii.ToInteger(other.Name[prefix.Length..])) ?? 0;
        key = key with
        {
            Name = definition.Name?.Text ?? $"{prefix}{last + 1}",
            Target = target?.Name ?? name.Last.Text,
            TargetColumns = columns,
        };
        return isElsewhere && target is null ? table : table with { Keys = [.. table.Keys, key] };
    }
}
