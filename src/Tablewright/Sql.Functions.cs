using System.Numerics;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

// Functions of one row.
public static partial class Sql
{
    /// <summary>Starts a CASE with its first condition and result.</summary>
    public static CaseExpression<T> Case<T>(Condition condition, Expr<T> result) => new([(condition, result)]);

    /// <inheritdoc cref="Case{T}(Condition, Expr{T})"/>
    [OverloadResolutionPriority(-1)]
    public static CaseExpression<T> Case<T>(Condition condition, T result) => Case(condition, Value(result));

    /// <summary>The value, or the fallback where it is NULL.</summary>
    public static Expr<T> Coalesce<T>(Expr<T?> value, Expr<T> fallback)
        where T : struct
    {
        var either = value.Combine(Functions.Coalesce, fallback.Lift());
        return new(either.Node, either.Type.NotNull());
    }

    /// <summary>The value, or the fallback where it is NULL.</summary>
    public static Expr<T> Coalesce<T>(Expr<T?> value, T fallback)
        where T : struct => Coalesce(value, Value(fallback));

    /// <summary>The value, or where it is NULL the fallback, which may be NULL too.</summary>
    public static Expr<T?> Coalesce<T>(Expr<T?> value, Expr<T?> fallback)
        where T : struct => value.Combine(Functions.Coalesce, fallback);

    /// <summary>The value, or the fallback where it is NULL. The result can be NULL only if the fallback can.</summary>
    public static Expr<T> Coalesce<T>(IOperand<T?> value, Expr<T> fallback)
        where T : class?
    {
        var typed = value as Expr<T> ?? Literal<T>(value.Node);
        return typed.Combine(Functions.Coalesce, fallback);
    }

    /// <summary>The value, or the fallback where it is NULL.</summary>
    public static Expr<T> Coalesce<T>(IOperand<T?> value, T fallback)
        where T : class => Coalesce(value, Value(fallback));

    /// <summary>NULL where the value equals the other, and otherwise the value.</summary>
    public static Expr<T?> NullIf<T>(Expr<T> value, Expr<T> other)
        where T : struct => value.Combine(Functions.NullIf, other).OrNull();

    /// <summary>NULL where the value equals the other, and otherwise the value.</summary>
    public static Expr<T?> NullIf<T>(Expr<T?> value, Expr<T?> other)
        where T : struct => value.Combine(Functions.NullIf, other);

    /// <summary>NULL where the value equals the other, and otherwise the value.</summary>
    public static Expr<T?> NullIf<T>(IOperand<T?> value, T other)
        where T : class => value.OrNull().Apply(Functions.NullIf, value.OrNull().Bind(other));

    /// <summary>SQL's CAST, to the usual SQL type of <typeparamref name="T"/>, which must be nullable if the value is.</summary>
    public static Expr<T> Cast<T>(IExpr value) => default(T) is not null && IsKnownToBeNullable(value)
        ? throw new InvalidQueryException(
            $"The value can be NULL, so it must be cast to {Reading.FieldReader.NameOf(typeof(T))}?, or go through Coalesce first.")
        : Literal<T>(Casting(value, DefaultType<T>.Instance));

    /// <summary>The larger of two values. A NULL is passed over, on every engine.</summary>
    public static Expr<T> Greatest<T>(Expr<T> first, Expr<T> second) =>
        first.Sortable().Combine(Functions.Greatest, OrNullValue(second).Sortable());

    /// <summary>The smaller of two values. A NULL is passed over, on every engine.</summary>
    public static Expr<T> Least<T>(Expr<T> first, Expr<T> second) =>
        first.Sortable().Combine(Functions.Least, OrNullValue(second).Sortable());

    /// <summary>The text in lower case. SQLite changes only A to Z.</summary>
    public static Expr<T> Lower<T>(Expr<T> text)
        where T : IComparable<string?>? => text.Usual().Apply(Functions.Lower);

    /// <summary>The text in upper case. SQLite changes only a to z.</summary>
    public static Expr<T> Upper<T>(Expr<T> text)
        where T : IComparable<string?>? => text.Usual().Apply(Functions.Upper);

    /// <summary>The text without the spaces at its ends.</summary>
    public static Expr<T> Trim<T>(Expr<T> text)
        where T : IComparable<string?>? => text.Usual().Apply(Functions.Trim);

    /// <summary>The characters from a position on, where the first has the position 1.</summary>
    public static Expr<T> Substring<T>(Expr<T> text, Expr<int> start)
        where T : IComparable<string?>? => text.Usual().Apply(Functions.Substring, start.UsualNode());

    /// <summary>So many characters from a position on, where the first has the position 1.</summary>
    public static Expr<T> Substring<T>(Expr<T> text, Expr<int> start, Expr<int> length)
        where T : IComparable<string?>? => text.Usual().Apply(Functions.Substring, start.UsualNode(), length.UsualNode());

    /// <summary>The text with every occurrence of a part replaced.</summary>
    public static Expr<T> Replace<T>(Expr<T> text, Expr<string> part, Expr<string> replacement)
        where T : IComparable<string?>? => text.Usual().Apply(Functions.Replace, part.Beside(text), replacement.Beside(text));

    /// <summary>
    /// The number of characters. It is nullable for all text, since overloads cannot tell <c>string?</c> from <c>string</c>.
    /// </summary>
    public static Expr<int?> Length(IOperand<string?> text) => Literal<int?>(new OrNullNode(Functions.Length.Of(text.UsualNode())));

