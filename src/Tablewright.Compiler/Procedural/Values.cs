using System.Globalization;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Procedural;

/// <summary>The id of an object, which prints as its name when it is cast to regclass or regtype.</summary>
internal sealed record Oid(int Id, string Text)
{
    /// <summary>The type that it is the id of, where a column or a name has that type.</summary>
    public TypeRef? Type { get; init; }
}

/// <summary>A row, or the variables of a block.</summary>
internal sealed class Row : Dictionary<string, object?>;

/// <summary>
/// The values of procedural code: null, <see cref="bool"/>, <see cref="decimal"/>, <see cref="string"/>, <see cref="Oid"/>,
/// arrays, <see cref="Row"/>, and <see cref="Unknown"/> for what only a running database can tell.
/// </summary>
internal static class Values
{
    /// <summary>Stands for an unknown part of a text. It reads as a letter, so the SQL around it can still be parsed.</summary>
    public const string Hole = "\uE000";

    public static object Unknown { get; } = new();

    public static bool IsKnown(object? value) => value != Unknown && !(value is string text && text.Contains(Hole));

    public static string? ToText(object? value) => value switch
    {
        null => null,
        string text => text.Length > Limits.ComputedTextLength ? Hole : text,
        bool flag => flag ? "true" : "false",
        decimal number => number.ToString(CultureInfo.InvariantCulture),
        Oid oid => oid.Text,
        _ => Hole,
    };

    /// <summary>True, false, null or unknown.</summary>
    public static object? ToTruth(object? value) => value switch
    {
        null or bool => value,
        "true" or "t" or "on" or "yes" or "1" or 1m => true,
        "false" or "f" or "off" or "no" or "0" or 0m => false,
        _ => Unknown,
    };

    public static object? Not(object? truth) => truth is bool flag ? !flag : truth;

    public static object? And(object? left, object? right) =>
        left is false || right is false ? false : left == Unknown || right == Unknown ? Unknown : left is null ? null : right;

    public static object? Or(object? left, object? right) => Not(And(Not(left), Not(right)));

    public static object? AreEqual(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => null,
        _ when !IsKnown(left) || !IsKnown(right) => Unknown,
        (Oid a, Oid b) => a.Id == b.Id,
        (string, string) or (decimal, decimal) or (bool, bool) => left.Equals(right),
        _ => Unknown,
    };
}
