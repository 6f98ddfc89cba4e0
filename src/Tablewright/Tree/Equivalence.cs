using System.Collections;

namespace Tablewright.Tree;

/// <summary>Decides whether two expressions are one, as GROUP BY, DISTINCT and ORDER BY need to know. OrNull makes no difference.</summary>
/// <param name="isSameSource">Whether two sources from outside the expressions are one.</param>
internal sealed class Equivalence(Func<SourceNode, SourceNode, bool> isSameSource)
{
    public static readonly Equivalence ByName = new(static (a, b) => a.Is(b));

    public static readonly Equivalence ByObject = new(static (a, b) => a == b);

    /// <summary>Whether values count as one even where they have been given different SQL types.</summary>
    public bool IgnoresTypes { get; init; }

    public bool AreOne(Node? left, Node? right)
    {
        while (left is not null && right is not null)
        {
            (left, right) = (OrNullNode.Unwrap(left), OrNullNode.Unwrap(right));
            if (left == right)
            {
                return true;
            }

            // A chain may be too long to recurse along.
            if (left is not BinaryNode a || right is not BinaryNode b)
            {
                NodeWalk.EnsureStack();
                return AreSame(left, right);
            }

            if (a.Symbol != b.Symbol || !AreOne(a.Right, b.Right))
            {
                return false;
            }

            (left, right) = (a.Left, b.Left);
        }

        return left == right;
    }

    private static bool All<T>(IReadOnlyList<T> left, IReadOnlyList<T> right, Func<T, T, bool> areSame) =>
        left.Count == right.Count && left.Zip(right, areSame).All(holds => holds);

    /// <summary>C# takes some values for equal that SQL tells apart, and arrays for different that hold the same.</summary>
    private static bool AreSameValue(object? left, object? right) => (left, right) switch
    {
        (string a, string b) => a == b,
        (decimal a, decimal b) => a == b && a.Scale == b.Scale,
        (DateTime a, DateTime b) => a == b && a.Kind == b.Kind,
        (IList a, IList b) => All<object?>([.. a.Cast<object?>()], [.. b.Cast<object?>()], AreSameValue),
        _ => Equals(left, right),
    };

    private bool AreSame(Node left, Node right) => (left, right) switch
    {
        (TypedColumnNode a, _) when IgnoresTypes => AreOne(a.Declared, right),
        (_, TypedColumnNode b) when IgnoresTypes => AreOne(left, b.Declared),
        (TypedColumnNode a, TypedColumnNode b) => AreOne(a.Declared, b.Declared) && a.Model.SqlType.IsSameAs(b.Model.SqlType),
        (TypedColumnNode, _) or (_, TypedColumnNode) => false,
        (ColumnNode a, ColumnNode b) => a.Name == b.Name && (a.Source == b.Source || isSameSource(a.Source, b.Source)),
        (ParameterNode a, ParameterNode b) => AreSame(a, b),
        (FunctionNode a, FunctionNode b) => a.Function == b.Function && All(a.Arguments, b.Arguments, AreOne),
        (CastNode a, CastNode b) => a.Type.IsSameAs(b.Type) && a.From is null == b.From is null && AreOne(a.Value, b.Value),
        (CaseNode a, CaseNode b) => All(a.Conditions, b.Conditions, AreOne) && All(a.Results, b.Results, AreOne),
        (CallNode a, CallNode b) => AreSame(a.Call, b.Call),
        (NameNode a, NameNode b) => (a.Schema, a.Name, a.IsValue) == (b.Schema, b.Name, b.IsValue),
        (FragmentNode a, FragmentNode b) => AreSame(a, b),
        (SubqueryNode a, SubqueryNode b) => a.IsScalar == b.IsScalar && AreSame(a.Query, b.Query),
        (NestedNode a, NestedNode b) => AreSame(a.Rows.Body, b.Rows.Body),
        _ => false,
    };

