using System.Buffers;
using System.ComponentModel;
using System.Globalization;
using System.Runtime.InteropServices;
using Tablewright.Sqlite.Rendering;
using Tablewright.Sqlite.Values;

namespace Tablewright.Infrastructure;

#pragma warning disable CS1591 // Each member is the C# type of its name, and only generated code uses them.

/// <summary>The C# types that SQLite's columns map to. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SqliteTypes
{
    public static SqlType<bool> Boolean => field ??= new StoredType<bool>("INTEGER", value => value.ToBoolean(), value => value ? 1L : 0L);
    public static SqlType<short> Int16 => field ??= new StoredType<short>("INTEGER", value => Narrow<short>(value), value => (long)value);
    public static SqlType<int> Int32 => field ??= new StoredType<int>("INTEGER", value => Narrow<int>(value), value => (long)value);
    public static SqlType<long> Int64 => field ??= new StoredType<long>("INTEGER", value => value.ToInt64(), value => value);
    public static SqlType<double> Double => field ??= new StoredType<double>("REAL", value => value.ToDouble(), value => Real(value));
    public static SqlType<decimal> Decimal => field ??= new StoredType<decimal>("NUMERIC", value => value.ToDecimal(), Number);
    public static SqlType<string> Text => field ??= new StoredType<string>("TEXT", value => value.ToText(), value => value);

    public static SqlType<string> NumericText => field ??= new StoredType<string>("TEXT", value => value.ToText(), KeptAsText)
    {
        OwnUnit = new() { ToUsual = NumberLikeText.AsText, FromUsual = NumberLikeText.AsStored },
    };

    public static SqlType<byte[]> Blob => field ??= new StoredType<byte[]>("BLOB", value => value.ToBytes(), value => value);
    public static SqlType<object> Any => field ??= new StoredType<object>("BLOB", value => value.ToObject(), Storable);
    public static SqlType<Guid> Guid => field ??= new StoredType<Guid>("TEXT", value => value.ToGuid(), value => value.ToString());
    public static SqlType<DateOnly> Date =>
        field ??= new StoredType<DateOnly>("TEXT", value => value.ToDate(), value => Format(value, "O"));

    public static SqlType<TimeOnly> Time => field ??=
        new StoredType<TimeOnly>("TEXT", value => value.ToTime(), value => Format(value, "HH:mm:ss.FFFFFFF"));

    // The form of CURRENT_TIMESTAMP, which sorts as text. A time without a kind counts as UTC.
    public static SqlType<DateTime> DateTime => field ??= new StoredType<DateTime>(
        "TEXT",
        value => value.ToDateTime(),
        value => Format(value.Kind == DateTimeKind.Local ? value.ToUniversalTime() : value, "yyyy-MM-dd HH:mm:ss.FFFFFFF"));

    public static SqlType<DateTimeOffset> DateTimeOffset => field ??=
        DateTime.Through((DateTimeOffset value) => value.UtcDateTime, value => new(value));

    // The form of sqlite-vec, which has the byte order of the machine.
    public static SqlType<float[]> Vector => field ??=
        Blob.Through((float[] items) => MemoryMarshal.AsBytes(items.AsSpan()).ToArray(), Floats);

    private static SearchValues<char> NumberCharacters => field ??= SearchValues.Create("0123456789+-.eE \t\n\v\f\r");

    private static string Format<T>(T value, string format)
        where T : IFormattable => value.ToString(format, CultureInfo.InvariantCulture);

    private static T Narrow<T>(SqliteValue value)
        where T : System.Numerics.INumber<T> =>
        value.ToInt64() is var wide && T.CreateTruncating(wide) is var narrow && long.CreateTruncating(narrow) == wide
            ? narrow
            : throw new OverflowException($"It is beyond the range of {typeof(T).Name}. Declare the column INTEGER, which is a long.");

    private static float[] Floats(byte[] bytes) => bytes.Length % sizeof(float) == 0
        ? MemoryMarshal.Cast<byte, float>(bytes.AsSpan()).ToArray()
        : throw new InvalidCastException($"Its {bytes.Length} bytes are no vector of floats.");

    private static double Real(double value) =>
        double.IsNaN(value) ? throw new ValueException("SQLite cannot hold NaN: it would store NULL.") : value;

    /// <summary>The driver would send text, which compares as greater than every number.</summary>
    private static object Number(decimal value)
    {
        if (decimal.IsInteger(value) && value is >= long.MinValue and <= long.MaxValue)
        {
            return (long)value;
        }

        // Parsing gives the nearest double, as SQLite's own reading of a constant does; a cast does not always.
        var real = double.Parse(Format(value, "G"), CultureInfo.InvariantCulture);
        return Math.Abs(real) < (double)decimal.MaxValue && (decimal)real == value
            ? real
            : throw new ValueException(
                "SQLite keeps 15 significant digits of a decimal, and this one has more. "
                + "Round it, or store it in a TEXT column with a converter.");
    }

    /// <summary>
    /// A column of numeric affinity makes a number of any text that looks like one, which may then read otherwise. The text is sent as
    /// that number, since an expression of the column has no affinity to convert it.
    /// </summary>
    private static object KeptAsText(string text)
    {
        if (text.AsSpan().ContainsAnyExcept(NumberCharacters)
            || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real))
        {
            return text;
        }

        long? whole = long.TryParse(text, CultureInfo.InvariantCulture, out var exact) ? exact
            : double.IsInteger(real) && Math.Abs(real) < long.MaxValue ? (long)real
            : null;
        var read = whole is null ? Format(real, "R") : Format(whole.Value, "D");
        return read == text ? (object?)whole ?? real : throw new ValueException(
            "SQLite would take this text for a number and change it, as 007 becomes 7, in a column that is declared STRING, JSON, XML or "
            + "ENUM. Declare the column TEXT.");
    }

    private static object Storable(object value) => value switch
    {
        long or string or byte[] => value,
        int number => (long)number,
        double real => Real(real),
        _ => throw new ValueException(
            $"A column without a type holds long, double, string or byte[], and not {Reading.FieldReader.NameOf(value.GetType())}."),
    };
}
