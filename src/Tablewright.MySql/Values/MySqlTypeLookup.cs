using Tablewright.Infrastructure;
using Tablewright.Values;
using static Tablewright.Values.TypeSearch;

namespace Tablewright.MySql.Values;

/// <summary>The usual SQL type of each C# type, for values that no column gives one to.</summary>
internal static class MySqlTypeLookup
{
    public static SqlType<T>? Find<T>() => Cache<T>.Type;

    private static SqlType? Search(Type type) =>
        Value(type, MySqlTypes.Int32) ?? Value(type, MySqlTypes.Int64) ?? Reference(type, MySqlTypes.Text)
        ?? Value(type, MySqlTypes.Boolean) ?? Value(type, MySqlTypes.Int16) ?? Value(type, MySqlTypes.SByte)
        ?? Value(type, MySqlTypes.Byte) ?? Value(type, MySqlTypes.UInt16) ?? Value(type, MySqlTypes.UInt32)
        ?? Value(type, MySqlTypes.UInt64) ?? Value(type, MySqlTypes.Double) ?? Value(type, MySqlTypes.Single)
        ?? Value(type, MySqlTypes.Decimal) ?? Reference(type, MySqlTypes.Blob) ?? Value(type, MySqlTypes.Guid)
        ?? Value(type, MySqlTypes.Date) ?? Value(type, MySqlTypes.Time) ?? Value(type, MySqlTypes.TimeSpan)
        ?? Value(type, MySqlTypes.DateTime) ?? Value(type, MySqlTypes.DateTimeOffset);

    private static class Cache<T>
    {
        public static readonly SqlType<T>? Type = (SqlType<T>?)Search(typeof(T));
    }
}
