using System.Buffers.Binary;
using System.Data.Common;
using System.Numerics;
using Npgsql;
using NpgsqlTypes;

namespace Tablewright.Postgres.Values;

/// <summary>Npgsql refuses a numeric whose trailing zeros do not fit a decimal, as those of <c>numeric(38, 18)</c> often do not.</summary>
internal sealed class NumericType() : NativeType<decimal>("numeric", NpgsqlDbType.Numeric, encode: Loading.BinaryForms.Numeric)
{
    private const string Remedy = "Round or cast it in the query, or give the column a converter that stores string.";

    internal override decimal Read(DbDataReader reader, int ordinal)
    {
        try
        {
            return reader.GetDecimal(ordinal);
        }
        catch (Exception exception) when (exception is OverflowException or InvalidCastException)
        {
            return (exception is OverflowException && reader is NpgsqlDataReader whole ? WithoutTrailingZeros(whole, ordinal) : null)
                ?? throw new OverflowException($"decimal holds about 28 digits, and neither NaN nor infinity. {Remedy}", exception);
        }
    }

    /// <summary>The binary form is a count, a weight, a sign, a scale and then digits in base 10,000, 16 bits each.</summary>
    private static decimal? WithoutTrailingZeros(NpgsqlDataReader reader, int ordinal)
    {
        using var stream = reader.GetStream(ordinal);
        Span<byte> bytes = stackalloc byte[32];
        if (stream.Length > bytes.Length)
        {
            return null;
        }

        bytes = bytes[..(int)stream.Length];
        stream.ReadExactly(bytes);
        var digits = BigInteger.Zero;
        for (var at = 8; at < bytes.Length; at += 2)
        {
            digits = (digits * 10_000) + BinaryPrimitives.ReadInt16BigEndian(bytes[at..]);
        }

        var scale = 4 * (BinaryPrimitives.ReadInt16BigEndian(bytes) - 1 - BinaryPrimitives.ReadInt16BigEndian(bytes[2..]));
        for (; scale < 0 && scale > -32; scale++)
        {
            digits *= 10;
        }

        for (; scale > 0 && digits % 10 == 0; scale--)
        {
            digits /= 10;
        }

        return scale is >= 0 and <= 28 && digits <= new BigInteger(decimal.MaxValue)
            ? (decimal)digits * new decimal(1, 0, 0, isNegative: bytes[4] != 0, (byte)scale)
            : null;
    }
}
