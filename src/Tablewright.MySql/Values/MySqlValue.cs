using System.Data.Common;
using System.Globalization;
using System.Numerics;
using System.Text;
using MySqlConnector;

namespace Tablewright.MySql.Values;

/// <summary>
/// A value as the driver gives it, which depends on the expression and on the connection string, or as the bytes of its text in a
/// nested row. Each reading is exact or throws.
/// </summary>
internal readonly struct MySqlValue(object value)
{
    private const string ZeroDate = "It is a zero date such as 0000-00-00, which no C# date can hold. Update it to NULL or a real date, "
        + "or put ConvertZeroDateTime=true in the connection string to read it as the smallest date.";

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    public static MySqlValue Of(DbDataReader reader, int ordinal) => new(Fetch(reader, ordinal));

    public static object Fetch(DbDataReader reader, int ordinal)
    {
        try
        {
            return reader.GetValue(ordinal) is var found && found is bool flag ? (flag ? 1L : 0L) : found;
        }
        catch (Exception error) when (error is InvalidCastException or FormatException && reader is MySqlDataReader
            && reader.GetFieldType(ordinal) == typeof(DateTime))
        {
            throw new InvalidCastException(ZeroDate, error);
        }
    }

    public T ToInteger<T>()
        where T : IBinaryInteger<T> => value switch
        {
            T same => same,
            long number => T.CreateChecked(number),
            _ => ToDecimal() is var number && decimal.IsInteger(number) ? T.CreateChecked(number) : throw Unexpected("a whole number"),
        };

    public decimal ToDecimal() => value switch
    {
        decimal number => number,
        string or byte[] => decimal.Parse(ToText(), NumberStyles.Float, Invariant),
        sbyte or byte or short or ushort or int or uint or long or ulong or float or double => Convert.ToDecimal(value, Invariant),
        _ => throw Unexpected("a number"),
    };

    /// <summary>Reads text that may have more digits than a decimal, which parsing would round away.</summary>
    public decimal ToExactDecimal()
    {
        static string Digits(string text) =>
            (text.Contains('.', StringComparison.Ordinal) ? text.TrimEnd('0') : text).Trim('.').TrimStart('0');
        var number = ToDecimal();

        // A UNION of checked SQL is not selected as text. The driver has rounded it if it has all the digits that there is room for.
        var digits = Digits(number.ToString(Invariant));
        return (value is decimal ? digits.Count(char.IsAsciiDigit) < 28 : digits == Digits(ToText()))
            ? number
            : throw new OverflowException("It has more digits than a decimal holds. Round it, or read it as text with a converter.");
    }

    public double ToDouble() => value switch
    {
        double number => number,
        string or byte[] => double.Parse(ToText(), Invariant),
        _ => value is float single ? single : (double)ToDecimal(),
    };

    public string ToText() => value switch
    {
        string text => text,
        byte[] bytes => Encoding.UTF8.GetString(bytes),
        Guid guid => guid.ToString(),
        _ => throw Unexpected("text"),
    };

    public byte[] ToBytes() => value switch
    {
        byte[] bytes => bytes,
        string text => Encoding.UTF8.GetBytes(text),
        _ => throw Unexpected("bytes"),
    };

    public Guid ToGuid() => value is Guid guid ? guid
        : Guid.TryParse(ToText(), out guid) ? guid
        : throw new FormatException("It is not a UUID. To read the column as text, give it a converter that stores a string.");

    public DateTime ToDateTime() => value switch
    {
        DateTime time => DateTime.SpecifyKind(time, DateTimeKind.Unspecified),
        MySqlDateTime time => time.IsValidDateTime ? time.GetDateTime() : throw new InvalidCastException(ZeroDate),
        _ => ToText().Contains("-00", StringComparison.Ordinal)
            ? throw new InvalidCastException(ZeroDate)
            : DateTime.Parse(ToText(), Invariant),
    };

    public TimeSpan ToTimeSpan()
    {
        if (value is TimeSpan span)
        {
            return span;
        }

        var text = ToText();
        var seconds = text.TrimStart('-').Split(':').Aggregate(0m, (sum, part) => (sum * 60) + decimal.Parse(part, Invariant));
        return new((long)(seconds * TimeSpan.TicksPerSecond) * (text.StartsWith('-') ? -1 : 1));
    }

    private InvalidCastException Unexpected(string wanted) => new($"It is {value.GetType().Name}, not {wanted}.");
}
