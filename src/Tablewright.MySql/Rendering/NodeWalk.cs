using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>Looks through expressions, without recursion, for what decides how MySQL can run them.</summary>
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

    /// <summary>Whether it holds an aggregate or window function of its own query.</summary>
    public static bool HasOwnCall(Node node) => Within(node, entersQueries: false).Any(part => part is CallNode);

    /// <summary>Whether it selects from the table, which MySQL forbids in a statement that changes that table.</summary>
    public static bool SelectsFrom(object? root, TableNode table) =>
        Within(root).Any(part => part is TableNode other && other.TableName == table.TableName);

    private static IEnumerable<object?> PartsOf(object item) => item switch
    {
        BinaryNode binary => [binary.Left, binary.Right],
        FunctionNode call => ReferenceEquals(call.Function, Functions.Excluded) ? [] : call.Arguments,
        OrNullNode wrapper => [wrapper.Value],
        CastNode cast => [cast.Value],
        CaseNode choice => [.. choice.Conditions, .. choice.Results],
        FragmentNode fragment => fragment.Holes,
        SubqueryNode subquery => [subquery.Query],
        NestedNode nested => [nested.Rows],
        SeekNode seek => seek.Keys,
        SortKey key => [key.Value.Node],
        CallNode { Call: var call } =>
            [.. call.Arguments, .. call.OrderBy, call.Filter, .. call.Over?.Partition ?? [], .. call.Over?.Order ?? []],
        DerivedNode derived => [derived.Body],
        JoinNode join => [join.Source, join.On],
        SetNode set => [set.Left, set.Right],
        SelectNode select =>
        [
            .. select.Fields.Select(field => field.Node), .. select.From, select.Where, .. select.GroupBy, select.Having, .. select.OrderBy,
        ],
        _ => [],
    };
}
