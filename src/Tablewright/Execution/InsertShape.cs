using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Execution;

/// <summary>Which columns of an insert record have values. Rows of one shape can share a statement.</summary>
internal sealed class InsertShape : ValueWriter
{
    private readonly List<IColumn> _columns = [];
    private int _matched;
    private bool _isRecording = true;

    public IReadOnlyList<IColumn> Columns => _columns;

    public static InsertShape Of<TRecord, TInsert>(Table<TRecord, TInsert> table, TInsert row)
        where TRecord : class
        where TInsert : class
    {
        var shape = new InsertShape();
        table.WriteValues(shape, row);
        shape._isRecording = false;
        return shape;
    }

    public bool Fits<TRecord, TInsert>(Table<TRecord, TInsert> table, TInsert row)
        where TRecord : class
        where TInsert : class
    {
        _matched = 0;
        table.WriteValues(this, row);
        return _matched == _columns.Count;
    }

    public override void Write<T>(Column<T> column, T value)
    {
        if (_isRecording)
        {
            _columns.Add(column);
        }
        else
        {
            _matched = (uint)_matched < (uint)_columns.Count && ReferenceEquals(_columns[_matched], column) ? _matched + 1 : -1;
        }
    }

    internal override void WriteDefault(IColumn column)
    {
    }
}

/// <summary>Collects the values of a record as parameters.</summary>
internal sealed class ValueCollector : ValueWriter
{
    public List<(IColumn Column, ParameterNode Value)> Values { get; } = [];

    public override void Write<T>(Column<T> column, T value) => Values.Add((column, new ValueNode<T>(value, column.Type)));

    internal override void WriteDefault(IColumn column)
    {
    }
}
