using System.Collections;
using System.Globalization;
using System.Text;
using NpgsqlTypes;

namespace Tablewright.Postgres.Values;

/// <summary>
/// Values as PostgreSQL reads them from text, in forms that no session setting affects. Composite types are sent this way, because
/// their binary form holds type ids that differ from one database to the next.
/// </summary>
internal static class PostgresText
{
    public static string Identifier(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    public static string Identifier(string? schema, string name) => (schema is null ? "" : Identifier(schema) + ".") + Identifier(name);

    public static string Invariant<T>(T value) => string.Create(CultureInfo.InvariantCulture, $"{value}");

    public static string Bytes(byte[] value) => @"\x" + Convert.ToHexString(value);

    public static string Bits(BitArray value) => string.Create(value.Length, value, static (text, bits) =>
    {
        for (var index = 0; index < text.Length; index++)
        {
            text[index] = bits[index] ? '1' : '0';
        }
    });

    public static string Date(DateOnly value) =>
        Infinity(value == DateOnly.MinValue, value == DateOnly.MaxValue) ?? value.ToString("O", CultureInfo.InvariantCulture);

    public static string Timestamp(DateTime value) =>
        Infinity(value == DateTime.MinValue, value == DateTime.MaxValue)
        ?? value.ToString("yyyy-MM-dd HH:mm:ss.ffffffK", CultureInfo.InvariantCulture);

    public static string Time(TimeSpan value) =>
        value.Days == 1 ? "24:00" : value.ToString(@"hh\:mm\:ss\.ffffff", CultureInfo.InvariantCulture);

    public static string TimeWithOffset(DateTimeOffset value) => value.ToString("HH:mm:ss.ffffffzzz", CultureInfo.InvariantCulture);

    /// <summary>Every part has its sign, since under one IntervalStyle a leading minus would reach those without.</summary>
    public static string Interval(NpgsqlInterval value) =>
        string.Create(CultureInfo.InvariantCulture, $"{value.Months:+0;-0} months {value.Days:+0;-0} days {value.Time:+0;-0} microseconds");

    public static string Array(IEnumerable<string?> items) => $"{{{string.Join(',', items.Select(item => Quote(item) ?? "NULL"))}}}";

    public static string Row(IEnumerable<string?> fields) => $"({string.Join(',', fields.Select(Quote))})";

    public static string Range<T>(NpgsqlRange<T> range, Func<T, string> format) => range.IsEmpty
        ? "empty"
        : (range.LowerBoundIsInclusive ? "[" : "(")
            + (range.LowerBoundInfinite ? "" : Quote(format(range.LowerBound!)))
            + ","
            + (range.UpperBoundInfinite ? "" : Quote(format(range.UpperBound!)))
            + (range.UpperBoundIsInclusive ? "]" : ")");

    private static string? Infinity(bool isLeast, bool isGreatest) => isLeast ? "-infinity" : isGreatest ? "infinity" : null;

    private static string? Quote(string? text) =>
        text is null ? null : new StringBuilder(text).Replace(@"\", @"\\").Replace("\"", "\\\"").Insert(0, '"').Append('"').ToString();
}
