using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>
/// Applies the changes of one statement to a table. The engine takes them together rather than in turn: drops come first, and every
/// old name means the table as it was, so that two columns can swap names.
/// </summary>
internal sealed class TableEditor(MySqlSession session, int id)
{
    public const string DefaultCharacterSet = "utf8mb4";

    /// <summary>The name of the option that holds the default of a column that is filled otherwise.</summary>
    public const string UnusedDefault = "unused default";

    private readonly KeyEditor _keys = new(session);

    /// <summary>The numbers of the dropped columns that the statement adds anew, which take over their keys.</summary>
    private readonly Dictionary<string, int> _vacated = new(MySqlSession.Names);

    private RelationObject Table => session.Store.Relation(id);

    /// <summary>A faulty column or key is reported, and the rest is kept.</summary>
    public void Apply(IReadOnlyList<TableAction> changes, Span at)
    {
        var before = Table;
        Limits.EnsureColumns(changes.OfType<AddColumn>().Count(), at);
        ForEach(changes.OfType<ChangeOptions>(), change => SetOptions(change.Options));
        ForEach(changes.OfType<DropConstraint>(), drop => _keys.Drop(Table, drop));
        ForEach(changes.OfType<RenameConstraint>(), rename => _keys.Rename(Table, rename));

        var dropped = changes.OfType<DropColumn>().Where(drop => !drop.IsOptional || Table.Find(drop.Column.Text) is not null).ToList();
        var columns = changes.OfType<AddColumn>().Where(column => Applies(column, before, dropped)).ToList();
        _keys.DropChecksOver(Table, [.. dropped.Select(drop => Table.Find(drop.Column.Text)).NotNull().Select(column => column.Number)]);
        ForEach(dropped, drop => Drop(drop.Column, isReplaced: columns.Exists(added => Same(added.Column.Name, drop.Column))));
        Rename([.. changes.OfType<RenameColumn>(), .. columns.Select(column => RenameIn(column, Table)).NotNull()]);
        ForEach(columns, Define);
        ForEach(columns.Select(add => add.Column).Where(column => (column.Computation ?? column.Default) is not null), BindExpression);
        ForEach(changes.Where(change => change is not (AddColumn or AddConstraint)), Adjust);

        // Indexes come before foreign keys, which need no index of their own if one serves them.
        var keys = changes.SelectMany(change => change is AddColumn column && columns.Contains(column) ? KeysOf(column.Column) : [change])
            .OfType<AddConstraint>();
        ForEach(keys.OrderBy(add => add.Constraint.Kind == ConstraintKind.ForeignKey), add => _keys.Add(Table, add));

        // The columns of a primary key become NOT NULL, and stay so if it is dropped.
        var primary = session.Store.PrimaryKeyOf(id)?.Columns.Select(Table.Find).NotNull() ?? [];
        ForEach(primary.Where(column => column.NotNull is null), column => Put(column with { NotNull = NotNull.Nameless }));
        Limits.EnsureColumns(Table.Columns.Count, at);
        if (before.Columns.Count > 0 && Table.Columns.Count == 0)
        {
            throw SchemaException.Rejected("A table needs a column. Use DROP TABLE to remove it.", at);
        }
    }

    private static bool Same(Name left, Name right) => MySqlSession.Names.Equals(left.Text, right.Text);

    private static bool Applies(AddColumn add, RelationObject table, List<DropColumn> dropped) =>
        !add.IsOptional || (add.Replaces is { } old
            ? table.Find(old.Text) is not null
            : table.Find(add.Column.Name.Text) is null || dropped.Exists(drop => Same(drop.Column, add.Column.Name)));

    // MODIFY of a column that the same statement adds renames nothing.
    private static RenameColumn? RenameIn(AddColumn add, RelationObject table) =>
        add.Replaces is { } old && (table.Find(old.Text) is not null || !Same(old, add.Column.Name)) ? new(old, add.Column.Name) : null;

    private static IEnumerable<TableAction> KeysOf(ColumnDefinition column) =>
        column.Constraints.Where(key => key.Kind != ConstraintKind.NotNull).Select(key => new AddConstraint(key));

    private void ForEach<T>(IEnumerable<T> items, Action<T> apply) => items.ToList().ForEach(item => session.Attempt(() => apply(item)));

    private void Put(ColumnState column) => session.Put(Table.Replace(column));

    private void SetOptions(IReadOnlyList<Option> changes)
    {
        var options = Table.Options.Apply(changes);
        session.Put(Table with { Options = options, Comment = options.ValueOf("comment") });
    }

    private void Drop(Name name, bool isReplaced)
    {
        var column = Table.Require(name);
        if (isReplaced)
        {
            _vacated[column.Name] = column.Number;
            _keys.DropOwnCheck(Table, column);
        }
        else
        {
            _keys.DropColumn(Table, column, name);
        }

        session.Put(Table.Without(column));
    }

