using System.ComponentModel;
using Tablewright.Tree;

namespace Tablewright.Infrastructure;

/// <summary>Describes a statement that the compiler has checked: its parameters, and its columns in order. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CheckedSql
{
    private readonly List<ParameterNode> _parameters = [];
    private readonly List<IColumn> _columns = [];
    private readonly TableNode _result;

    private CheckedSql(string name) => _result = new(null, null, name, null);

    /// <summary>Makes what gives a query for its arguments. The description ends with how a row is read.</summary>
    public static Func<object?[], Query<T>> Query<T>(
        string dialect, string name, string template, Func<CheckedSql, Func<RecordReader, T>> describe)
    {
        var sql = new CheckedSql(name);
        var read = describe(sql);
        return new CheckedQueries<T>(sql.ToStatement(dialect, template), read).With;
    }

    /// <summary>Makes what gives a command for its arguments.</summary>
    public static Func<object?[], Command> Command(string dialect, string name, string template, Action<CheckedSql> describe)
    {
        var sql = new CheckedSql(name);
        describe(sql);
        return new CheckedCommands(sql.ToStatement(dialect, template)).With;
    }

    /// <summary>The type of a column without its null, for one whose converter another assembly keeps to itself.</summary>
    public static SqlType<T> TypeOf<T>(IColumn column) => (SqlType<T>)column.Type.Bare;

    /// <summary>Adds the next parameter.</summary>
    public void Parameter<T>(SqlType<T> type) => _parameters.Add(new CheckedArgumentNode<T>(_parameters.Count, type));

    /// <summary>Adds the next parameter, whose argument is an array of the values for IN.</summary>
    public void List<T>(SqlType<T> type) => _parameters.Add(new ListArgumentNode<T>(_parameters.Count, type));

    /// <summary>Adds the next column.</summary>
    public Column<T> Column<T>(string name, SqlType<T> type, bool isNullable)
    {
        var column = new Column<T>(new(_result, name, isNullable), type, _columns.Count, ColumnTraits.None);
        _columns.Add(column);
        return column;
    }

    /// <summary>Adds the columns of a table.</summary>
    public Func<RecordReader, TRecord> Record<TRecord>(Table<TRecord> table)
        where TRecord : class
    {
        var offset = _columns.Count;
        _columns.AddRange(((ITable)table).AllColumns);
        return offset == 0 ? table.ReadFrom : row => table.ReadFrom(row.At(offset));
    }

    /// <summary>Adds the columns of a table on the side of an outer join that may have no row.</summary>
    public Func<RecordReader, TRecord?> RecordOrNull<TRecord>(Table<TRecord> table)
        where TRecord : class
    {
        var all = Enumerable.Range(_columns.Count, ((ITable)table).AllColumns.Count).ToArray();
        var read = Record(table);

        // One column that is never NULL tells. Without one, a row of nothing but NULLs counts as none.
        var witnesses = Array.FindAll(all, index => !_columns[index].Field.CanBeNull) is [var first, ..] ? [first] : all;
        return row => row.AreNull(witnesses) ? null : read(row);
    }

    private CheckedStatement ToStatement(string dialect, string template) =>
        new(dialect, _result.Name, template.Split(CheckedMarks.Separator), [.. _parameters], [.. _columns]);
}
