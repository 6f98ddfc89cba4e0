using Tablewright.Infrastructure;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>What the overloads of the arithmetic operators and of the aggregates of numbers share.</summary>
internal static class Arithmetic
{
    /// <summary>The engines widen mixed operands as C# does, except that PostgreSQL would keep two shorts short.</summary>
    public static Expr<T> Promote<T>(string symbol, IExpr left, IExpr right)
    {
        var first = left is Expr<short> or Expr<short?> ? new CastNode(left.UsualNode(), DefaultType<T>.Instance) : left.UsualNode();
        return Sql.Literal<T>(Operation(symbol, DefaultType<T>.Instance, first, right.UsualNode()));
    }

    public static Expr<T> Apply<T>(string symbol, Expr<T> left, Expr<T> right)
    {
        if (symbol is "+" or "-" && (left.Type.IsSpecial || right.Type.IsSpecial) && AddAsStored(left, right) && AddAsStored(right, left))
        {
            var type = Typing.Unify([left, right], out var nodes);
            return new(Operation(symbol, type, nodes[0], nodes[1]), type);
        }

        (left, right) = (left.Usual(), right.Usual());
        var model = left.Node is ParameterNode ? right : left;
        return model.With(Operation(symbol, model.Type, left.Node, right.Node));
    }

    /// <summary>Applies a function of the sign, which a factor in the unit does not disturb.</summary>
    public static Expr<T> Signed<T>(Function function, Expr<T> value) => Additive(value).Apply(function);

    public static Aggregate<T> Sum<T>(Expr<T> value)
    {
        value = Additive(value);
        return new(Call("sum", value.Node, value.Type), value.Type);
    }

    /// <summary>An aggregate whose result is of a wider type than its argument.</summary>
    public static Aggregate<T> Widening<T>(string name, IExpr value) =>
        new(Call(name, value.UsualNode(), DefaultType<T>.Instance), DefaultType<T>.Instance);

    /// <summary>
    /// A computed number, cut to the digits that C# reads of it. Only then does a value that was read find its row again.
    /// </summary>
    public static Node Fitted(Node number, SqlType type) => FitOf(type)?.Of(number) ?? number;

    /// <summary>A computation without the cuts of its inner steps, which would cost time and digits.</summary>
    public static Node Unfitted(Node number)
    {
        NodeWalk.EnsureStack();
        return number switch
        {
            FunctionNode call when call.Is(Functions.FitDecimal) => Unfitted(call.Arguments[0]),
            FunctionNode call when call.Is(Functions.DivideFractions) => call.Function.Of(Array.ConvertAll(call.Arguments, Unfitted)),
            BinaryNode { Symbol: "+" or "-" or "*" } step => new BinaryNode(step.Symbol, Unfitted(step.Left), Unfitted(step.Right)),
            OrNullNode wrapper => new OrNullNode(Unfitted(wrapper.Value)),
            CallNode { Call: { Name: "sum" or "avg", IsDistinct: false, Arguments: [var value] } call } =>
                new CallNode(call with { Arguments = [Unfitted(value)], Fit = null }),
            _ => number,
        };
    }

    private static Function? FitOf(SqlType type) => (type.Unit?.Conversion?.StoredType ?? type.ValueType) switch
    {
        var stored when stored == typeof(decimal) => Functions.FitDecimal,
        var stored when stored == typeof(float) => Functions.FitSingle,
        _ => null,
    };

    private static Expr<T> Additive<T>(Expr<T> value) => value.Type.Unit is { Adds: false } ? value.Usual() : value;

    /// <summary>Whether an operand can stay as it is stored: beside one in the same unit, or a constant that loses nothing in it.</summary>
    private static bool AddAsStored<T>(Expr<T> operand, Expr<T> other)
    {
        if (operand.Type.Unit is not { } unit)
        {
            return operand.Type.IsOpen;
        }

        return unit.Adds && (unit.IsOwnType || Unit.Agree(unit, other.Type.Unit) || IsConstantIn(unit, other.Node));
    }

    private static bool IsConstantIn(Unit unit, Node node) =>
        node is ParameterNode { IsConstant: true } constant && (constant.GetValue(null) is not { } value || unit.Keeps(value));

    private static CallSyntax Call(string name, Node value, SqlType type) =>
        new(name, [OrNullNode.Unwrap(value)], CanBeNull: true) { Fit = FitOf(type) };

    private static Node Operation(string symbol, SqlType type, Node left, Node right)
    {
        // SQLite keeps a whole decimal as an integer, and would divide it as one.
        var hasFractions = Conversion.IsNumber(type.ValueType) && !Conversion.IsWhole(type.ValueType);
        Node result = symbol == "/" && hasFractions ? Functions.DivideFractions.Of(left, right) : new BinaryNode(symbol, left, right);
        return Fitted(result, type);
    }
}
