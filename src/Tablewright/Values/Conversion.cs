using System.Globalization;
using Tablewright.Infrastructure;

namespace Tablewright.Values;

/// <summary>A converter's two functions, which are tried on sample values to learn what they do.</summary>
/// <param name="Usual">The usual SQL type of the application's values.</param>
/// <param name="Stored">The SQL type that they are stored in.</param>
/// <param name="UsualStored">The usual SQL type of the stored values.</param>
/// <param name="ToStored">Converts a value that goes to the database.</param>
/// <param name="FromStored">Converts a value that comes from it.</param>
internal sealed record Conversion(
    SqlType Usual, SqlType Stored, SqlType UsualStored, Func<object, object?> ToStored, Func<object, object?> FromStored)
{
    private static readonly decimal[] Numbers =
        [0, 1, 2, 7, -1, -3, 60, 100, 1234, 2024, 30_000, 1_000_000, 1.5m, -0.25m, 2.71828m, -0.015625m];

    // Some zones are at UTC for half of the year.
    private static readonly DateTime[] Times =
    [
        new(2024, 2, 29, 13, 14, 15, DateTimeKind.Utc),
        new(1999, 12, 1, 1, 2, 3, DateTimeKind.Utc),
        new(2021, 7, 15, 23, 58, 59, DateTimeKind.Utc),
    ];

    // What is escaped, trimmed, normalized or cut short must show in at least one.
    private static readonly string[] Texts =
    [
        "Ab c", "12", "", "0a0b0c0d-1111-4222-8333-44445555666f",
        " <a> & \"b\" 'c' 100%_ \\/+,;\t\r\n", "é e\u0301 ß 語 😀", new('x', 5000),
    ];

    public Type ValueType => Usual.ValueType;

    public Type StoredType => Stored.ValueType;

    public static bool IsWhole(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    public static bool IsNumber(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    public static bool IsDate(Type type) => type == typeof(DateTime) || type == typeof(DateTimeOffset) || type == typeof(DateOnly);

    public static bool IsTime(Type type) => type == typeof(TimeSpan) || type == typeof(TimeOnly);

    /// <summary>Some values of a type, or none if it is not one that the engines know.</summary>
    public static IEnumerable<object> SamplesOf(Type type) =>
        IsNumber(type) ? Numbers.Select(number => AsNumber(number, type)).OfType<object>()
        : type.IsEnum ? Enum.GetValuesAsUnderlyingType(type).Cast<object>().Select(number => Enum.ToObject(type, number))
        : type == typeof(bool) ? [true, false]
        : type == typeof(string) ? Texts
        : type == typeof(Guid) ? [Guid.Parse("0a0b0c0d-1111-4222-8333-44445555666f")]
        : type == typeof(DateTime) ? Times.Cast<object>()
        : type == typeof(DateTimeOffset) ? Times.Select(object (time) => new DateTimeOffset(time))
        : type == typeof(DateOnly) ? Times.Select(object (time) => DateOnly.FromDateTime(time))
        : type == typeof(TimeOnly) ? Times.Select(object (time) => TimeOnly.FromDateTime(time))
        : type == typeof(TimeSpan) ? Times.Select(object (time) => time.TimeOfDay)
        : type == typeof(byte[]) ? [new byte[] { 1, 2, 3 }, Enumerable.Range(1, 16).Select(number => (byte)number).ToArray()]
        : [];

    /// <summary>The number as another type of number, or null if that cannot hold it.</summary>
    public static object? AsNumber(decimal number, Type type) => IsWhole(type) && !decimal.IsInteger(number)
        ? null
        : Try(number, value => Convert.ChangeType(value, type, CultureInfo.InvariantCulture));

    /// <summary>A form in which values of different types are equal if they mean the same.</summary>
    public static object? Meaning(object? value) => value switch
    {
        DateTime time => (time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks,
        DateTimeOffset time => time.UtcTicks,
        DateOnly day => day.ToDateTime(default).Ticks,
        byte[] bytes => (Convert.ToHexString(bytes), bytes.Length),
        Guid guid => guid.ToString(),
        not null when IsNumber(value.GetType()) => Try(value, number => Convert.ToDecimal(number, CultureInfo.InvariantCulture)),
        _ => value,
    };

    /// <summary>What a value is stored as, or null if the converter refuses it.</summary>
    public object? Store(object? value) => value is null ? null : Try(value, ToStored);

    /// <summary>What a stored value is read as, or null if the converter refuses it.</summary>
    public object? Load(object? stored) => stored is null ? null : Try(stored, FromStored);

    /// <summary>This conversion, where what it stores passes through another.</summary>
    public Conversion Then(Conversion inner) => inner with
    {
        Usual = Usual,
        ToStored = value => inner.ToStored(ToStored(value)!),
        FromStored = stored => FromStored(inner.FromStored(stored)!),
    };

    /// <summary>Whether no sample is stored otherwise by the other.</summary>
    public bool AgreesWith(Conversion other)
    {
        var areAlike = StoredType == other.StoredType || (IsNumber(StoredType) && IsNumber(other.StoredType));
        if (ValueType != other.ValueType || !areAlike || !Unit.Agree(Stored.Unit, other.Stored.Unit))
        {
            return false;
        }

        var values = SamplesOf(ValueType).Concat(SamplesOf(StoredType).Select(Load));
        return values.All(
            value => Store(value) is not { } own || other.Store(value) is not { } theirs || Equals(Meaning(own), Meaning(theirs)));
    }

    private static object? Try(object value, Func<object, object?> convert)
    {
        try
        {
            return convert(value);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A converter may refuse a sample with any exception, which only means that the sample tells nothing.
            return null;
        }
    }
}
