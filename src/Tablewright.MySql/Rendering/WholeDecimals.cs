using Tablewright.MySql.Values;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// The driver writes a whole decimal as an integer, whose arithmetic ends at 64 bits. MariaDB also counts a digit too few for what is
/// picked from an integer in the text, and cuts to that in a temporary table. So where a result is made of one, it becomes a decimal.
/// </summary>
/// <remarks>A value that is only compared or stored stays bare, as does one in plain SQL.</remarks>
internal static class WholeDecimals
{
    /// <summary>The factor is a decimal without a fraction, so the scale stays.</summary>
    private static readonly Function AsDecimal = new("As decimal", "({0} * 1.)");

    private static readonly Function[] PassingOn =
    [
        Functions.Coalesce, Functions.NullIf, Functions.Greatest, Functions.Least, Functions.Clamp, Functions.Negate, Functions.Abs,
        Functions.Floor, Functions.Ceiling, Functions.Truncated, Functions.Rounded,
    ];

    public static Node Adapt(Node node) => node switch
    {
        BinaryNode { Symbol: "*" } product when IsMadeWhole(product.Left) || IsMadeWhole(product.Right) =>
            new BinaryNode("*", AsDecimal.Of(product.Left), product.Right),
        BinaryNode { Symbol: "+" or "-" or "*" } step when (IsDecimalValue(step.Left) || IsDecimalValue(step.Right))
            && !IsDecimalColumn(step.Left) && !IsDecimalColumn(step.Right) => new BinaryNode(step.Symbol, Of(step.Left), Of(step.Right)),
        FunctionNode { Arguments: [BinaryNode { Symbol: "+" or "-" or "*" } step] } fit when fit.Is(Functions.FitDecimal) =>
            fit.Function.Of(new BinaryNode(step.Symbol, AsOperand(step.Left), AsOperand(step.Right))),
        FunctionNode call when Array.Exists(call.Arguments, IsDecimalValue) && IsPassingOn(call) =>
            call.Function.Of(Array.ConvertAll(call.Arguments, Of)),
        CaseNode choice when Array.Exists(choice.Results, IsDecimalValue) =>
            new CaseNode(choice.Conditions, Array.ConvertAll(choice.Results, Of)),
        _ => node,
    };

    public static CallSyntax Adapt(CallSyntax call) =>
        Array.Exists(call.Arguments, IsDecimalValue) ? call with { Arguments = Array.ConvertAll(call.Arguments, Of) } : call;

    /// <summary>A query that another reads. A key of a rollup must stay as it is, to be NULL in the totals.</summary>
    public static SelectNode Adapt(SelectNode select) => select.Rollup is [] && select.Fields.Any(field => IsDecimalValue(field.Node))
        ? select with { Fields = [.. select.Fields.Select(field => field.WithNode(Of(field.Node)))] }
        : select;

    public static Node Of(Node value) => IsDecimalValue(value) ? AsDecimal.Of(value) : value;

    /// <summary>An operand of a decimal may be a whole number that is picked from values.</summary>
    private static Node AsOperand(Node value) => OrNullNode.Unwrap(value) switch
    {
        ParameterNode or BinaryNode or CastNode => value,
        FunctionNode call when call.Is(Functions.FitDecimal) => value,
        _ => value.TableColumn() is null ? AsDecimal.Of(value) : value,
    };

    /// <summary>The server makes an integer of these where it fits one.</summary>
    private static bool IsMadeWhole(Node value) =>
        OrNullNode.Unwrap(value) is FunctionNode call && (call.Is(Functions.Floor) || call.Is(Functions.Ceiling));

    private static bool IsPassingOn(FunctionNode call) => Array.Exists(PassingOn, call.Is);

    private static bool IsDecimalValue(Node value) => OrNullNode.Unwrap(value) is ParameterNode { IsList: false } parameter
        && parameter.TypeIn(MySqlDialect.Instance).Innermost is StoredType<decimal>;

    private static bool IsDecimalColumn(Node value) =>
        value.DeclaredColumn()?.SqlType.Find(MySqlDialect.Instance)?.Innermost is StoredType<decimal>;
}
