using System.Globalization;
using Tablewright.Judge.Engines;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>A number whose last digits are up to the engine. Two that come of the same recipe are equal all the same.</summary>
internal sealed record Inexact(double Value, string Recipe)
{
    public bool IsNear(double other) => Math.Abs(Value - other) <= 1e-9 * Math.Max(1, Math.Abs(Value));

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"about {Value}");
}

/// <summary>Arithmetic, with C#'s types.</summary>
internal sealed class Numbers(Engine engine)
{
    private int _sums;

    public static double AsDouble(object number) => number is Inexact inexact ? inexact.Value : Convert.ToDouble(number, null);

    public static int Compare(object left, object right)
    {
        if (left is Inexact first && right is Inexact second && first.Recipe == second.Recipe)
        {
            return 0;
        }

        if ((left as Inexact)?.IsNear(AsDouble(right)) == true || (right as Inexact)?.IsNear(AsDouble(left)) == true)
        {
            throw new UndecidedException("Numbers differ only by rounding.");
        }

        return AsDouble(left).CompareTo(AsDouble(right));
    }

    public object Apply(string symbol, Type type, object left, object right)
    {
        if (type == typeof(int) || type == typeof(long))
        {
            return Narrow(Whole(symbol, Convert.ToInt64(left, null), Convert.ToInt64(right, null)), type);
        }

        var rough = Operate(symbol, AsDouble(left), AsDouble(right));
        var inexact = new Inexact(rough, $"({RecipeOf(left)} {symbol} {RecipeOf(right)})");
        if (left is Inexact || right is Inexact)
        {
            return inexact;
        }

        if (type == typeof(double))
        {
            return rough;
        }

        var exact = Operate(symbol, Convert.ToDecimal(left, null), Convert.ToDecimal(right, null));
        var isExact = engine.DecimalsAreDoubles ? IsShort(left) && IsShort(right) && IsShort(exact) : decimal.Round(exact, 12) == exact;
        return isExact ? exact : inexact;
    }

    /// <summary>The engine may add in any order, so two sums of the same three numbers may differ.</summary>
    public object Sum(Type type, List<object> numbers)
    {
        var isExact = numbers.TrueForAll(number => IsShort(number) || (number is decimal && !engine.DecimalsAreDoubles));
        var order = numbers.Count > 2 ? _sums++ : 0;
        return isExact
            ? Convert.ChangeType(numbers.Sum(number => Convert.ToDecimal(number, null)), type, null)
            : new Inexact(numbers.Sum(AsDouble), $"sum {order} of ({string.Join(", ", numbers.Select(RecipeOf))})");
    }

    public object Function(string name, Type type, object number, int digits = 0) => (name, number) switch
    {
        ("Negate", _) => Apply("-", type, 0, number),
        ("Abs", _) => AsDouble(number) < 0 ? Apply("-", type, 0, number) : number,
        ("Sqrt", _) => new Inexact(Math.Sqrt(AsDouble(number)), $"sqrt({RecipeOf(number)})"),
        ("Floor", _) => Convert.ChangeType(Math.Floor(Clear(number, step: 1, offset: 0)), type, null),
        ("Ceiling", _) => Convert.ChangeType(Math.Ceiling(Clear(number, step: 1, offset: 0)), type, null),
        _ => Convert.ChangeType(Round(number, digits), type, null),
    };

    public object Cast(Type type, object number)
    {
        if (type != typeof(int) && type != typeof(long))
        {
            var keepsDigits = number is not Inexact && (type == typeof(double) || number is not double || IsShort(number));
            return keepsDigits ? Convert.ChangeType(number, type, null) : new Inexact(AsDouble(number), $"cast({RecipeOf(number)})");
        }

        if (!engine.CastDropsFractions && number is double binary)
        {
            return Narrow((long)Math.Round(binary, MidpointRounding.ToEven), type);
        }

        return Narrow((long)(engine.CastDropsFractions ? Math.Truncate(Clear(number, step: 1, offset: 0)) : Round(number, 0)), type);
    }

    private decimal Round(object number, int digits)
    {
        var step = (decimal)Math.Pow(10, -digits);
        var isBinary = number is double || engine.DecimalsAreDoubles;
        var rounded = isBinary && !IsShort(number) ? new Inexact(AsDouble(number), "") : number;
        return Math.Round(Clear(rounded, step, step / 2), digits, MidpointRounding.AwayFromZero);
    }

    /// <summary>The number, unless its doubtful digits could put it on either side of a step.</summary>
    private static decimal Clear(object number, decimal step, decimal offset)
    {
        if (number is not (Inexact or double) || IsShort(number))
        {
            return Convert.ToDecimal(number, null);
        }

        var value = (decimal)AsDouble(number);
        var edge = (Math.Round((value - offset) / step) * step) + offset;
        return new Inexact((double)value, "").IsNear((double)edge) ? throw new UndecidedException("Rounding is in doubt.") : value;
    }

    /// <summary>Whether a double and a decimal both hold it exactly, with room to spare.</summary>
    private static bool IsShort(object number) =>
        number is not Inexact && Math.Abs(AsDouble(number)) < 1e8 && AsDouble(number) * 64 % 1 == 0;

    private static string RecipeOf(object number) => number is Inexact inexact ? inexact.Recipe : Display.Of(AsDouble(number));

    private static long Whole(string symbol, long left, long right) => symbol == "%" ? left % right : Operate(symbol, left, right);

    private static object Narrow(long number, Type type) =>
        Math.Abs(number) > int.MaxValue ? throw new UndecidedException("A number may overflow.") : Convert.ChangeType(number, type, null);

    private static T Operate<T>(string symbol, T left, T right)
        where T : System.Numerics.INumber<T> => symbol switch
        {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            _ => T.IsZero(right) ? throw new UndecidedException("A divisor is zero.") : left / right,
        };
}
