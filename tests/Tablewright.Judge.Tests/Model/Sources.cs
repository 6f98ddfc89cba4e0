namespace Tablewright.Judge.Model;

internal abstract class Source(Shape[] columns)
{
    public Shape[] Columns => columns;

    public Term[] Terms() => [.. columns.Select((_, index) => new ColumnTerm(this, index))];
}

/// <summary>A table. Without an alias it is the one object that <c>Tables</c> has for it.</summary>
internal sealed class TableSource(TableModel table, string? alias) : Source([.. table.Columns.Select(column => column.Shape)])
{
    public TableModel Table => table;

    public string? Alias => alias;

    public ColumnTerm this[string column] => new(this, table.IndexOf(column));
}

internal sealed class DerivedSource(Selection query, string name, bool isCommon) : Source(query.Shapes)
{
    public Selection Query => query;

    public string Name => name;

    public bool IsCommon => isCommon;
}

/// <summary>A common table once more, under another name.</summary>
internal sealed class RenamedSource(Source original, string name) : Source(original.Columns)
{
    public Source Original => original;

    public string Name => name;
}

internal sealed class ValuesSource(Shape[] columns, string name, List<object?[]> rows) : Source(columns)
{
    public string Name => name;

    public List<object?[]> Rows => rows;
}

internal sealed class RecursiveSource(Selection anchor, string name, bool isDistinct) : Source(anchor.Shapes)
{
    public Selection Anchor => anchor;

    public string Name => name;

    public bool IsDistinct => isDistinct;

    /// <summary>What the step reads.</summary>
    public FoundRows Found { get; } = new(anchor.Shapes);

    public Selection Step { get; set; } = new();
}

internal sealed class FoundRows(Shape[] columns) : Source(columns);

/// <summary>A set operation. It is the only source of its query, whose items are its columns.</summary>
internal sealed class CombinedSource(string method, Selection left, Selection right) : Source(left.Shapes)
{
    public string Method => method;

    public Selection Left => left;

    public Selection Right => right;
}

/// <summary>The row that an upsert would have inserted.</summary>
internal sealed class ExcludedRow(TableSource target) : Source(target.Columns)
{
    public TableSource Target => target;
}
