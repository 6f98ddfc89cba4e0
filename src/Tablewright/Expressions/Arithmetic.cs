using Tablewright.Tree;

namespace Tablewright;

/// <summary>What the overloads of the arithmetic operators share.</summary>
internal static class Arithmetic
{
    /// <summary>The engines widen mixed operands as C# does, except that PostgreSQL would keep two shorts short.</summary>
    public static Expr<T> Promote<T>(string symbol, IExpr left, IExpr right) => Apply(
        symbol,
        Sql.Literal<T>(left is Expr<short> or Expr<short?> ? new CastNode(left.Node, Infrastructure.DefaultType<T>.Instance) : left.Node),
        Sql.Literal<T>(right.Node));

    public static Expr<T> Apply<T>(string symbol, Expr<T> left, Expr<T> right)
    {
        var (a, b) = (left.Node, right.Node);

        // SQLite keeps a whole decimal as an integer, and would divide it as one.
        var hasFractions = (Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T)) is var type
            && (type == typeof(decimal) || type == typeof(double) || type == typeof(float));
        var model = a is ParameterNode ? right : left;
        return model.With(symbol == "/" && hasFractions ? Functions.DivideFractions.Of(a, b) : new BinaryNode(symbol, a, b));
    }
}