    private void Rename(List<RenameColumn> renames)
    {
        var table = Table;
        var names = new Dictionary<string, string>(MySqlSession.Names);
        renames.RemoveAll(rename => rename.IsOptional && table.Find(rename.Column.Text) is null);
        renames.ForEach(rename => names[table.Require(rename.Column).Name] = rename.NewName.Text);
        if (renames.Count == 0)
        {
            return;
        }

        string NewName(string name) => names.Find(name) ?? name;
        foreach (var rename in renames)
        {
            var others = table.Columns.Where(other => !MySqlSession.Names.Equals(other.Name, rename.Column.Text));
            if (others.FirstOrDefault(other => MySqlSession.Names.Equals(NewName(other.Name), rename.NewName.Text)) is { } taken)
            {
                throw SchemaException.Duplicate("column", rename.NewName, taken.Location);
            }
        }

        var columns = table.Columns.Select(column => NewName(column.Name) == column.Name
            ? column
            : column with { Name = NewName(column.Name), FormerNames = session.Log.AddFormerName(column.FormerNames, column.Name) });
        _keys.RenameColumns(session.Put(table with { Columns = [.. columns] }), NewName);
    }

    private void Define(AddColumn add)
    {
        var (table, name) = (Table, add.Column.Name);
        var old = add.Replaces is null ? table.Find(name.Text) : table.Require(name);
        if (old is not null && add.Replaces is null)
        {
            throw SchemaException.Duplicate("column", name, old.Location);
        }

        var number = old?.Number ?? (_vacated.TryGetValue(name.Text, out var vacated) ? vacated : table.LastColumnNumber + 1);
        var position = old is null ? table.Columns.Count : table.Columns.IndexWhere(other => other.Number == number);
        if (old is not null)
        {
            _keys.DropOwnCheck(table, old);
            table = table.Without(old);
        }

        List<ColumnState> columns = [.. table.Columns];
        position = add.IsFirst ? 0 : add.After is { } after ? columns.IndexOf(table.Require(after)) + 1 : position;
        columns.Insert(position, ColumnOf(add.Column) with { Number = number, FormerNames = old?.FormerNames ?? default });
        session.Put(table with { Columns = columns, LastColumnNumber = Math.Max(number, table.LastColumnNumber) });
    }

    /// <summary>A column of text that names no character set gets that of its table for good, and its collation too.</summary>
    private ColumnState ColumnOf(ColumnDefinition definition)
    {
        var type = definition.Type!;
        var characterSet = type.CharacterSet ?? Table.Options.ValueOf("charset") ?? DefaultCharacterSet;
        var collation = ColumnTypes.CollationOf(type, characterSet);
        collation ??= type.CharacterSet is null ? Table.Options.ValueOf("collate") : null;
        var holdsText = ColumnTypes.HoldsText(type);
        return new(definition.Name.Text, TypeRef.Of(ColumnTypes.Resolve(type, characterSet)), session.Log.Locate(definition.Name.Span))
        {
            NotNull = definition.NotNull is null ? null : NotNull.Nameless,
            Generation = definition.Computation is not null ? Generation.Computed : definition.Identity?.Generation ?? Generation.None,
            CharacterSet = holdsText ? characterSet : null,
            Collation = holdsText ? collation : null,
            IsHidden = definition.IsHidden,
            Options = definition.Options,
            Comment = definition.Comment is "" ? null : definition.Comment,
        };
    }

    /// <summary>A default or computation may read a column that the statement defines after it.</summary>
    private void BindExpression(ColumnDefinition definition)
    {
        if ((definition.Computation ?? definition.Default) is { } value && Table.Find(definition.Name.Text) is { Expression: null } column)
        {
            Put(column with { Expression = MySqlBinder.Define(session, value, Table) });
        }
    }

    private void Adjust(TableAction change)
    {
        ColumnState? Find(Name name) => change.IsOptional ? Table.Find(name.Text) : Table.Require(name);
        switch (change)
        {
            case SetDefault set when Find(set.Column) is { Generation: Generation.None } column:
                Put(column with { Expression = set.Value is null ? null : MySqlBinder.Define(session, set.Value, Table) });
                break;

            // MariaDB keeps the default of a computed or numbered column, and uses it only for a copy of the column.
            case SetDefault set when Find(set.Column) is { } column:
                var unused = new Option(UnusedDefault, set.Value is null ? null : session.Log.Source[set.Value.Span]);
                Put(column with { Options = column.Options.Apply(unused) });
                break;
            case SetVisibility set when Find(set.Column) is { } column:
                Put(column with { IsHidden = set.IsInvisible });
                break;
            case ConvertText(var characterSet, var collation):
                SetOptions(MySqlParser.TextOptions(characterSet, collation));
                var converted = Table.Columns.Select(column => ColumnTypes.Convert(column, characterSet, collation));
                session.Put(Table with { Columns = [.. converted] });
                break;
        }
    }
}
