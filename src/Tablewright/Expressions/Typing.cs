using System.Globalization;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>
/// Brings expressions that meet into one SQL type. Values take the type of what they meet. Expressions that are stored in different
/// units are translated to the usual type of their C# type, or refused.
/// </summary>
internal static partial class Typing
{
    /// <summary>A NULL that has no type yet.</summary>
    public static ValueNode<object> Null() => new(null, DefaultType<object>.Instance);

    /// <summary>The expression in the usual SQL type of its C# type, which is what functions and operators work on.</summary>
    public static Expr<T> Usual<T>(this Expr<T> value) =>
        value.Type.Unit is { IsOwnType: false } ? Sql.Literal<T>(UsualNode(value)) : value;

    /// <inheritdoc cref="Usual{T}(Expr{T})"/>
    public static Node UsualNode(this IExpr value) => value.SqlType.Unit is { IsOwnType: false } unit
        ? (unit.ToUsual ?? throw Untranslatable(value, "compute with it, or compare it with what is stored otherwise"))(value.Node)
        : value.Node;

    /// <summary>The expression in a form that sorts as its values do.</summary>
    public static Expr<T> Sortable<T>(this Expr<T> value) => BreaksOrder(value) ? value.Usual() : value;

    /// <inheritdoc cref="Sortable{T}(Expr{T})"/>
    public static IExpr Sortable(this IExpr value) => BreaksOrder(value) ? value.InUsualType(value.UsualNode()) : value;

    /// <summary>Gives the nodes of the operands in one type, and returns an expression that has that type.</summary>
    public static IExpr Unify(ReadOnlySpan<IExpr> operands, Span<Node> nodes, Use use = Use.Result)
    {
        if (TryUnify(operands, nodes) is { } model && !LosesAny(operands, nodes, model.SqlType, use))
        {
            return model;
        }

        var usual = new IExpr[operands.Length];
        for (var i = 0; i < usual.Length; i++)
        {
            usual[i] = operands[i].SqlType.Unit is null ? operands[i] : operands[i].InUsualType(Translated(operands[i]));
        }

        return TryUnify(usual, nodes)!;
    }

    /// <summary>Gives the nodes of the operands in one type, and returns that type.</summary>
    public static SqlType<T> Unify<T>(Expr<T>[] operands, out Node[] nodes, Use use = Use.Result)
    {
        nodes = new Node[operands.Length];
        return ((Expr<T>)Unify(operands, nodes, use)).Type;
    }

    /// <summary>The value as it has to be written to be stored in the target.</summary>
    public static Node Into(IExpr? value, IExpr target)
    {
        var type = target.SqlType;
        if (value is null)
        {
            return type.Retype(Null());
        }

        if (type.CastsFromText && !value.SqlType.IsOpen && !value.SqlType.IsSameAs(type))
        {
            return new CastNode(value.UsualNode(), type);
        }

        if (Fit(value, target) is { } node)
        {
            return node;
        }

        var usual = type.Unit is { ReadsAsStored: true } ? RetypeOutcomes(Translated(value), target) : Translated(value);
        return type.Unit is not { } unit ? usual : (unit.FromUsual ?? throw Untranslatable(target, "store a computed value in it"))(usual);
    }

    /// <summary>The node of a text that meets another, with any values from derived tables in that one's collation.</summary>
    public static Node Beside(this IExpr text, IExpr other)
    {
        var node = text.UsualNode();
        if (!other.SqlType.HasCollation || !text.SqlType.IsOpen || node is ParameterNode)
        {
            return node;
        }

        return new Rewriter((part, _) => part switch
        {
            ColumnNode { Source: DerivedNode } => Retype(part, other) ?? part,
            SubqueryNode or CallNode or FragmentNode or CaseNode => part,
            _ => null,
        }).Visit(node);
    }

    /// <summary>An expression that is made of values only, with those in the model's type. Null for any other.</summary>
    public static Node? Retype(Node node, IExpr model)
    {
        NodeWalk.EnsureStack();
        switch (node)
        {
            case ParameterNode parameter:
                return Retype(parameter, model.SqlType);
            case FragmentNode { IsOpaque: true }:
                return node;
            case OrNullNode wrapper:
                return Retype(wrapper.Value, model) is { } value ? new OrNullNode(value) : null;
            case CaseNode choice:
                return RetypeAll(choice.Results, model) is { } results ? new CaseNode(choice.Conditions, results) : null;
            case FunctionNode call when call.Is(Functions.Coalesce) || call.Is(Functions.NullIf):
                return RetypeAll(call.Arguments, model) is { } arguments ? call.Function.Of(arguments) : null;
            case SubqueryNode { Query: { Fields: [var field] } query } subquery when Retype(field.Node, model) is { } selected:
                return new SubqueryNode(query.WithField(0, model.WithNode(selected)), subquery.IsScalar);
            case ColumnNode { Source: DerivedNode { IsRecursive: false } table } column when table.CellsOf(column) is { } cells:
                var typed = RetypeAll(cells, model);
                return typed is null ? null : typed.SequenceEqual(cells) ? column : table.Typed(column, model, typed);
            default:
                return null;
        }
    }

