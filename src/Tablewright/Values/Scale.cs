using System.Globalization;
using Tablewright.Tree;
using static Tablewright.Values.Conversion;

namespace Tablewright.Values;

/// <summary>A converter of numbers that multiplies and adds: a value is <c>stored * Times / Over + Offset</c>.</summary>
internal sealed record Scale(Conversion Conversion, decimal Times, decimal Over, decimal Offset)
{
    private const int FewestSamples = 3;
    private const int FactorDigits = 9;

    private bool StoresText => Conversion.StoredType == typeof(string);

    private bool StoresWhole => IsWhole(Conversion.StoredType);

    private bool IsUnscaled => Times == Over && Offset == 0;

    /// <summary>Whether each stored value stands for a decimal without rounding, and fits a <c>long</c>.</summary>
    private bool HasExactSteps => Conversion.ValueType == typeof(decimal) && StoresWhole && Conversion.StoredType != typeof(ulong)
        && Times == 1 && Trimmed(1 / Over) * Over == 1;

    /// <summary>The unit of a converter, or null if the samples lie on no line.</summary>
    public static Unit? UnitOf(Conversion conversion)
    {
        if (Find(conversion) is not { } scale)
        {
            return null;
        }

        return new()
        {
            ToUsual = scale.ToUsual,
            FromUsual = scale.FromUsual,
            Nearby = scale.HasExactSteps ? scale.Nearby : null,
            Adds = scale is { Offset: 0, Times: > 0, StoresText: false },
            BreaksOrder = scale.Times < 0 || scale.StoresText,
            Steps = scale is { StoresWhole: true, Times: > 0 } ? new(() => conversion.Stored, scale.Nearest) : null,
        };
    }

    private static Scale? Find(Conversion conversion)
    {
        // Each sample goes there and back, so that the point is on the line even where digits are dropped.
        List<(decimal Stored, decimal Value)> points = [];
        foreach (var stored in SamplesOf(conversion.ValueType).Select(conversion.Store))
        {
            if (NumberIn(stored) is { } x && NumberIn(conversion.Load(stored)) is { } y && !points.Exists(point => point.Stored == x))
            {
                points.Add((x, y));
            }
        }

        if (points.Count < FewestSamples)
        {
            return null;
        }

        var (low, high) = (points.MinBy(point => Math.Abs(point.Stored)), points.MaxBy(point => Math.Abs(point.Stored)));
        var slope = (high.Value - low.Value) / (high.Stored - low.Stored);
        if (slope == 0)
        {
            return null;
        }

        var (times, over) = Math.Abs(slope) >= 1 || decimal.Round(slope, FactorDigits) == slope && !decimal.IsInteger(1 / slope)
            ? (Trimmed(slope), 1m)
            : (Math.Sign(slope), Trimmed(1 / Math.Abs(slope)));
        var scale = new Scale(conversion, times, over, Trimmed(low.Value - (low.Stored * times / over)));
        var tolerance = conversion.ValueType == typeof(float) || conversion.StoredType == typeof(float) ? 1e-6m : 1e-12m;
        return points.TrueForAll(point => Math.Abs(scale.ValueOf(point.Stored) - point.Value) <= tolerance * (1 + Math.Abs(point.Value)))
            ? scale
            : null;
    }

    /// <summary>Dividing by one with many zeros drops the zeros at the end of a decimal.</summary>
    private static decimal Trimmed(decimal number) => decimal.Round(number, FactorDigits) / 1.0000000000000000000000000000m;

    private static decimal? NumberIn(object? value) => value is string text
        ? decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null
        : Meaning(value) as decimal?;

    private static Node Constant(decimal number) => Sql.Value(number).Node;

    private static CastNode AsDecimal(Node node) => new(node, DefaultType<decimal>.Instance);

    private static Node Scaled(Node node, decimal times, decimal over)
    {
        node = times == 1 ? node : new BinaryNode("*", node, Constant(times));
        return over == 1 ? node : Functions.DivideFractions.Of(node, Constant(over));
    }

    private decimal ValueOf(decimal stored) => (stored * Times / Over) + Offset;

    private Node ToUsual(Node stored)
    {
        if (IsUnscaled && StoresWhole && IsWhole(Conversion.ValueType))
        {
            return stored;
        }

        // A product keeps the digits of its factors, where a quotient would get many more.
        var isDecimal = Conversion.ValueType == typeof(decimal);
        var number = isDecimal && StoresWhole && Over != 1 ? stored
            : isDecimal || IsWhole(Conversion.ValueType) ? AsDecimal(stored)
            : new CastNode(stored, DefaultType<double>.Instance);
        var factor = Trimmed(Times / Over);
        var value = isDecimal && factor * Over == Times ? Scaled(number, factor, 1) : Scaled(number, Times, Over);
        value = Offset == 0 ? value : new BinaryNode("+", value, Constant(Offset));
        return isDecimal ? Functions.FitDecimal.Of(value)
            : new CastNode(IsWhole(Conversion.ValueType) ? Functions.Truncated.Of(value) : value, Conversion.Usual);
    }

    private Node FromUsual(Node value)
    {
        if (IsUnscaled && StoresWhole && IsWhole(Conversion.ValueType))
        {
            return value;
        }

        if (StoresText)
        {
            var text = IsUnscaled && IsWhole(Conversion.ValueType) ? value : StoredNumber(value);
            return new CastNode(text, Conversion.Stored) { From = DefaultType<decimal>.Instance };
        }

        return new CastNode(StoresWhole ? Rounding().Of(StoredNumber(value)) : StoredNumber(value), Conversion.UsualStored);
    }

    private CastNode Nearby(Node value) => new(
        Functions.Clamp.Of(StoredNumber(value), Sql.Value(long.MinValue).Node, Sql.Value(long.MaxValue).Node), DefaultType<long>.Instance);

    private FunctionNode StoredNumber(Node value)
    {
        value = Conversion.ValueType == typeof(decimal) ? value : AsDecimal(value);
        return Functions.FitDecimal.Of(Scaled(Offset == 0 ? value : new BinaryNode("-", value, Constant(Offset)), Over, Times));
    }

    /// <summary>What the converter does with a value that lies between two whole numbers when it is stored.</summary>
    private Function Rounding()
    {
        decimal? Stored(decimal exact) => NumberIn(Conversion.Store(AsNumber(ValueOf(exact), Conversion.ValueType)));
        return (Stored(2.25m), Stored(2.75m), Stored(2.5m), Stored(-2.25m)) switch
        {
            (3, _, _, _) => Functions.Ceiling,
            (_, 3, 2, _) => Functions.RoundedToEven,
            (_, 3, _, _) => Functions.Rounded,
            (_, _, _, -3) => Functions.Floor,
            _ => Functions.Truncated,
        };
    }

    private object? Nearest(object value, bool isUpwards)
    {
        if (Meaning(value) is not decimal number)
        {
            return null;
        }

        if (Conversion.Store(value) is { } stored && Equals(Meaning(Conversion.Load(stored)), number))
        {
            return stored;
        }

        try
        {
            var exact = (number - Offset) * Over / Times;
            return AsNumber(isUpwards ? decimal.Ceiling(exact) : decimal.Floor(exact), Conversion.StoredType);
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
