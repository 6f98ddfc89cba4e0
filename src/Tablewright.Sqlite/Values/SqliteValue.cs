using System.Data.Common;
using System.Globalization;

namespace Tablewright.Sqlite.Values;

/// <summary>
/// Reads one value by what is stored. Any SQLite column can hold any kind of value, and the driver's own getters turn a misfit into
/// zero, so each method here takes the forms that mean its type and throws on the rest.
/// </summary>
internal readonly struct SqliteValue(DbDataReader reader, int ordinal)
{
    private const double UnixEpochAsJulianDay = 2440587.5;
    private const double LastJulianDay = 5373484.5;

    // As seconds this is in the year 5138, and as milliseconds in 1973.
    private const long FirstUnixMilliseconds = 100_000_000_000;

    private static readonly string[] TimeFormats = ["HH:mm:ss.FFFFFFF", "HH:mm"];

    private static readonly string[] DateTimeFormats =
    [
        .. from separator in (string[])[" ", "T"]
           from time in TimeFormats
           from zone in (string[])["K", " K", "zz", " 'UTC'"]
           select $"yyyy-MM-dd'{separator}'{time}{zone}",
        "yyyy-MM-dd",
    ];

    private readonly Type _kind = reader.GetFieldType(ordinal);

    private bool IsInteger => _kind == typeof(long);

    private bool IsReal => _kind == typeof(double);

    private bool IsText => _kind == typeof(string);

    public long ToInt64() =>
        IsInteger ? reader.GetInt64(ordinal)
        : IsReal && reader.GetDouble(ordinal) is var real and >= long.MinValue and < -(double)long.MinValue
            && double.IsInteger(real) ? (long)real
        : throw Misfit("an integer");

    public double ToDouble() => IsReal ? reader.GetDouble(ordinal) : IsInteger ? reader.GetInt64(ordinal) : throw Misfit("a number");

    public decimal ToDecimal()
    {
        if (IsInteger)
        {
            return reader.GetInt64(ordinal);
        }

        // The cast keeps 15 digits, which drops the noise of binary arithmetic: 0.1 + 0.2 is 0.3.
        if (IsReal && reader.GetDouble(ordinal) is var real && (decimal)real is var number && (number != 0 || real == 0))
        {
            return number;
        }

        return IsText && decimal.TryParse(reader.GetString(ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            ? number
            : throw Misfit("a number that decimal can hold");
    }

    public bool ToBoolean() => IsInteger && reader.GetInt64(ordinal) is var bit and (0 or 1) ? bit == 1 : TextToBoolean();

    public string ToText() =>
        IsText ? reader.GetString(ordinal)
        : IsInteger ? reader.GetInt64(ordinal).ToString(CultureInfo.InvariantCulture)
        : IsReal ? reader.GetDouble(ordinal).ToString(CultureInfo.InvariantCulture)
        : throw Misfit("text");

    public byte[] ToBytes() =>
        _kind == typeof(byte[]) ? reader.GetFieldValue<byte[]>(ordinal)
        : IsText ? System.Text.Encoding.UTF8.GetBytes(reader.GetString(ordinal))
        : throw Misfit("a blob");

    public object ToObject() => reader.GetValue(ordinal);

    public Guid ToGuid() =>
        Guid.TryParse(Text(), out var guid) ? guid
        : _kind == typeof(byte[]) && ToBytes() is { Length: 16 } bytes ? new(bytes, bigEndian: true)
        : throw Misfit("a UUID");

    public DateTime ToDateTime()
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (IsText)
        {
            return DateTime.TryParseExact(
                WithoutNanoseconds(reader.GetString(ordinal)), DateTimeFormats, CultureInfo.InvariantCulture, Utc, out var time)
                ? time
                : throw Misfit("a date and time");
        }

        // SQLite's own 'auto' rule: a number in the range of Julian days is one, and any other is Unix time.
        var number = IsInteger || IsReal ? ToDouble() : throw Misfit("a date and time");
        var milliseconds = number is >= 1721425.5 and < LastJulianDay ? (number - UnixEpochAsJulianDay) * 86_400_000
            : Math.Abs(number) < FirstUnixMilliseconds ? number * 1000
            : number;
        return DateTimeOffset.FromUnixTimeMilliseconds(checked((long)Math.Round(milliseconds))).UtcDateTime;
    }

    public DateOnly ToDate() =>
        ToDateTime() is { TimeOfDay.Ticks: 0 } midnight ? DateOnly.FromDateTime(midnight) : throw Misfit("a date without a time");

    public TimeOnly ToTime() =>
        TimeOnly.TryParseExact(WithoutNanoseconds(Text() ?? ""), TimeFormats, CultureInfo.InvariantCulture, default, out var time)
            ? time
            : throw Misfit("a time of day");

    /// <summary>Go and Rust write nine digits after the point, and .NET has seven.</summary>
    private static string WithoutNanoseconds(string text)
    {
        var fraction = text.IndexOf('.') + 1;
        var digits = text.AsSpan(fraction).IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? end : text.Length - fraction;
        return fraction > 0 && digits > 7 ? text.Remove(fraction + 7, digits - 7) : text;
    }

    private bool TextToBoolean() => Text()?.ToUpperInvariant() switch
    {
        "1" or "TRUE" or "T" => true,
        "0" or "FALSE" or "F" => false,
        _ => throw Misfit("true or false"),
    };

    private string? Text() => IsText ? reader.GetString(ordinal) : null;

    private InvalidCastException Misfit(string wanted) =>
        new($"It holds {(IsInteger ? "an integer" : IsReal ? "a real number" : IsText ? "text" : "a blob")} that is not {wanted}. "
            + "Correct the row, or change the column's declared type. A STRICT table keeps such values out.");
}
