using Tablewright.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

// Comparisons, in which a value that a column cannot store must not be rounded to one that it can.
internal static partial class Typing
{
    /// <summary>The comparison of two expressions.</summary>
    public static BinaryNode Compare(string symbol, IExpr left, IExpr right)
    {
        var isEquality = symbol is "=" or "<>";
        if (!isEquality)
        {
            (left, right) = (left.Sortable(), right.Sortable());
        }

        Span<Node> nodes = [left.Node, right.Node];
        var model = Unify([left, right], nodes, isEquality ? Use.Equated : Use.Bound);
        if (!model.SqlType.IsSpecial)
        {
            return new(symbol, nodes[0], nodes[1]);
        }

        return isEquality
            ? Equate(symbol, nodes[0], nodes[1], model.SqlType.Unit?.NumberSteps)
            : new(symbol, Bound(nodes[0], isUpwards: symbol is ">" or "<="), Bound(nodes[1], isUpwards: symbol is "<" or ">="));
    }

    /// <summary>The comparison of two expressions, in a form that the index of a converted column can answer.</summary>
    public static Node Test(string symbol, IExpr left, IExpr right)
    {
        var test = Compare(symbol, left, right);
        if (!test.IsComparison || symbol == "<>")
        {
            return test;
        }

        var (forLeft, forRight) = symbol switch { "=" => ("=", "="), "<" or "<=" => ("<=", ">="), _ => (">=", "<=") };
        var narrowed = test.Left == left.Node ? test : Narrowed(test, left, forLeft, right);
        return test.Right == right.Node ? narrowed : Narrowed(narrowed, right, forRight, left);
    }

    /// <summary>
    /// A test of a translated column, with a looser one of the column as it is stored. That changes no result, not even an unknown one.
    /// </summary>
    /// <param name="test">What holds only if the column stands to the other expression as the symbol says.</param>
    /// <param name="column">An expression that the test has translated.</param>
    /// <param name="symbol">One of <c>=</c>, <c>&lt;=</c> and <c>&gt;=</c>.</param>
    /// <param name="other">What it is compared with. That is worked out several times, so it must be cheap and the same each time.</param>
    public static Node Narrowed(Node test, IExpr column, string symbol, IExpr other)
    {
        if (column.SqlType is not { IsSpecial: true, Unit.Nearby: { } nearby } || column.Node.TableColumn() is null
            || other.SqlType.ValueType != column.SqlType.ValueType || other.Node.Calls != Calls.None || Grouping.IsUnknowable(other.Node))
        {
            return test;
        }

        var source = ((ColumnNode)OrNullNode.Unwrap(column.Node)).Source;
        var isOfSameRow = NodeWalk.Within(other.Node).Any(part => part is ColumnNode read && read.Source == source);
        return isOfSameRow ? test : new BinaryNode("AND", test, new BinaryNode(symbol, column.Node, nearby(other.UsualNode())));
    }

    /// <summary>One end of a range. A value between two that can be stored becomes the one that leaves the same rows in it.</summary>
    public static Node Bound(Node end, bool isUpwards) =>
        end is ParameterNode { SqlType: { IsSpecial: true, Unit.Steps: { } steps } } ? steps.Next(end, isUpwards) : end;

    /// <summary>An argument between two steps equals neither. Testing both keeps the column as it is, so that its index is used.</summary>
    private static BinaryNode Equate(string symbol, Node left, Node right, Steps? steps)
    {
        var (other, value) = left is ParameterNode { IsConstant: false } ? (right, left) : (left, right);
        if (steps is null || value is not ParameterNode { IsConstant: false })
        {
            return new(symbol, left, right);
        }

        BinaryNode Test(bool isUpwards) => new(symbol, other, steps.Next(value, isUpwards));
        return new(symbol == "=" ? "AND" : "OR", Test(isUpwards: true), Test(isUpwards: false));
    }

    /// <summary>Whether a value in the node was given the unit's type, and would not stay what it is for that use.</summary>
    private static bool Loses(Node node, Unit unit, Use use)
    {
        var steps = use is Use.Tested or Use.Equated ? unit.NumberSteps : unit.Steps;
        if (unit is not { ToUsual: not null, FromUsual: not null } || (steps is null && use != Use.Result))
        {
            return false;
        }

        bool IsInUnit(ParameterNode value) => !value.IsList && ReferenceEquals(value.SqlType.Unit, unit);
        bool MayChange(ParameterNode value) => value.IsConstant
            ? value.GetValue(null) is { } given && !unit.Keeps(given)
            : steps is not null || unit.ReadsAsStored;

        // The comparison moves a bare argument to a step, and a bare bound too if there is one.
        return node switch
        {
            ParameterNode { IsConstant: false } when use is Use.Equated or Use.Bound => false,
            ParameterNode bound when use == Use.Bound => IsInUnit(bound) && bound.GetValue(null) is { } given && !steps!.Reach(given),
            _ => NodeWalk.Within(node).OfType<ParameterNode>().Where(IsInUnit).Any(MayChange),
        };
    }
}

/// <summary>What expressions are brought into one type for.</summary>
internal enum Use
{
    /// <summary>Any of them may be the result, as in a CASE or a union.</summary>
    Result,

    /// <summary>They are tested for equality.</summary>
    Tested,

    /// <summary>They are tested for equality by <see cref="Typing.Compare"/>, which sees to a bare argument.</summary>
    Equated,

    /// <summary>They are ends of ranges, and a bare value goes through <see cref="Typing.Bound"/>.</summary>
    Bound,
}
