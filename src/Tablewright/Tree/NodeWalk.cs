using System.Runtime.CompilerServices;

namespace Tablewright.Tree;

/// <summary>Looks through expressions and statements, without recursion.</summary>
internal static class NodeWalk
{
    /// <summary>The expression and everything in it: nodes and, if its subqueries are entered, their sources and statements.</summary>
    public static IEnumerable<object> Within(object? root, bool entersQueries = true)
    {
        var search = new Search(root);
        while (search.Pending.TryPop(out var next))
        {
            yield return next;
            if (entersQueries || next is not StatementNode)
            {
                search.AddPartsOf(next);
            }
        }
    }

    /// <summary>Whether it selects from the table.</summary>
    public static bool SelectsFrom(object? root, TableNode table) =>
        Within(root).Any(part => part is TableNode other && other.TableName == table.TableName);

    /// <summary>The column of a table that a value is, through any derived tables. Null if it is computed.</summary>
    public static ColumnNode? TableColumn(this Node value) => OrNullNode.Unwrap(value) switch
    {
        ColumnNode { Source: TableNode } column => column,
        ColumnNode { Source: DerivedNode rows } column => rows.Fields[DerivedNode.IndexOf(column)].Node.TableColumn(),
        _ => null,
    };

    /// <summary>That column as the schema has it. Null too if its table is known only at run time.</summary>
    public static IColumn? DeclaredColumn(this Node value) => value.TableColumn() is { Source: TableNode { Table: { } table } } column
        ? table.AllColumns.FirstOrDefault(own => own.Name == column.Name)
        : null;

    /// <summary>What a chain of one operator joins, in order. A chain grows to the left, and may be too long to recurse along.</summary>
    public static List<Node> Operands(Node? chain, string symbol)
    {
        List<Node> operands = [];
        Stack<Node>? pending = null;
        for (var next = chain; next is not null;)
        {
            if (next is not BinaryNode link || link.Symbol != symbol)
            {
                operands.Add(next);
                next = pending is { Count: > 0 } ? pending.Pop() : null;
            }
            else if (link.Right is BinaryNode right && right.Symbol == symbol)
            {
                (pending ??= []).Push(link.Left);
                next = right;
            }
            else
            {
                operands.Add(link.Right);
                next = link.Left;
            }
        }

        operands.Reverse();
        return operands;
    }

    /// <summary>For what does recurse along a tree.</summary>
    public static void EnsureStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidQueryException("The query nests too deeply to be rendered. Split it up.");
        }
    }

    /// <summary>Puts each part aside for later instead of going into it.</summary>
    private sealed class Search : TreeWalker
    {
        private readonly HashSet<object> _seen = new(ReferenceEqualityComparer.Instance);

        public Search(object? root)
        {
            root = root is SortKey key ? key.Value : root;
            if (root is not null)
            {
                Add(root is IExpr value ? value.Node : root);
            }
        }

        public Stack<object> Pending { get; } = [];

        public override Node Visit(Node node) => Add(node);

        public void AddPartsOf(object item) => _ = item switch
        {
            Node node => VisitParts(node),
            SourceNode source => VisitParts(source),
            _ => (object)VisitParts((StatementNode)item),
        };

        protected override SourceNode Visit(SourceNode source) => Add(source);

        protected override StatementNode Visit(StatementNode statement) => Add(statement);

        private T Add<T>(T item)
            where T : class
        {
            if (_seen.Add(item))
            {
                Pending.Push(item);
            }

            return item;
        }
    }
}
