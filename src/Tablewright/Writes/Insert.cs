using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>An insert that still lacks its rows.</summary>
public sealed partial class InsertBuilder<TRecord, TInsert> : ISettable<InsertCommand>
    where TRecord : class
    where TInsert : class
{
    private readonly Table<TRecord, TInsert> _table;

    internal InsertBuilder(Table<TRecord, TInsert> table) => _table = table;

    /// <summary>
    /// Inserts the rows. Any number can be given, none too: they go in all or nothing, in as many statements as it takes.
    /// </summary>
    public InsertCommand Values(params IEnumerable<TInsert> rows)
    {
        var collector = new Collector();
        List<Node?[]> values = [.. rows.Select(row => collector.Collect(_table, row))];
        return new(new(_table.TableNode, collector.Columns) { Rows = values });
    }

    /// <summary>Names the column that a query is to fill.</summary>
    public InsertColumns<T> Columns<T>(Column<T> column) => Into(column);

    InsertCommand ISettable<InsertCommand>.With(IColumn column, Node value) =>
        new(new(_table.TableNode, [Assignments.Writable(_table.TableNode, column)]) { Rows = [[value]] });

    private InsertColumns<T> Into<T>(Selectable<T> row)
    {
        var columns = row.ListFields();
        return new(new(_table.TableNode, columns.ConvertAll(column => Assignments.Writable(_table.TableNode, (IColumn)column))), columns);
    }

    private sealed class Collector : ValueWriter
    {
        private readonly List<Node?> _values = [];

        public List<ColumnNode> Columns { get; } = [];

        public Node?[] Collect(Table<TRecord, TInsert> table, TInsert row)
        {
            ArgumentNullException.ThrowIfNull(row);
            _values.Clear();
            Columns.Clear();
            table.WriteValues(this, row);
            return [.. _values];
        }

        public override void Write<T>(Column<T> column, T value) => Add(column.Field, column.Bind(value));

        internal override void WriteDefault(IColumn column) => Add(column.Field, null);

        private void Add(ColumnNode column, Node? value)
        {
            Columns.Add(column);
            _values.Add(value);
        }
    }
}

/// <summary>An insert that has its columns, and still lacks the query that fills them.</summary>
public sealed class InsertColumns<T>
{
    private readonly InsertNode _node;
    private readonly List<IExpr> _columns;

    internal InsertColumns(InsertNode node, List<IExpr> columns) => (_node, _columns) = (node, columns);

    /// <summary>Inserts the rows of the query.</summary>
    public InsertCommand From(SelectQuery<T> query)
    {
        var select = query.Row is IMapped
            ? throw new InvalidQueryException("Map runs in C#, so it cannot be a part of an insert. Select the values to insert.")
            : query.Node;
        foreach (var (index, column) in _columns.Index())
        {
            var value = Typing.Into(select.Fields[index], column);
            select = value == select.Fields[index].Node ? select : select.WithField(index, column.WithNode(value));
        }

        return new(_node with { Query = select });
    }
}

/// <summary>An insert that is ready to run.</summary>
public sealed class InsertCommand : WriteCommand, ISettable<InsertCommand>
{
    private readonly InsertNode _insert;

    internal InsertCommand(InsertNode node)
        : base(node) => _insert = node;

    /// <summary>Starts an upsert: what to do for a row that breaks the unique key of these columns, or without columns any.</summary>
    public ConflictBuilder OnConflict(params IEnumerable<IColumn> key) =>
        new(_insert with { Conflict = new([.. key.Select(column => Assignments.Own(_insert.Table, column))]) });

    InsertCommand ISettable<InsertCommand>.With(IColumn column, Node value)
    {
        if (_insert.Rows is not [var row])
        {
            throw new InvalidQueryException("Set works on an insert of one row. For an upsert, call OnConflict(...).DoUpdate() first.");
        }

        var kept = Enumerable.Range(0, row.Length).Where(i => _insert.Columns[i].Name != column.Name).ToList();
        return new(_insert with
        {
            Columns = [.. kept.Select(i => _insert.Columns[i]), Assignments.Writable(_insert.Table, column)],
            Rows = [[.. kept.Select(i => row[i]), value]],
        });
    }
}

/// <summary>An upsert that still lacks its action.</summary>
public sealed class ConflictBuilder
{
    private readonly InsertNode _insert;

    internal ConflictBuilder(InsertNode insert) => _insert = insert;

    /// <summary>Names the condition of the partial unique index that is meant, as the index has it.</summary>
    [NotOn("partial indexes", "mysql")]
    public ConflictBuilder Where(Condition condition) =>
        new(_insert with { Conflict = _insert.Conflict! with { TargetWhere = Condition.Both(_insert.Conflict.TargetWhere, condition) } });

    /// <summary>Leaves the existing row as it is. That row is neither counted nor returned.</summary>
    public WriteCommand DoNothing() => new UpsertCommand(_insert);

    /// <summary>Updates the existing row. <c>Excluded(column)</c> is the value that would have been inserted.</summary>
    public UpsertCommand DoUpdate() => _insert.Conflict!.Target.Length > 0
        ? new(_insert with { Conflict = _insert.Conflict with { Updates = true } })
        : throw new InvalidQueryException("DoUpdate needs the columns of the unique key: OnConflict(column, ...).");
}

/// <summary>An upsert that is ready to run.</summary>
public sealed class UpsertCommand : WriteCommand, ISettable<UpsertCommand>
{
    private readonly InsertNode _insert;

    internal UpsertCommand(InsertNode node)
        : base(node) => _insert = node;

    private Conflict Conflict => _insert.Conflict!;

    /// <summary>Updates the existing row only if the condition holds.</summary>
    public UpsertCommand Where(Condition condition) => With(Conflict with { Where = Condition.Both(Conflict.Where, condition) });

    UpsertCommand ISettable<UpsertCommand>.With(IColumn column, Node value) =>
        With(Conflict with { Set = Assignments.Add(Conflict.Set, _insert.Table, column, value) });

    private UpsertCommand With(Conflict conflict) => new(_insert with { Conflict = conflict });
}
