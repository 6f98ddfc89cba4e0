using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>
/// The numbers of LIMIT and OFFSET. SQLite would take a negative one for no limit at all, and MySQL takes no expression there, so C#
/// works out and checks those that are made of values.
/// </summary>
internal static class RowCounts
{
    public static Node Of(Expr<int> count)
    {
        var node = count.UsualNode();
        if (node is ValueNode<int> constant)
        {
            Checked(constant.Value);
            return node;
        }

        return IsOfValues(node)
            ? new ComputedNode(node, static (number, arguments) => Checked(Evaluate(number, arguments)), DefaultType<int>.Instance)
            : Functions.RowCount.Of(node);
    }

    private static int Checked(int count) =>
        count >= 0 ? count : throw new ArgumentOutOfRangeException(nameof(count), count, "A number of rows cannot be negative.");

    private static bool IsOfValues(Node node) => node switch
    {
        ParameterNode parameter => parameter.SqlType.ValueType == typeof(int),
        OrNullNode wrapper => IsOfValues(wrapper.Value),
        BinaryNode binary => IsOfValues(binary.Left) && IsOfValues(binary.Right),
        FunctionNode call => (call.Is(Functions.Greatest) || call.Is(Functions.Least) || call.Is(Functions.Coalesce))
            && Array.TrueForAll(call.Arguments, IsOfValues),
        _ => false,
    };

    private static int Evaluate(Node node, object?[]? arguments) =>
        ValueOf(node, arguments) ?? throw new InvalidQueryException("A number of rows cannot be null.");

    private static int? ValueOf(Node node, object?[]? arguments)
    {
        var (symbol, left, right) = OrNullNode.Unwrap(node) switch
        {
            BinaryNode binary => (binary.Symbol, ValueOf(binary.Left, arguments), ValueOf(binary.Right, arguments)),
            FunctionNode call => (call.Function.Name, ValueOf(call.Arguments[0], arguments), ValueOf(call.Arguments[1], arguments)),
            var value => ("", (int?)((ParameterNode)value).GetValue(arguments), null),
        };
        return symbol switch
        {
            "+" => checked(left + right),
            "-" => checked(left - right),
            "*" => checked(left * right),
            "/" => left / right,
            "%" => left % right,
            "GREATEST" => left is null || right > left ? right : left,
            "LEAST" => left is null || right < left ? right : left,
            _ => left ?? right,
        };
    }
}
