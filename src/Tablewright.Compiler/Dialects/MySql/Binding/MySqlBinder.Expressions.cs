using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Value = Tablewright.Compiler.Binding.Bound<Tablewright.Compiler.Dialects.MySql.Objects.MySqlValue>;

namespace Tablewright.Compiler.Dialects.MySql.Binding;

// The types and nullness of expressions.
internal sealed partial class MySqlBinder
{
    protected override Value BindValue(Expression expression, Scope<MySqlValue> scope)
    {
        Limits.EnsureStack(expression.Span);
        switch (expression)
        {
            case Literal literal:
                return Of(TypeOf(literal), Nullness.NeverIf(literal.Kind != LiteralKind.Null));
            case KeywordFunction literal:
                return Of(TypeOf(literal.Type), Nullness.Never);
            case ParameterReference parameter:
                return BindParameter(parameter);
            case ColumnReference { Name: var name } when IsChecking:
                return CheckName(name, scope);
            case ColumnReference { Name: var name }:
                return BindColumn(name, scope)
                    ?? (NamesSelectedColumn(name, scope) ? Of(DataType.Unknown, Nullness.Maybe) : throw ColumnNotFound(name, scope));
            case Unary unary:
                var operand = BindExpression(unary.Operand, scope);
                return unary.Operator == "+" ? operand : Of(TypeOf(unary.Operator, operand.Type.Type), operand.Nulls);
            case Binary chain:
                var (first, steps) = chain.Unchain();
                return steps.Aggregate(
                    BindExpression(first, scope), (left, step) => Verified(step, Apply(step, left, BindExpression(step.Right, scope))));
            case Interval interval:
                return BindExpression(interval.Amount, scope);
            case Predicate test:
                return Of(MySqlTypes.Boolean, NullnessOf(test, BindAll(test.Operands, scope)));
            case Subquery subquery:
                var value = BindScalarQuery(subquery.Query, scope);
                return subquery.Kind == SubqueryKind.Exists ? Of(MySqlTypes.Boolean, Nullness.Never) : OneOf([value]);
            case Cast cast:
                return Convert(BindExpression(cast.Operand, scope), TypeOf(cast.Type));
            case Collate collate:
                return Of(MySqlTypes.Text, BindExpression(collate.Operand, scope).Nulls);
            case Case choice:
                return BindCase(choice, scope);
            case Call call:
                return BindCall(call, scope);
            default:
                BindAll((expression as RowConstructor)?.Items ?? [], scope);
                return Of(DataType.Unknown, Nullness.Maybe);
        }
    }

    private static Value Of(DataType type, Nullness nulls) => new(new(type), nulls);

    private static DataType TypeOf(TypeName type) => type.Name.Last.Text switch
    {
        "char" or "varchar" or "enum" or "set" => MySqlTypes.Text,
        "binary" => MySqlTypes.Blob,
        "boolean" => MySqlTypes.Boolean,
        var name => MySqlTypes.Named(name),
    };

    private static DataType TypeOf(Literal literal) => literal.Kind switch
    {
        LiteralKind.Null => MySqlTypes.Null,
        LiteralKind.Boolean => MySqlTypes.Boolean,
        LiteralKind.String => MySqlTypes.Text,
        LiteralKind.Binary => MySqlTypes.Blob,
        _ => Ascii.ToInteger(literal.Text) is not null ? MySqlTypes.Named("int")
            : long.TryParse(literal.Text, out _) ? MySqlTypes.Integer
            : literal.Text.IndexOfAny(['e', 'E']) < 0 ? MySqlTypes.Decimal
            : MySqlTypes.Double,
    };

    private static DataType TypeOf(string prefix, DataType operand) => prefix switch
    {
        "not" => MySqlTypes.Boolean,
        "~" => MySqlTypes.Unsigned,
        "binary" => MySqlTypes.Blob,
        _ => MySqlTypes.IsInteger(operand) ? MySqlTypes.Integer : MySqlTypes.AsNumber(operand),
    };

    /// <summary>A cast to a number or to text always gives a value; any other gives null for what it cannot read.</summary>
    private static Value Convert(Value operand, DataType type)
    {
        var isTotal = MySqlTypes.IsInteger(type) || type.Name.Name is "decimal" or "double" or "float" or "blob"
            || (type == MySqlTypes.Text && !MySqlTypes.IsBinary(operand.Type.Type));
        return Of(type.Name.Name == "int" ? MySqlTypes.Integer : type, isTotal ? operand.Nulls : Nullness.Maybe);
    }

