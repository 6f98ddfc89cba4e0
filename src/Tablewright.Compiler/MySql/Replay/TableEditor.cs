using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>
/// Applies the changes of one statement to a table. The engine takes them together rather than in turn: drops come first, and every
/// old name means the table as it was, so that two columns can swap names.
/// </summary>
internal sealed class TableEditor(MySqlDatabase database, ReplayLog log)
{
    private readonly KeyEditor _keys = new(database, log);

    /// <summary>Changes the table and stores it. A faulty column or key is reported, and the rest is kept.</summary>
    public TableState Apply(TableState table, IReadOnlyList<TableChange> changes, Span at)
    {
        var before = table;
        void ForEach<T>(IEnumerable<T> items, Func<T, TableState> apply) =>
            items.ToList().ForEach(item => log.Attempt(() => table = apply(item)));

        Limits.EnsureColumns(changes.OfType<ColumnDefinition>().Count(), at);
        ForEach(changes.OfType<SetOption>(), option => SetOption(table, option));
        ForEach(changes.OfType<DropKey>(), drop => KeyEditor.Drop(table, drop));
        ForEach(changes.OfType<RenameKey>(), rename => KeyEditor.Rename(table, rename));

        var dropped = changes.OfType<DropColumn>().Where(drop => !drop.IsOptional || table.Find(drop.Name.Text) is not null).ToList();
        var columns = changes.OfType<ColumnDefinition>().Where(column => Applies(column, before, dropped)).ToList();
        ForEach(dropped, drop => DropColumn(table, drop.Name, isReplaced: columns.Exists(added => Same(added.Name, drop.Name))));
        table = Rename(table, [.. changes.OfType<RenameColumn>(), .. columns.Select(column => RenameIn(column, table)).NotNull()]);
        ForEach(columns, column => Define(table, column));
        ForEach(changes, change => Adjust(table, change));

        // Indexes come before foreign keys, which need no index of their own if one serves them.
        var keys = changes.SelectMany<TableChange, TableChange>(
            change => change is ColumnDefinition column && columns.Contains(column) ? column.Keys : [change])
            .OfType<KeyDefinition>();
        ForEach(keys.OrderBy(key => key.Kind == KeyKind.Foreign), key => _keys.Add(table, key));

        table = KeyEditor.Settle(table);
        Limits.EnsureColumns(table.Columns.Count, at);
        if (before.Columns.Count > 0 && table.Columns.Count == 0)
        {
            throw SchemaException.Rejected("A table needs a column. Use DROP TABLE to remove it.", at);
        }

        database.Put(table);
        return table;
    }

    private static bool Same(Name left, Name right) => TableState.Names.Equals(left.Text, right.Text);

    private static bool Applies(ColumnDefinition column, TableState table, List<DropColumn> dropped) =>
        !column.IsOptional || (column.Replaces is { } old
            ? table.Find(old.Text) is not null
            : table.Find(column.Name.Text) is null || dropped.Exists(drop => Same(drop.Name, column.Name)));

    // MODIFY of a column that the same statement adds renames nothing.
    private static RenameColumn? RenameIn(ColumnDefinition column, TableState table) =>
        column.Replaces is { } old && (table.Find(old.Text) is not null || !Same(old, column.Name)) ? new(old, column.Name) : null;

    private static TableState SetOption(TableState table, SetOption option) => option.Name switch
    {
        "engine" => table with { Engine = option.Value },
        "charset" => table with { CharacterSet = option.Value },
        _ => table with { Comment = option.Value is "" ? null : option.Value },
    };

    private TableState DropColumn(TableState table, Name name, bool isReplaced)
    {
        var column = table.Require(name);
        table = table with { Columns = [.. table.Columns.Where(other => !ReferenceEquals(other, column))] };

        // The keys pass to a column of the same name that the statement adds.
        return isReplaced ? table : _keys.WithoutColumn(table, name);
    }

    private TableState Rename(TableState table, List<RenameColumn> renames)
    {
        var names = new Dictionary<string, string>(TableState.Names);
        renames.RemoveAll(rename => rename.IsOptional && table.Find(rename.Name.Text) is null);
        renames.ForEach(rename => names[table.Require(rename.Name).Name] = rename.NewName.Text);
        if (renames.Count == 0)
        {
            return table;
        }

        string NewName(string name) => names.Find(name) ?? name;
        foreach (var rename in renames)
        {
            var others = table.Columns.Where(other => !TableState.Names.Equals(other.Name, rename.Name.Text));
            if (others.FirstOrDefault(other => TableState.Names.Equals(NewName(other.Name), rename.NewName.Text)) is { } taken)
            {
                throw SchemaException.Duplicate("column", rename.NewName, taken.Column.Location);
            }
        }

        var columns = table.Columns.Select(column => NewName(column.Name) == column.Name ? column : column with
        {
            Column = column.Column with
            {
                Name = NewName(column.Name),
                FormerNames = log.AddFormerName(column.Column.FormerNames, column.Name),
            },
        });
        return _keys.RenameColumns(table with { Columns = [.. columns] }, NewName);
    }

    private TableState Define(TableState table, ColumnDefinition definition)
    {
        var name = definition.Name;
        var old = definition.Replaces is null ? table.Find(name.Text) : table.Require(name);
        if (old is not null && definition.Replaces is null)
        {
            throw SchemaException.Duplicate("column", name, old.Column.Location);
        }

        var characterSet = definition.Type.CharacterSet ?? table.CharacterSet;
        var column = new Column(name.Text, ColumnTypes.Resolve(definition.Type, characterSet), !definition.NotNull, log.Locate(name.Span))
        {
            Default = definition.Default is { } value ? log.Source[value] : null,
            Computation = definition.Computation is { } computation ? log.Source[computation] : null,
            Generation = definition.Computation is not null ? Generation.Computed
                : definition.IsAutoIncrement ? Generation.ByDefault
                : Generation.None,
            Comment = definition.Comment is "" ? null : definition.Comment,
            FormerNames = old?.Column.FormerNames ?? default,
        };
        var position = old is null ? table.Columns.Count : table.Columns.IndexWhere(other => ReferenceEquals(other, old));
        List<ColumnState> columns = [.. table.Columns.Where(other => !ReferenceEquals(other, old))];
        if (definition.After is { } after)
        {
            position = columns.IndexOf((table with { Columns = columns }).Require(after)) + 1;
        }

        columns.Insert(definition.IsFirst ? 0 : position, new(column)
        {
            IsInvisible = definition.IsInvisible,
            CharacterSet = ColumnTypes.HoldsText(definition.Type) ? characterSet : null,
        });
        return table with { Columns = columns };
    }

    private TableState Adjust(TableState table, TableChange change)
    {
        TableState Edit(Name name, Func<ColumnState, ColumnState> edit) =>
            change.IsOptional && table.Find(name.Text) is null ? table : table.Replace(table.Require(name), edit(table.Require(name)));

        return change switch
        {
            SetDefault set => Edit(
                set.Column, old => old.Column.Generation != Generation.None
                    ? old
                    : old with { Column = old.Column with { Default = set.Default is { } value ? log.Source[value] : null } }),
            SetVisibility set => Edit(set.Column, old => old with { IsInvisible = set.IsInvisible }),
            ConvertText { CharacterSet: var to } =>
                table with { CharacterSet = to, Columns = [.. table.Columns.Select(column => ColumnTypes.Convert(column, to))] },
            _ => table,
        };
    }
}