    private static bool BreaksOrder(IExpr value) => value.SqlType is { IsSpecial: true } type
        && (type.ValueType == typeof(bool) || Conversion.IsNumber(type.ValueType)) && type.Unit is { BreaksOrder: true };

    private static bool LosesAny(ReadOnlySpan<IExpr> operands, ReadOnlySpan<Node> nodes, SqlType type, Use use)
    {
        for (var i = 0; type.IsSpecial && i < operands.Length; i++)
        {
            if (operands[i].SqlType.IsOpen && type.Unit is { } unit && Loses(nodes[i], unit, use))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The expression with those of its possible results that are values in the model's type.</summary>
    private static Node RetypeOutcomes(Node node, IExpr model)
    {
        Node[] Each(Node[] outcomes) => Array.ConvertAll(outcomes, outcome => RetypeOutcomes(outcome, model));
        return Retype(node, model) ?? node switch
        {
            OrNullNode wrapper => new OrNullNode(RetypeOutcomes(wrapper.Value, model)),
            CaseNode choice => new CaseNode(choice.Conditions, Each(choice.Results)),
            FunctionNode call when call.Is(Functions.Coalesce) => call.Function.Of(Each(call.Arguments)),
            _ => node,
        };
    }

    private static IExpr? TryUnify(ReadOnlySpan<IExpr> operands, Span<Node> nodes)
    {
        var model = operands[0];
        foreach (var operand in operands)
        {
            model = model.SqlType.IsOpen && !operand.SqlType.IsOpen ? operand : model;
        }

        for (var i = 0; i < operands.Length; i++)
        {
            if (Fit(operands[i], model) is not { } node)
            {
                return null;
            }

            nodes[i] = node;
        }

        return model;
    }

    /// <summary>The node of an expression in the model's type, or null if one of them would have to be translated.</summary>
    private static Node? Fit(IExpr value, IExpr model)
    {
        var (own, type) = (value.SqlType, model.SqlType);
        if (value == model || (!own.IsSpecial && !type.IsSpecial && value.Node is not ParameterNode))
        {
            return value.Node;
        }

        if (!own.IsOpen || type.IsOpen)
        {
            var agrees = own.IsSameAs(type) || Unit.Agree(own.Unit, type.Unit) || (type.IsOpen && own.Unit is { IsOwnType: true });
            return agrees ? value.Node : null;
        }

        var isOfItsKind = own.ValueType == type.ValueType || value.Node is ParameterNode;
        if (isOfItsKind && Retype(value.Node, model) is { } retyped)
        {
            return retyped;
        }

        return type.CastsFromText ? new CastNode(value.Node, type) : type.Unit is null or { IsOwnType: true } ? value.Beside(model) : null;
    }

    private static Node[]? RetypeAll(Node[] nodes, IExpr model)
    {
        var retyped = new Node[nodes.Length];
        for (var i = 0; i < nodes.Length; i++)
        {
            if (Retype(nodes[i], model) is not { } node)
            {
                return null;
            }

            retyped[i] = node;
        }

        return retyped;
    }

    private static ParameterNode? Retype(ParameterNode parameter, SqlType type)
    {
        var own = parameter.SqlType;
        if (own.ValueType == type.ValueType || (parameter is { IsConstant: true, CanBeNull: true } && parameter.IsNull(null)))
        {
            return own.IsOpen ? type.Retype(parameter) : null;
        }

        // A whole number beside a converted decimal is a decimal.
        return type.IsSpecial && type.ValueType == typeof(decimal) && own.IsOpen && Conversion.IsWhole(own.ValueType)
            ? new ComputedNode(parameter, static (number, arguments) => AsDecimal(number, arguments), type)
            : null;
    }

    private static decimal AsDecimal(Node number, object?[]? arguments) =>
        Convert.ToDecimal(((ParameterNode)number).GetValue(arguments), CultureInfo.InvariantCulture);

    private static Node Translated(IExpr value) => value.SqlType.Unit is { IsOwnType: true }
        ? throw Untranslatable(value, "compare it with what is stored otherwise")
        : value.UsualNode();

    private static InvalidQueryException Untranslatable(IExpr value, string purpose) => new(
        $"{(OrNullNode.Unwrap(value.Node) is ColumnNode column ? $"'{column}'" : "An expression")} is a "
        + $"{FieldReader.NameOf(value.SqlType.ValueType)} through a converter that SQL cannot follow, so the database cannot {purpose}. "
        + "Do that in C#, or work on the stored value in a Fragment.");
}