    private static Value Apply(Binary step, Value left, Value right)
    {
        var (a, b, nulls) = (left.Type.Type, right.Type.Type, left.Nulls.And(right.Nulls));
        var quotientNulls = step.DividesByConstant ? nulls : Nullness.Maybe;
        return step.Operator switch
        {
            "+" or "-" when step.Right is Interval interval => Of(MySqlFunctions.Shifted(a, interval.Unit), Nullness.Maybe),
            "+" when step.Left is Interval interval => Of(MySqlFunctions.Shifted(b, interval.Unit), Nullness.Maybe),
            "+" or "-" or "*" => Of(MySqlTypes.Arithmetic(a, b), nulls),
            "/" => Of(MySqlTypes.Fraction(MySqlTypes.Arithmetic(a, b)), quotientNulls),
            "%" => Of(MySqlFunctions.Remainder(a, b), quotientNulls),
            "div" => Of(MySqlTypes.IsUnsigned(a) || MySqlTypes.IsUnsigned(b) ? MySqlTypes.Unsigned : MySqlTypes.Integer, quotientNulls),
            "&" or "|" or "^" or "<<" or ">>" => Of(MySqlTypes.Unsigned, nulls),
            ":=" => right,
            "->" => Of(MySqlTypes.Json, Nullness.Maybe),
            "->>" => Of(MySqlTypes.Text, Nullness.Maybe),
            _ => Of(MySqlTypes.Boolean, step.Left is RowConstructor ? Nullness.Maybe : nulls),
        };
    }

    private static DataType? DateTypeOf(string name, Call call, List<DataType> types) => (name, call.Arguments) switch
    {
        ("date_add" or "date_sub" or "adddate" or "subdate", [_, var amount]) =>
            MySqlFunctions.Shifted(types[0], (amount.Value as Interval)?.Unit ?? "day"),
        ("timestampadd", [{ Value: Interval interval }, _]) => MySqlFunctions.Shifted(types[1], interval.Unit),
        ("str_to_date", [_, var format]) => MySqlFunctions.Parsed((format.Value as Literal)?.Text),
        _ => null,
    };

    private Value BindCall(Call call, Scope<MySqlValue> scope)
    {
        var name = call.Name.Last.Text.ToLowerInvariant();
        var (arguments, owner) = IsChecking ? CheckArguments(call, name, scope) : BindArguments(call, scope);
        if (IsChecking && CheckCall(call, name, scope, owner) is { } special)
        {
            return special;
        }

        if (call.Keywords.Named("returning")?.Type is { } returned)
        {
            return Convert(Of(MySqlTypes.Text, Nullness.Maybe), TypeOf(returned));
        }

        if (call.Keywords.Named("using")?.Type is { } text)
        {
            return Of(text.CharacterSet == "binary" ? MySqlTypes.Blob : MySqlTypes.Text, Strict(arguments));
        }

        var types = arguments.ConvertAll(argument => argument.Type.Type);
        if ((call.Name.Qualifier is null ? DateTypeOf(name, call, types) ?? MySqlFunctions.TypeOf(name, types) : null) is not { } type)
        {
            var stored = session.FindRoutine(name, isProcedure: false);
            owner.HasAggregate |= stored?.Kind != RoutineKind.Function && !(IsChecking && MySqlSignatures.All.ContainsKey(name));
            return Of(MySqlTypes.Unify([stored?.Returns.Spelled ?? DataType.Unknown]), Nullness.Maybe);
        }

        var isAggregate = MySqlFunctions.Aggregates.Contains(name);
        owner.HasAggregate |= isAggregate && !call.IsWindowed;
        var nulls = MySqlFunctions.NeverNull.Contains(name) ? Nullness.Never
            : name is "sum" or "avg" or "min" or "max" or "group_concat" && HasRowsToAggregate(call, owner) ? Strict(arguments)
            : name is "coalesce" or "ifnull" ? Nullness.Coalesce(arguments.Select(argument => argument.Nulls), _ => true)
            : name == "if" ? Strict(arguments.Skip(1))
            : name == "concat_ws" ? Strict(arguments.Take(1))
            : MySqlFunctions.Strict.Contains(name) ? Strict(arguments)
            : Nullness.Maybe;
        return Of(type, nulls);
    }
}
