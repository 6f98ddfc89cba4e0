using NpgsqlTypes;
using Tablewright.Infrastructure;

namespace Tablewright.Postgres.Values;

/// <summary>The built-in ranges and multiranges. Their bounds are sent as values of the subtype are.</summary>
internal static class RangeTypes
{
    public static Family<int, int> Int4 => Plain<int>("int4", NpgsqlDbType.Integer, PostgresText.Invariant);

    public static Family<long, long> Int8 => Plain<long>("int8", NpgsqlDbType.Bigint, PostgresText.Invariant);

    public static Family<decimal, decimal> Num => Plain<decimal>("num", NpgsqlDbType.Numeric, PostgresText.Invariant);

    public static Family<DateOnly, DateOnly> Date => Plain<DateOnly>("date", NpgsqlDbType.Date, PostgresText.Date);

    public static Family<DateTime, DateTime> Ts =>
        new("ts", NpgsqlDbType.Timestamp, PostgresText.Timestamp, PostgresTime.ToTimestamp, bound => bound);

    public static Family<DateTimeOffset, DateTime> Tstz =>
        new("tstz", NpgsqlDbType.TimestampTz, PostgresText.Timestamp, PostgresTime.ToTimestampTz, PostgresTime.FromTimestampTz);

    private static Family<T, T> Plain<T>(string stem, NpgsqlDbType subtype, Func<T, string> format) =>
        new(stem, subtype, format, bound => bound, bound => bound);

    internal sealed class Family<T, TWire>(
        string stem, NpgsqlDbType subtype, Func<TWire, string> format, Func<T, TWire> send, Func<TWire, T> read)
    {
        public SqlType<NpgsqlRange<T>> Range => new NativeType<NpgsqlRange<TWire>>(stem + "range", subtype | NpgsqlDbType.Range, Format)
            .Through((NpgsqlRange<T> range) => Map(range, send), range => Map(range, read));

        public SqlType<NpgsqlRange<T>[]> Multirange =>
            new NativeType<NpgsqlRange<TWire>[]>(stem + "multirange", subtype | NpgsqlDbType.Multirange, Format)
            {
                IsUnusual = true,
            }.Through(
                (NpgsqlRange<T>[] ranges) => Array.ConvertAll(ranges, range => Map(range, send)),
                ranges => Array.ConvertAll(ranges, range => Map(range, read)));

        private static NpgsqlRange<TTo> Map<TFrom, TTo>(NpgsqlRange<TFrom> range, Func<TFrom, TTo> map) => range.IsEmpty
            ? NpgsqlRange<TTo>.Empty
            : new(
                range.LowerBoundInfinite ? default! : map(range.LowerBound!), range.LowerBoundIsInclusive, range.LowerBoundInfinite,
                range.UpperBoundInfinite ? default! : map(range.UpperBound!), range.UpperBoundIsInclusive, range.UpperBoundInfinite);

        private string Format(NpgsqlRange<TWire> range) => PostgresText.Range(range, format);

        private string Format(NpgsqlRange<TWire>[] ranges) => $"{{{string.Join(',', ranges.Select(Format))}}}";
    }
}
