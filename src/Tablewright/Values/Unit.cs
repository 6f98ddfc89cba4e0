using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>
/// How a type's stored values differ from those of the usual SQL type for its C# type: pennies for a decimal, Y and N for a bool.
/// SQL that computes with such a value, or compares it with one stored otherwise, has to translate it first.
/// </summary>
internal sealed record Unit
{
    /// <summary>Translates a stored value to the usual type. Null if SQL cannot.</summary>
    public Func<Node, Node>? ToUsual { get; init; }

    /// <summary>Translates a value of the usual type to a stored one. Null if SQL cannot.</summary>
    public Func<Node, Node>? FromUsual { get; init; }

    /// <summary>
    /// Gives, for any value of the usual type, a stored one with no other between the two. It never fails. Null if SQL cannot do that.
    /// </summary>
    public Func<Node, Node>? Nearby { get; init; }

    /// <summary>The stored sum of two values is the sum of the stored values.</summary>
    public bool Adds { get; init; }

    /// <summary>The stored values sort otherwise than the values do.</summary>
    public bool BreaksOrder { get; init; }

    /// <summary>The C# type is the application's own, so the stored form is the only one that SQL knows.</summary>
    public bool IsOwnType { get; init; }

    /// <summary>Values change on the way in only, as when they are put in lower case.</summary>
    public bool ReadsAsStored { get; init; }

    /// <summary>The values that can be stored, where digits are dropped.</summary>
    public Steps? Steps { get; init; }

    /// <summary>The steps of a number. A time equals the one that it is cut to, as it does in the engines' own types.</summary>
    public Steps? NumberSteps => Conversion is null || Conversion.IsNumber(Conversion.ValueType) ? Steps : null;

    /// <summary>The converter, unless the difference is the engine's own.</summary>
    public Conversion? Conversion { get; init; }

    /// <summary>Whether a value is the same after it has been stored and read.</summary>
    public bool Keeps(object value) => Steps?.Has(value)
        ?? (Conversion is null || Equals(Conversion.Meaning(Conversion.Load(Conversion.Store(value))), Conversion.Meaning(value)));

    /// <summary>Whether both store each value in the same way.</summary>
    public static bool Agree(Unit? a, Unit? b) => ReferenceEquals(a, b)
        || (a?.Conversion is { } first && b?.Conversion is { } second && first.AgreesWith(second));
}
