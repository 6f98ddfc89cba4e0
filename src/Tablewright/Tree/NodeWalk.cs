using System.Runtime.CompilerServices;

namespace Tablewright.Tree;

/// <summary>Looks through expressions and statements, without recursion.</summary>
internal static class NodeWalk
{
    /// <summary>The expression and everything in it: nodes and, if its subqueries are entered, their sources and statements.</summary>
    public static IEnumerable<object> Within(object? root, bool entersQueries = true)
    {
        var pending = new Stack<object?>([root]);
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        while (pending.TryPop(out var next))
        {
            if (next is not null && seen.Add(next))
            {
                yield return next;
                foreach (var part in entersQueries || next is not StatementNode ? PartsOf(next) : [])
                {
                    pending.Push(part);
                }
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

    /// <summary>For what does recurse along a tree.</summary>
    public static void EnsureStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidQueryException("The query nests too deeply to be rendered. Split it up.");
        }
    }

    private static IEnumerable<object?> PartsOf(object item) => item switch
    {
        TypedColumnNode column => [.. column.Cells],
        BinaryNode binary => [binary.Left, binary.Right],
        FunctionNode call => call.Is(Functions.Excluded) ? [] : [.. call.Arguments],
        OrNullNode wrapper => [wrapper.Value],
        CastNode cast => [cast.Value],
        CaseNode choice => [.. choice.Conditions, .. choice.Results],
        FragmentNode fragment => [.. fragment.Holes],
        SubqueryNode subquery => [subquery.Query],
        NestedNode nested => [nested.Rows],
        CallNode { Call: var call } =>
            [.. call.Arguments, .. call.OrderBy, call.Filter, .. call.Over?.Partition ?? [], .. call.Over?.Order ?? []],
        IExpr field => [field.Node],
        SortKey key => [key.Value.Node],
        Seek seek => [.. seek.Keys],
        DerivedNode derived => [derived.Body],
        TableFunctionNode function => [function.Call],
        JoinNode join => [join.Source, join.On],
        Assignment set => [set.Value],
        Conflict conflict => [.. conflict.Set, conflict.Where],
        MergeBranch branch => [branch.When, .. branch.Set],
        StatementNode statement => [.. statement.With, .. PartsOf(statement), .. (statement as WriteNode)?.Returning ?? []],
        _ => [],
    };

    private static IEnumerable<object?> PartsOf(StatementNode statement) => statement switch
    {
        SelectNode select =>
        [
            .. select.Fields, .. select.From, select.Where, .. select.GroupBy, .. select.Rollup, select.Having, .. select.DistinctOn,
            .. select.OrderBy, .. select.Seeks, select.Limit, select.Offset,
        ],
        SetNode set => [set.Left, set.Right],
        PlainStatement plain => [plain.Text],
        InsertNode insert =>
            [.. insert.Rows.SelectMany(row => row).Where(value => value is not ParameterNode), insert.Query, insert.Conflict],
        UpdateNode update => [.. update.Set, .. update.From, update.Where],
        DeleteNode delete => [.. delete.Using, delete.Where],
        MergeNode merge => [merge.Source, merge.On, .. merge.Branches],
        _ => [],
    };
}
