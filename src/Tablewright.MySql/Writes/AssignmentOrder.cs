using Tablewright.MySql.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Writes;

/// <summary>
/// In standard SQL every assignment reads the old row. MySQL makes them in turn, so each has to precede those that it reads.
/// </summary>
internal static class AssignmentOrder
{
    public static bool IsDefault(Node value) => value is FunctionNode { Function: var function } && function == Functions.Default;

    public static Assignment[]? Of(UpdateNode update) => Of(Assignments.OrNoChange(update.Set, update.Table));

    /// <summary>The assignments in such an order, or null if there is none, as in a swap.</summary>
    public static Assignment[]? Of(Assignment[] assignments)
    {
        if (Array.TrueForAll(assignments, set => set.Value is ParameterNode))
        {
            return assignments;
        }

        var pending = assignments.Select(set => (Set: set, Reads: NodeWalk.Within(set.Value).OfType<ColumnNode>().ToList())).ToList();
        List<Assignment> ordered = [];
        bool IsRead(Assignment set) => pending.Exists(other => other.Set != set && other.Reads.Exists(set.Column.Matches));
        while (pending.FindIndex(next => !IsRead(next.Set)) is >= 0 and var free)
        {
            ordered.Add(pending[free].Set);
            pending.RemoveAt(free);
        }

        return pending.Count == 0 ? [.. ordered] : null;
    }
}
