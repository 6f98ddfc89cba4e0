using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace Tablewright.Postgres.Loading;

/// <summary>The binary forms of the common types, as PostgreSQL's receive functions read them.</summary>
internal static class BinaryForms
{
    private const int DaysBefore2000 = 730_119;
    private const uint NumericBase = 10_000;

    // Half a surrogate pair is refused, as it is in a parameter.
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static void Integer<T>(DirectCopyWriter copy, T value)
        where T : IBinaryInteger<T> => value.TryWriteBigEndian(copy.Field(value.GetByteCount()), out _);

    public static void Boolean(DirectCopyWriter copy, bool value) => copy.Field(1)[0] = value ? (byte)1 : (byte)0;

    public static void Single(DirectCopyWriter copy, float value) => BinaryPrimitives.WriteSingleBigEndian(copy.Field(4), value);

    public static void Double(DirectCopyWriter copy, double value) => BinaryPrimitives.WriteDoubleBigEndian(copy.Field(8), value);

    public static void Text(DirectCopyWriter copy, string value) => Utf8.GetBytes(value, copy.Field(Utf8.GetByteCount(value)));

    public static void Jsonb(DirectCopyWriter copy, string value)
    {
        const byte Version = 1;
        var field = copy.Field(1 + Utf8.GetByteCount(value));
        field[0] = Version;
        Utf8.GetBytes(value, field[1..]);
    }

    public static void Bytes(DirectCopyWriter copy, byte[] value) => value.CopyTo(copy.Field(value.Length));

    public static void Uuid(DirectCopyWriter copy, Guid value) => value.TryWriteBytes(copy.Field(16), bigEndian: true, out _);

    public static void Date(DirectCopyWriter copy, DateOnly value) => Integer(
        copy, value == DateOnly.MaxValue ? int.MaxValue : value == DateOnly.MinValue ? int.MinValue : value.DayNumber - DaysBefore2000);

    public static void Timestamp(DirectCopyWriter copy, DateTime value) => Integer(
        copy,
        value == DateTime.MaxValue ? long.MaxValue
            : value == DateTime.MinValue ? long.MinValue
            : (value.Ticks - (DaysBefore2000 * TimeSpan.TicksPerDay)) / TimeSpan.TicksPerMicrosecond);

    /// <summary>A count of digits, the weight of the first, a sign, a scale and then the digits in base 10,000, 16 bits each.</summary>
    public static void Numeric(DirectCopyWriter copy, decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var fractionDigits = (value.Scale + 3) / 4;
        ReadOnlySpan<uint> padding = [1, 10, 100, 1000];
        var rest = new UInt128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]) * padding[(4 * fractionDigits) - value.Scale];

        Span<short> digits = stackalloc short[9];
        var count = 0;
        while (rest != 0)
        {
            (rest, var digit) = UInt128.DivRem(rest, NumericBase);
            digits[count++] = (short)digit;
        }

        var field = copy.Field(8 + (2 * count));
        BinaryPrimitives.WriteInt16BigEndian(field, (short)count);
        BinaryPrimitives.WriteInt16BigEndian(field[2..], (short)(count - fractionDigits - 1));
        BinaryPrimitives.WriteInt16BigEndian(field[4..], (short)(value < 0 ? 0x4000 : 0));
        BinaryPrimitives.WriteInt16BigEndian(field[6..], value.Scale);
        for (var at = 8; count > 0; at += 2)
        {
            BinaryPrimitives.WriteInt16BigEndian(field[at..], digits[--count]);
        }
    }
}
