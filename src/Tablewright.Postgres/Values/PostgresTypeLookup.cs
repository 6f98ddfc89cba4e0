using Tablewright.Infrastructure;
using Tablewright.Values;
using static Tablewright.Infrastructure.PostgresTypes;

namespace Tablewright.Postgres.Values;

/// <summary>The usual SQL type of each C# type, for values that no column gives one to.</summary>
internal static class PostgresTypeLookup
{
    public static SqlType<T>? Find<T>() => Cache<T>.Type;

    private static SqlType? Search(Type type) =>
        Value(type, () => PostgresTypes.Int32) ?? Value(type, () => PostgresTypes.Int64) ?? Reference(type, () => Text)
            ?? Value(type, () => PostgresTypes.Boolean)
        ?? Value(type, () => PostgresTypes.Int16) ?? Value(type, () => Numeric) ?? Value(type, () => PostgresTypes.Double)
        ?? Value(type, () => PostgresTypes.Single) ?? Value(type, () => Uuid) ?? Reference(type, () => Bytea)
        ?? Value(type, () => Date) ?? Value(type, () => Time) ?? Value(type, () => Timestamp) ?? Value(type, () => TimestampTz)
        ?? Value(type, () => Interval) ?? Value(type, () => Oid) ?? Reference(type, () => Varbit)
        ?? Value(type, () => Inet) ?? Value(type, () => Cidr) ?? Reference(type, () => TsVector)
        ?? Value(type, () => Int4Range) ?? Value(type, () => Int8Range) ?? Value(type, () => NumRange)
        ?? Value(type, () => DateRange) ?? Value(type, () => TsRange) ?? Value(type, () => TstzRange) ?? Value(type, () => Point);

    private static SqlType? Value<T>(Type wanted, Func<SqlType<T>> type)
        where T : struct => wanted == typeof(T?) ? type().OrNull() : Reference(wanted, type);

    private static SqlType? Reference<T>(Type wanted, Func<SqlType<T>> type) =>
        wanted == typeof(T) ? type() : wanted == typeof(T[]) ? PostgresTypes.Array(type()) : null;

    private static class Cache<T>
    {
        public static readonly SqlType<T>? Type = (SqlType<T>?)Search(typeof(T));
    }
}
