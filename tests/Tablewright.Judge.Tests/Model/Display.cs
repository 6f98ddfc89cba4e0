using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Tablewright.Judge.Model;

/// <summary>Values and types as a report shows them.</summary>
internal static partial class Display
{
    public static string Of(object? value) => value switch
    {
        null => "null",
        string text => $"\"{LongRun().Replace(text, "x…x").Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n")}\"",
        Caseless caseless => Of(caseless.Text),
        bool truth => truth ? "true" : "false",
        byte[] bytes => $"0x{Convert.ToHexString(bytes)}",
        decimal number => string.Create(CultureInfo.InvariantCulture, $"{number}m"),
        Enum member => $"{member.GetType().Name}.{member}",
        DateOnly or TimeOnly or DateTime or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        object?[] row when row.GetType() == typeof(object[]) => $"({string.Join(", ", row.Select(Of))})",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Of))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    public static string Of(Type type) => Nullable.GetUnderlyingType(type) is { } inner ? $"{inner.Name}?" : type.Name;

    [GeneratedRegex("x{20,}")]
    private static partial Regex LongRun();
}
