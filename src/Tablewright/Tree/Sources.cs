namespace Tablewright.Tree;

/// <summary>Something in FROM.</summary>
internal abstract class SourceNode(string name)
{
    /// <summary>Its alias, or else its own name.</summary>
    public string Name { get; } = name;

    /// <summary>Whether a column of the one is a column of the other.</summary>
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

    public bool IsRecursive { get; init; }

    /// <summary>Names by position can never clash or be too long.</summary>
    public static string ColumnName(int index) => $"c{index + 1}";

    /// <summary>Its column at an index, as the queries around it see it.</summary>
    public IExpr Column(int index) =>
        Fields[index].WithNode(new ColumnNode(this, ColumnName(index), Fields[index].Node.CanBeNull || Body.MayAddNulls(index)));

    public IExpr[] AllColumns() => [.. Fields.Select((_, index) => Column(index))];

    /// <summary>The index of the column that an expression of its statement gives, or -1.</summary>
    public int IndexOf(Node inner)
    {
        for (var i = 0; i < Fields.Count; i++)
        {
            if (OrNullNode.Unwrap(Fields[i].Node).Matches(OrNullNode.Unwrap(inner)))
            {
                return i;
            }
        }

        return -1;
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
