using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using Tablewright.MySql.Values;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Infrastructure;

#pragma warning disable CS1591 // Each member is the C# type of its name, and only generated code uses them.

/// <summary>The C# types that MySQL's columns map to. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class MySqlTypes
{
    /// <summary>Makes a value plain text or bytes, whatever the connection string makes of a CHAR(36), a BINARY(16) or a DECIMAL.</summary>
    private static readonly Function AsString = new("CONCAT", "CONCAT({0})");

    /// <summary>The driver takes a TINYINT(1) for a bool, and would make 1 of a 2.</summary>
    private static readonly Function AsSum = new("+", "({0} + 0)");

    private static readonly Function AsNumber = new("CAST", "CAST({0} AS UNSIGNED)");

    /// <summary>The server prints a FLOAT with only six digits.</summary>
    private static readonly Function AsDouble = new("CAST", "CAST({0} AS DOUBLE)");

    private static readonly Function GuidAsBytes = new("UNHEX", "UNHEX(REPLACE({0}, '-', ''))");

    private static readonly Function BytesAsGuid =
        new("HEX", "LOWER(INSERT(INSERT(INSERT(INSERT(HEX({0}), 21, 0, '-'), 17, 0, '-'), 13, 0, '-'), 9, 0, '-'))");

    public static SqlType<sbyte> SByte => field ??= Integer<sbyte>("SIGNED", AsSum);
    public static SqlType<short> Int16 => field ??= Integer<short>("SIGNED");
    public static SqlType<int> Int32 => field ??= Integer<int>("SIGNED");
    public static SqlType<long> Int64 => field ??= Integer<long>("SIGNED");
    public static SqlType<byte> Byte => field ??= Integer<byte>("UNSIGNED", AsSum);
    public static SqlType<ushort> UInt16 => field ??= Integer<ushort>("UNSIGNED");
    public static SqlType<uint> UInt32 => field ??= Integer<uint>("UNSIGNED");
    public static SqlType<ulong> UInt64 => field ??= Integer<ulong>("UNSIGNED");
    public static SqlType<ulong> Bits => field ??= Integer<ulong>("UNSIGNED", AsNumber);
    public static SqlType<bool> Bit => field ??= Truth(Bits);
    public static SqlType<bool> Boolean => field ??= Truth(Integer<long>("SIGNED", AsSum));
    public static SqlType<string> Text => field ??= Characters(null);
    public static SqlType<string> FixedText => field ??= Characters(AsString);
    public static SqlType<byte[]> Blob => field ??= Bytes(null);
    public static SqlType<byte[]> FixedBlob => field ??= Bytes(AsString);

    public static SqlType<double> Double => field ??= Real(null);
    public static SqlType<float> Single => field ??= Real(AsDouble).Through((float value) => value, value => (float)value);

    public static SqlType<decimal> Decimal =>
        field ??= new StoredType<decimal>("DECIMAL(65, 28)", value => value.ToDecimal(), value => value);

    public static SqlType<decimal> WideDecimal => field ??=
        new StoredType<decimal>("DECIMAL(65, 28)", value => value.ToExactDecimal(), value => value) { Selected = AsString };

    public static SqlType<Guid> Guid => field ??=
        new StoredType<Guid>("CHAR", value => value.ToGuid(), value => value.ToString()) { Selected = AsString };

    // The order of UUID_TO_BIN without its swap flag.
    public static SqlType<Guid> BinaryGuid => field ??=
        new ConvertedType<Guid, byte[]>(FixedBlob, value => value.ToByteArray(bigEndian: true), bytes => new(bytes, bigEndian: true))
        {
            OwnUnit = new() { ToUsual = bytes => BytesAsGuid.Of(bytes), FromUsual = text => GuidAsBytes.Of(text) },
        };

    public static SqlType<DateOnly> Date => field ??=
        new StoredType<DateOnly>("DATE", value => DateOnly.FromDateTime(value.ToDateTime()), value => Format(value, "O"))
        {
            NeedsCast = true,
        };

    public static SqlType<DateTime> DateTime => field ??=
        new StoredType<DateTime>("DATETIME(6)", value => value.ToDateTime(), value => Format(value, "yyyy-MM-dd HH:mm:ss.ffffff"))
        {
            NeedsCast = true,
        };

    // Every statement runs with the session's zone set to UTC.
    public static SqlType<DateTimeOffset> DateTimeOffset => field ??=
        DateTime.Through((DateTimeOffset value) => value.UtcDateTime, value => new(value, System.TimeSpan.Zero));

    public static SqlType<TimeSpan> TimeSpan => field ??=
        new StoredType<TimeSpan>("TIME(6)", value => value.ToTimeSpan(), Duration) { NeedsCast = true };

    public static SqlType<TimeOnly> Time => field ??= TimeSpan.Through(
        (TimeOnly value) => value.ToTimeSpan(),
        value => value is { Ticks: >= 0, Days: 0 }
            ? TimeOnly.FromTimeSpan(value)
            : throw new InvalidCastException(
                "It is not a time of day. For durations, give the column a converter that stores a TimeSpan."));

    public static SqlType<string> Labelled(string[] labels, bool isSet) =>
        new StoredType<string>("CHAR", value => value.ToText(), value => value) { Labels = labels, IsSet = isSet };

    public static SqlType<T> Enum<T>(string[] labels)
        where T : struct, Enum =>
        SqlTypes.Converted(Labelled(labels, isSet: false), new SqlEnumConverter<T>([.. System.Enum.GetValues<T>().Zip(labels)]));

    // The server keeps the members in the order of their declaration, and compares a SET as that text.
    public static SqlType<T[]> Set<T>(string[] labels)
        where T : struct, Enum
    {
        var member = new SqlEnumConverter<T>([.. System.Enum.GetValues<T>().Zip(labels)]);
        return Labelled(labels, isSet: true).Through(
            (T[] members) => string.Join(',', members.Distinct().Order().Select(member.ToStored)),
            text => text.Length == 0 ? [] : [.. text.Split(',').Select(label => member.FromStored(label))]);
    }

    private static StoredType<T> Integer<T>(string name, Function? selected = null)
        where T : IBinaryInteger<T> => new(name, value => value.ToInteger<T>(), value => value) { Selected = selected };

    private static SqlType<bool> Truth<T>(SqlType<T> number)
        where T : IBinaryInteger<T> => number.Through(
            (bool value) => value ? T.One : T.Zero,
            value => value == T.One || (value == T.Zero ? false : throw new InvalidCastException(
                $"It is {value}, which is neither 0 nor 1. To read the column as a number, give it a converter that stores an sbyte.")));

    private static StoredType<string> Characters(Function? selected) =>
        new("CHAR", value => value.ToText(), value => value) { Selected = selected };

    private static StoredType<byte[]> Bytes(Function? selected) =>
        new("BINARY", value => value.ToBytes(), value => value) { Selected = selected };

    private static StoredType<double> Real(Function? selected) => new(
        "DOUBLE",
        value => value.ToDouble(),
        value => double.IsFinite(value) ? value : throw new ValueException("MySQL cannot hold NaN or an infinity."))
    {
        NeedsCast = true,
        Selected = selected,
    };

    // The server would clip a longer one.
    private static string Duration(TimeSpan value) => value.TotalHours is > -839 and < 839
        ? $"{(value.Ticks < 0 ? "-" : "")}{(int)value.Duration().TotalHours}:{Format(value, @"mm\:ss\.ffffff")}"
        : throw new ValueException("A TIME holds less than 839 hours.");

    private static string Format<T>(T value, string format)
        where T : IFormattable => value.ToString(format, CultureInfo.InvariantCulture);
}
