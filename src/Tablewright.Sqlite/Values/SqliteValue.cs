using System.Globalization;

namespace Tablewright.Sqlite.Values;

/// <summary>
/// Reads one value by what is stored. Any SQLite column can hold any kind of value, and the driver's own getters turn a misfit into
/// zero, so each method here takes the forms that mean its type and throws on the rest.
/// </summary>
internal readonly struct SqliteValue(Cell cell)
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

    public long ToInt64() =>
        cell.IsInteger ? cell.Integer
        : cell.IsReal && cell.Real is var real and >= long.MinValue and < -(double)long.MinValue
            && double.IsInteger(real) ? (long)real
        : throw Misfit("an integer");

    public double ToDouble() => cell.IsReal ? cell.Real : cell.IsInteger ? cell.Integer : throw Misfit("a number");

    public decimal ToDecimal()
    {
        if (cell.IsInteger)
        {
            return cell.Integer;
        }

        // The cast keeps 15 digits, which drops the noise of binary arithmetic: 0.1 + 0.2 is 0.3.
        if (cell.IsReal && cell.Real is var real && (decimal)real is var number && (number != 0 || real == 0))
        {
            return number;
        }

        return cell.IsText && decimal.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            ? number
            : throw Misfit("a number that decimal can hold");
    }

    public bool ToBoolean() => cell.IsInteger && cell.Integer is var bit and (0 or 1) ? bit == 1 : TextToBoolean();

    public string ToText() =>
        cell.IsText ? cell.Text
        : cell.IsInteger ? cell.Integer.ToString(CultureInfo.InvariantCulture)
        : cell.IsReal ? cell.Real.ToString(CultureInfo.InvariantCulture)
        : throw Misfit("text");

    public byte[] ToBytes() =>
        cell.IsBlob ? cell.Blob
        : cell.IsText ? System.Text.Encoding.UTF8.GetBytes(cell.Text)
        : throw Misfit("a blob");

    public object ToObject() => cell.Value;

    public Guid ToGuid() =>
        Guid.TryParse(Text(), out var guid) ? guid
        : cell.IsBlob && ToBytes() is { Length: 16 } bytes ? new(bytes, bigEndian: true)
        : throw Misfit("a UUID");

    public DateTime ToDateTime()
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (cell.IsText)
        {
            var text = cell.Text;
            return TryParseWholeSeconds(text, out var time)
                || DateTime.TryParseExact(WithoutNanoseconds(text), DateTimeFormats, CultureInfo.InvariantCulture, Utc, out time)
                ? time
                : throw Misfit("a date and time");
        }

        // SQLite's own 'auto' rule: a number in the range of Julian days is one, and any other is Unix time.
        var number = cell.IsInteger || cell.IsReal ? ToDouble() : throw Misfit("a date and time");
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

    /// <summary>The form of CURRENT_TIMESTAMP is by far the most common, and .NET has a quick parser for its twin with a T.</summary>
    private static bool TryParseWholeSeconds(string text, out DateTime time)
    {
        const string Twin = "yyyy-MM-ddTHH:mm:ss.0000000Z";
        time = default;
        if (text.Length != "yyyy-MM-dd HH:mm:ss".Length || text[10] != ' ')
        {
            return false;
        }

        Span<char> twin = stackalloc char[Twin.Length];
        Twin.CopyTo(twin);
        text.CopyTo(twin);
        twin[10] = 'T';
        var isParsed = DateTimeOffset.TryParseExact(twin, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var instant);
        time = instant.UtcDateTime;
        return isParsed;
    }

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

    private string? Text() => cell.IsText ? cell.Text : null;

    private InvalidCastException Misfit(string wanted) =>
        new($"It holds {cell.Description} that is not {wanted}. "
            + "Correct the row, or change the column's declared type. A STRICT table keeps such values out.");
}
