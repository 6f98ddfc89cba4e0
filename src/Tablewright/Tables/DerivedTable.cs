using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>
/// The rows of a query as a table. If they are tuples, <c>Columns</c> has the typed columns. Selecting it gives its whole rows.
/// </summary>
public sealed class DerivedTable<T> : Selectable<T>, ISource
{
    private readonly Selectable<T> _row;
    private readonly DerivedNode _node;

    internal DerivedTable(Selectable<T> row, DerivedNode node) => (_row, _node) = (row, node);

    /// <summary>Its column, if it has just one.</summary>
    public Expr<T> Column => ColumnAt<T>(0, count: 1);

    SourceNode ISource.Source => _node;

    /// <summary>The column that an expression of its query gives. This also reaches the columns of whole records.</summary>
    public Expr<TValue> ColumnFor<TValue>(Expr<TValue> selected)
    {
        var column = _node.Find(selected.Node) is >= 0 and var index
            ? _node.Column(index)
            : throw new InvalidQueryException(
                $"'{_node.Name}' does not select {(selected.Node is ColumnNode own ? $"'{own}'" : "this expression")}.");

        // A set operation may have given the column another type than the first side's. Convert gives the same SQL another one too.
        return _node.Names is null || column.SqlType.IsSameAs(_node.Names[index].SqlType) ? selected.With(column.Node)
            : column as Expr<TValue> ?? selected.With(Typing.Into(column, selected));
    }

    /// <summary>The same rows under another name, to join them to themselves.</summary>
    public DerivedTable<T> As(string name) => Sql.SelectFrom(this).As(name);

    internal Expr<TValue> ColumnAt<TValue>(int index, int count) =>
        _node.Fields.Count == count && _row is not IMapped && _node.Column(index) is Expr<TValue> column
            ? column
            : throw new InvalidQueryException($"The rows of '{_node.Name}' are not plain values. Reach its columns with ColumnFor(...).");

    internal DerivedNode AsCommon() =>
        _node.IsCommon ? _node : throw new InvalidQueryException($"'{_node.Name}' is not a common table. Make it with AsCte.");

    internal override void AddFields(List<IExpr> fields) => fields.AddRange(_node.AllColumns());

    internal override Selectable<T> ReadAs(IReadOnlyList<IExpr> fields, ref int index) => _row.ReadAs(fields, ref index);

    internal override RowReader<T> CreateReader(Dialect dialect, ref int ordinal) => _row.CreateReader(dialect, ref ordinal);
}