    /// <summary>The position of the first occurrence of a part, from 1, or 0 if there is none.</summary>
    public static Expr<int?> Position(IOperand<string?> text, Expr<string> part) =>
        Literal<int?>(new OrNullNode(Functions.Position.Of(text.UsualNode(), part.UsualNode())));

    /// <summary>The number without its sign.</summary>
    public static Expr<T> Abs<T>(Expr<T> number)
        where T : struct, INumber<T> => Arithmetic.Signed(Functions.Abs, number);

    /// <inheritdoc cref="Abs{T}(Expr{T})"/>
    public static Expr<T?> Abs<T>(Expr<T?> number)
        where T : struct, INumber<T> => Arithmetic.Signed(Functions.Abs, number);

    /// <summary>The largest whole number that is not larger.</summary>
    public static Expr<T> Floor<T>(Expr<T> number)
        where T : struct, IFloatingPoint<T> => Keeping(number, Functions.Floor);

    /// <inheritdoc cref="Floor{T}(Expr{T})"/>
    public static Expr<T?> Floor<T>(Expr<T?> number)
        where T : struct, IFloatingPoint<T> => Keeping(number, Functions.Floor);

    /// <summary>The smallest whole number that is not smaller.</summary>
    public static Expr<T> Ceiling<T>(Expr<T> number)
        where T : struct, IFloatingPoint<T> => Keeping(number, Functions.Ceiling);

    /// <inheritdoc cref="Ceiling{T}(Expr{T})"/>
    public static Expr<T?> Ceiling<T>(Expr<T?> number)
        where T : struct, IFloatingPoint<T> => Keeping(number, Functions.Ceiling);

    /// <summary>The number with so many digits after the point. A half goes away from zero.</summary>
    public static Expr<T> Round<T>(Expr<T> number, int digits = 0)
        where T : struct, IFloatingPoint<T> => Keeping(number, RoundOf<T>(), Digits(digits));

    /// <inheritdoc cref="Round{T}(Expr{T}, int)"/>
    public static Expr<T?> Round<T>(Expr<T?> number, int digits = 0)
        where T : struct, IFloatingPoint<T> => Keeping(number, RoundOf<T>(), Digits(digits));

    /// <summary>The square root.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<double> Sqrt(Expr<double> number) => Keeping(number, Functions.Sqrt);

    /// <inheritdoc cref="Sqrt(Expr{double})"/>
    public static Expr<double?> Sqrt(Expr<double?> number) => Keeping(number, Functions.Sqrt);

    /// <summary>The number raised to a power.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<double> Power(Expr<double> number, Expr<double> exponent) =>
        Keeping(number, Functions.Power, exponent.UsualNode());

    /// <inheritdoc cref="Power(Expr{double}, Expr{double})"/>
    public static Expr<double?> Power(Expr<double?> number, Expr<double> exponent) =>
        Keeping(number, Functions.Power, exponent.UsualNode());

    /// <summary>The database's present time. On PostgreSQL that is the start of the transaction.</summary>
    public static Expr<DateTimeOffset> Now() => Literal<DateTimeOffset>(Functions.Now.Of());

    /// <summary>The same as <see cref="Now"/> in UTC, for columns whose times have no zone.</summary>
    public static Expr<DateTime> UtcNow() => Literal<DateTime>(Functions.AtUtc.Of(Functions.Now.Of()));

    /// <summary>Applies a function whose result the engine may give a wider type, and casts that back.</summary>
    private static Expr<T> Keeping<T>(Expr<T> number, Function function, params Node[] others) =>
        Literal<T>(new CastNode(function.Of([number.UsualNode(), .. others]), DefaultType<T>.Instance));

    private static Function RoundOf<T>() => typeof(T) == typeof(decimal) ? Functions.Round : Functions.RoundReal;

    /// <summary>A value of the application's own type is cast as it is stored.</summary>
    private static Node Casting(IExpr value, SqlType type)
    {
        // A time is no number, so the one that it is stored as is meant.
        if (value.SqlType.Unit?.Conversion is { Stored.Unit: null } time && Conversion.IsNumber(time.StoredType)
            && Conversion.IsNumber(type.ValueType) && (Conversion.IsDate(time.ValueType) || Conversion.IsTime(time.ValueType)))
        {
            value = time.Stored.Of(value.Node);
        }

        var from = value.SqlType.Unit switch
        {
            null => value.SqlType,
            { IsOwnType: true, Conversion: { } conversion } => conversion.Stored,
            _ => value.InUsualType(value.Node).SqlType,
        };
        var cast = new CastNode(value.UsualNode(), type) { From = from };
        return from.ValueType == typeof(double) || from.ValueType == typeof(float) ? Arithmetic.Fitted(cast, type) : cast;
    }

    private static Node Digits(int digits)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(digits);
        return Value(digits).Node;
    }

    /// <summary>Of what is made of plain SQL, only the C# type can say whether it may be NULL.</summary>
    private static bool IsKnownToBeNullable(IExpr value) =>
        value.Node is { CanBeNull: true } and not FragmentNode
        && (value.SqlType.ValueType.IsValueType ? value.SqlType.IsNullableValue : !Rendering.Grouping.IsUnknowable(value.Node));
}
