using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>A table or view that is known only at run time. Make one with <see cref="Sql.TableNamed"/>.</summary>
public sealed class DynamicTable : ISource
{
    private readonly TableNode _node;

    internal DynamicTable(TableNode node) => _node = node;

    SourceNode ISource.Source => _node;

    /// <summary>The same table under an alias.</summary>
    public DynamicTable As(string alias) => new(new(null, _node.Schema, _node.TableName, alias));

    /// <summary>A column that is taken to hold <typeparamref name="T"/>. Reading it fails if it does not.</summary>
    public Expr<T> Column<T>(string name) => new(new ColumnNode(_node, name, canBeNull: default(T) is null), DefaultType<T>.Instance);
}

/// <summary>Finds the columns of a table by names that come from outside, such as the sort order in a request.</summary>
public static class ColumnLookup
{
    /// <summary>The columns of the table in its order.</summary>
    public static IReadOnlyList<IColumn> GetColumns(this ITable table) => [.. table.AllColumns];

    /// <summary>
    /// The column of that SQL name, or else the only one whose name differs just in letter case and underscores, as its C# name does.
    /// Null if there is none.
    /// </summary>
    public static IColumn? FindColumn(this ITable table, string name) =>
        table.AllColumns.FirstOrDefault(column => column.Name == name)
        ?? (table.AllColumns.Where(column => Simplify(column.Name) == Simplify(name)).ToList() is [var only] ? only : null);

    /// <summary>Sorts by a column from the smallest up.</summary>
    public static SortKey Asc(this IExpr value) => new(value.Sortable(), isDescending: false);

    /// <summary>Sorts by a column from the largest down.</summary>
    public static SortKey Desc(this IExpr value) => new(value.Sortable(), isDescending: true);

    private static string Simplify(string name) => name.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();
}
