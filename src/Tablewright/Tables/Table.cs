using System.ComponentModel;
using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

#pragma warning disable RS0022 // Generated tables derive from these, and Selectable has no protected members for that to expose.

/// <summary>Something that a query can read from: a table, a view, a derived table or a common table.</summary>
public interface ISource
{
    internal SourceNode Source { get; }
}

/// <summary>A table or view, whatever its record is.</summary>
public interface ITable : ISource
{
    internal IReadOnlyList<IColumn> AllColumns { get; }

    internal TableKeys Keys { get; }
}

/// <summary>A table or view that can be read. Selecting it gives a whole <typeparamref name="TRecord"/>.</summary>
/// <remarks>It has next to no visible members, which leaves their names to the columns.</remarks>
public abstract class Table<TRecord> : Selectable<TRecord>, ITable
    where TRecord : class
{
    private readonly List<IColumn> _columns = [];
    private readonly SourceNode _source;
    private readonly List<string>? _callColumns;
    private readonly string _keys = "";
    private WholeRecordReader<TRecord>? _reader;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Table(string? schema, string name, string? alias, string? dialect = null, string keys = "") =>
        (_source, _keys) = (new TableNode(this, schema, name, alias) { Dialect = dialect }, keys);

    /// <summary>The rows of a function. For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Table(RoutineCall call, string? alias) =>
        _source = new TableFunctionNode(alias ?? call.Name, call.ToNode(""), _callColumns = []);

    SourceNode ISource.Source => _source;

    IReadOnlyList<IColumn> ITable.AllColumns => _columns;

    TableKeys ITable.Keys => field ??= TableKeys.Read(_keys, _columns);

    internal TableNode TableNode => (TableNode)_source;

    /// <summary>Its alias, or else its SQL name.</summary>
    public override string ToString() => _source.Name;

    internal Column<T> AddColumn<T>(string name, SqlType<T> type, ColumnTraits traits)
    {
        var column = new Column<T>(new(_source, name, traits.HasFlag(ColumnTraits.Nullable)), type, _columns.Count, traits);
        _columns.Add(column);
        _callColumns?.Add(name);
        return column;
    }

    internal TRecord ReadAt(DbDataReader reader, int offset) => ReadRecord(new(reader, offset));

    internal TRecord ReadFrom(RecordReader row) => ReadRecord(row);

    internal sealed override void AddFields(List<IExpr> fields) => fields.AddRange(_columns);

    internal sealed override RowReader<TRecord> CreateReader(Dialect dialect, ref int ordinal)
    {
        ordinal += _columns.Count;
        return ordinal == _columns.Count ? _reader ??= new(this, 0) : new WholeRecordReader<TRecord>(this, ordinal - _columns.Count);
    }

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract TRecord ReadRecord(RecordReader row);
}

/// <summary>A table that can be written to, and that takes new rows as <typeparamref name="TInsert"/>.</summary>
public abstract class Table<TRecord, TInsert> : Table<TRecord>
    where TRecord : class
    where TInsert : class
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected Table(string? schema, string name, string? alias, string? dialect = null, string keys = "")
        : base(schema, name, alias, dialect, keys)
    {
    }

    internal void WriteValues(ValueWriter writer, TInsert row) => WriteInsert(writer, row);

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected abstract void WriteInsert(ValueWriter writer, TInsert row);
}