    private bool AreSame(ParameterNode a, ParameterNode b) => a.IsList == b.IsList && (IgnoresTypes || a.SqlType.IsSameAs(b.SqlType))
        && (a.IsConstant && b.IsConstant ? AreSameValue(a.GetValue(null), b.GetValue(null))
            : a is ComputedNode x && b is ComputedNode y ? x.Compute == y.Compute && AreOne(x.Source, y.Source)
            : a.Origin == b.Origin);

    private bool AreSame(SortKey a, SortKey b) =>
        a.IsDescending == b.IsDescending && a.HasNullsFirst == b.HasNullsFirst && AreOne(a.Value.Node, b.Value.Node);

    private bool AreSame(CallSyntax a, CallSyntax b) =>
        (a.Name, a.IsDistinct, a.Fit, a.Over?.FrameSql) == (b.Name, b.IsDistinct, b.Fit, b.Over?.FrameSql)
        && All(a.Arguments, b.Arguments, AreOne) && All(a.OrderBy, b.OrderBy, AreSame) && AreOne(a.Filter, b.Filter)
        && (a.Over is null || (All(a.Over.Partition, b.Over!.Partition, AreOne) && All(a.Over.Order, b.Over.Order, AreSame)));

    private bool AreSame(FragmentNode a, FragmentNode b)
    {
        var inside = Pairing([.. a.Holes.OfType<SourceNode>()], [.. b.Holes.OfType<SourceNode>()]);
        return a.Texts.SequenceEqual(b.Texts) && All(a.Holes, b.Holes, (x, y) => (x, y) switch
        {
            (Node first, Node second) => inside.AreOne(first, second),
            (SortKey first, SortKey second) => inside.AreSame(first, second),
            (SourceNode first, SourceNode second) => inside.AreSame(first, second),
            _ => false,
        });
    }

    private bool AreSame(SourceNode left, SourceNode right) => left == right || (left, right) switch
    {
        (TableNode a, TableNode b) => a.Is(b),
        (DerivedNode { IsRecursive: false } a, DerivedNode { IsRecursive: false } b) => AreSame(a.Body, b.Body),
        (TableFunctionNode a, TableFunctionNode b) => AreOne(a.Call, b.Call),
        _ => false,
    };

    private bool AreSame(StatementNode left, StatementNode right) => (left, right) switch
    {
        (SelectNode a, SelectNode b) =>
            Pairing([.. a.From.Select(join => join.Source)], [.. b.From.Select(join => join.Source)]).HaveSameClauses(a, b),
        (SetNode a, SetNode b) => a.Operator == b.Operator && AreSame(a.Left, b.Left) && AreSame(a.Right, b.Right),
        (ValuesNode a, ValuesNode b) => All(a.Rows, b.Rows, (x, y) => All(x, y, AreOne)),
        _ => false,
    };

    private bool HaveSameClauses(SelectNode a, SelectNode b) => a.IsDistinct == b.IsDistinct && a.Lock == b.Lock
        && All(a.Fields, b.Fields, (x, y) => AreOne(x.Node, y.Node))
        && All(a.From, b.From, (x, y) => (x.Kind, x.IsLateral) == (y.Kind, y.IsLateral)
            && AreSame(x.Source, y.Source) && AreOne(x.On, y.On))
        && AreOne(a.Where, b.Where) && AreOne(a.Having, b.Having) && AreOne(a.Limit, b.Limit) && AreOne(a.Offset, b.Offset)
        && All(a.GroupBy, b.GroupBy, AreOne) && All(a.Rollup, b.Rollup, AreOne) && All(a.DistinctOn, b.DistinctOn, AreOne)
        && All(a.OrderBy, b.OrderBy, AreSame) && All(a.Seeks, b.Seeks, (x, y) => All(x.Last, y.Last, AreOne));

    /// <summary>Inside two subqueries, sources are one if they have the same place in FROM.</summary>
    private Equivalence Pairing(SourceNode[] left, SourceNode[] right) => new((a, b) =>
    {
        var (first, second) = (Array.IndexOf(left, a), Array.IndexOf(right, b));
        return first >= 0 || second >= 0 ? first == second : isSameSource(a, b);
    });
}
