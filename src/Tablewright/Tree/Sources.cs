using System.Globalization;

namespace Tablewright.Tree;

/// <summary>Something in FROM.</summary>
internal abstract class SourceNode(string name)
{
    /// <summary>Its alias, or else its own name.</summary>
    public string Name { get; } = name;

    /// <summary>Whether it may stand for the other in a query that lacks that: it is the same table under the same name.</summary>
    public virtual bool Is(SourceNode other) => this == other;
}

/// <summary>A table or view. One that is known only at run time has no generated table.</summary>
internal sealed class TableNode(ITable? table, string? schema, string tableName, string? alias) : SourceNode(alias ?? tableName)
{
    public ITable? Table { get; } = table;

    public string? Schema { get; } = schema;

    public string TableName { get; } = tableName;

    /// <summary>The dialect of its schema as settings name it, which is how the dialect's own name starts.</summary>
    public string? Dialect { get; init; }

    public override bool Is(SourceNode other) =>
        this == other || (other is TableNode node && node.Name == Name && node.TableName == TableName && node.Schema == Schema);
}

/// <summary>The rows of a statement, in FROM or in WITH.</summary>
internal sealed class DerivedNode(string name, IReadOnlyList<IExpr> fields, StatementNode body) : SourceNode(name)
{
    /// <summary>The expressions of its columns, as its own statement has them.</summary>
    public IReadOnlyList<IExpr> Fields { get; } = fields;

    /// <summary>Set a second time only while a recursive common table is being made, since its body refers to it.</summary>
    public StatementNode Body { get; set; } = body;

    public bool IsCommon { get; init; }

    public bool IsRecursive { get; set; }

    /// <summary>The renderer has put it around a query, so its columns are used as that query's were.</summary>
    public bool IsWrapper { get; init; }

    /// <summary>Its columns are not named as those of the derived tables that its query reads.</summary>
    public bool HasOtherNames { get; init; }

    /// <summary>For a set operation, or a query of one, the first side's expressions as they were written.</summary>
    public IReadOnlyList<IExpr>? Names { get; init; }

    /// <summary>The table that it is a rewritten copy of, or else itself.</summary>
    public DerivedNode Original { get => field ?? this; private init; }

    /// <summary>Whether any query has a <see cref="TypedColumnNode"/> of it. If none has, the renderer need not look for them.</summary>
    public bool HasTypedColumns { get; private set; }

    /// <summary>Names by position can never clash or be too long.</summary>
    public static string ColumnName(int index, bool isOther = false) => isOther ? $"_{index + 1}" : $"c{index + 1}";

    public static int IndexOf(ColumnNode column) => int.Parse(column.Name.AsSpan(1), CultureInfo.InvariantCulture) - 1;

    /// <summary>Its column at an index, as the queries around it see it.</summary>
    public IExpr Column(int index)
    {
        var field = Fields[index];
        var canBeNull = field.Node.CanBeNull || field.SqlType.IsNullableValue || Body.MayAddNulls(index);
        return field.WithNode(new ColumnNode(this, ColumnName(index, HasOtherNames), canBeNull));
    }

    public IExpr[] AllColumns() => [.. Fields.Select((_, index) => Column(index))];

    public DerivedNode With(StatementNode other) => new(Name, (other as SelectNode)?.Fields ?? Fields, other)
    {
        IsWrapper = IsWrapper,
        HasOtherNames = HasOtherNames,
        Names = Names,
        Original = Original,
    };

    /// <summary>The index of the column that an expression of its statement gives, or -1. The very same object counts first.</summary>
    public int Find(Node inner)
    {
        int FindBy(Func<Node, Node, bool> isSame) => Enumerable.Range(0, Fields.Count).FirstOrDefault(
            i => isSame(Fields[i].Node, inner) || (Names is not null && isSame(Names[i].Node, inner)), -1);

        return FindBy(static (a, b) => OrNullNode.Unwrap(a) == OrNullNode.Unwrap(b)) is >= 0 and var same ? same
            : FindBy(Equivalence.ByObject.AreOne) is >= 0 and var equal ? equal
            : FindBy(Equivalence.ByName.AreOne);
    }

    /// <summary>What a column is in each row of VALUES or side of a set operation, if nothing has given it a type yet.</summary>
    public Node[]? CellsOf(ColumnNode column) => IndexOf(column) is var index && !Fields[index].SqlType.IsOpen ? null : Body switch
    {
        ValuesNode values => [.. values.Rows.Select(row => row[index])],
        SetNode set => [set.Left.Fields[index].Node, set.Right.Fields[index].Node],
        SelectNode { Rollup: [] } select => [select.Fields[index].Node],
        _ => null,
    };

    public TypedColumnNode Typed(ColumnNode column, IExpr model, Node[] cells)
    {
        Original.HasTypedColumns = true;
        return new(column, model, cells);
    }
}

/// <summary>A call that gives rows, with the names of their columns.</summary>
internal sealed class TableFunctionNode(string name, Node call, IReadOnlyList<string> columns) : SourceNode(name)
{
    public Node Call { get; } = call;

    public IReadOnlyList<string> Columns { get; } = columns;
}

internal enum JoinKind
{
    Inner,
    Left,
    Right,
    Full,
    Cross,
}

/// <summary>A source with the way it joins those before it. The first of a query joins nothing.</summary>
internal sealed record JoinNode(SourceNode Source, JoinKind Kind = JoinKind.Cross, Node? On = null, bool IsLateral = false);
