using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>The further columns that a table of values gets, one for each SQL type that the statement needs one of its own in.</summary>
/// <remarks>It is a struct so that the many statements without any pay nothing for it. Do not copy it.</remarks>
internal struct TypedColumns(StatementNode root, Dialect dialect)
{
    /// <summary>The statement's columns of derived tables. They are looked for only once a table may have typed ones.</summary>
    private List<ColumnNode>? _derivedColumns;

    public List<TypedColumnNode> Of(DerivedNode table)
    {
        List<TypedColumnNode> columns = [];
        foreach (var column in table.Original.HasTypedColumns ? ColumnsOf(table).OfType<TypedColumnNode>() : [])
        {
            if (!columns.Exists(other => AreOneColumn(column, other)))
            {
                columns.Add(column);
            }
        }

        return columns;
    }

    public string NameOf(TypedColumnNode column)
    {
        var table = (DerivedNode)column.Source;
        return DerivedNode.ColumnName(table.Fields.Count + Of(table).FindIndex(other => AreOneColumn(column, other)));
    }

    /// <summary>The statement of a derived table, with its typed columns after its own.</summary>
    public StatementNode BodyOf(DerivedNode table)
    {
        if (!table.Original.HasTypedColumns || Of(table) is not { Count: > 0 } columns)
        {
            return table.Body;
        }

        var engine = dialect;
        Node Cell(TypedColumnNode column, int row) => row == 0 ? engine.ComparedLike(column.Cells[0], column.Model) : column.Cells[row];
        switch (table.Body)
        {
            case ValuesNode values:
                // A column that is read only in other types need not be sent in its own, which may not even exist.
                var read = ColumnsOf(table).Where(column => column is not TypedColumnNode).Select(DerivedNode.IndexOf).ToHashSet();
                Node[] Row(Node[] row, int number) =>
                [
                    .. row.Select((cell, index) => read.Contains(index) ? cell : Functions.Null),
                    .. columns.Select(column => Cell(column, number)),
                ];
                return values with { Rows = [.. values.Rows.Select(Row)] };
            case SetNode set:
                return set with
                {
                    Left = WithCells(set.Left, columns, column => Cell(column, 0)),
                    Right = WithCells(set.Right, columns, column => Cell(column, 1)),
                };
            default:
                return WithCells((SelectNode)table.Body, columns, column => Cell(column, 0));
        }
    }

    private static bool AreOneColumn(TypedColumnNode a, TypedColumnNode b) => a.Name == b.Name && a.Model.SqlType.IsSameAs(b.Model.SqlType)
        && (a.Model.Node.TableColumn(), b.Model.Node.TableColumn()) is var (first, second)
        && (first == second || (first is not null && second is not null && first.Matches(second)));

    private static SelectNode WithCells(SelectNode select, List<TypedColumnNode> columns, Func<TypedColumnNode, Node> cellOf)
    {
        foreach (var column in columns)
        {
            var index = select.Fields.Count;
            select = select with { Fields = [.. select.Fields, select.Fields[DerivedNode.IndexOf(column)]] };
            select = select.WithField(index, column.Model.WithNode(new OrNullNode(cellOf(column))));
        }

        return select;
    }

    private IEnumerable<ColumnNode> ColumnsOf(DerivedNode table) =>
        (_derivedColumns ??= [.. NodeWalk.Within(root).OfType<ColumnNode>().Where(column => column.Source is DerivedNode)])
            .Where(column => ((DerivedNode)column.Source).Original == table.Original);
}
