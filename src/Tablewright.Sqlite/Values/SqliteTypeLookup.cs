using Tablewright.Infrastructure;
using Tablewright.Values;
using static Tablewright.Values.TypeSearch;

namespace Tablewright.Sqlite.Values;

/// <summary>The usual SQL type of each C# type, for values that no column gives one to.</summary>
internal static class SqliteTypeLookup
{
    public static SqlType<T>? Find<T>() => Cache<T>.Type;

    private static SqlType? Search(Type type) =>
        Value(type, SqliteTypes.Int64) ?? Value(type, SqliteTypes.Int32) ?? Reference(type, SqliteTypes.Text)
        ?? Value(type, SqliteTypes.Boolean) ?? Value(type, SqliteTypes.Int16) ?? Value(type, SqliteTypes.Double)
        ?? Value(type, SqliteTypes.Decimal) ?? Reference(type, SqliteTypes.Blob) ?? Value(type, SqliteTypes.Guid)
        ?? Value(type, SqliteTypes.Date) ?? Value(type, SqliteTypes.Time) ?? Value(type, SqliteTypes.DateTime)
        ?? Value(type, SqliteTypes.DateTimeOffset) ?? Reference(type, SqliteTypes.Any)
        ?? Value(type, SqliteTypes.Double.Through((float value) => value, value => (float)value))
        ?? Reference(type, SqliteTypes.Vector);

    private static class Cache<T>
    {
        public static readonly SqlType<T>? Type = (SqlType<T>?)Search(typeof(T));
    }
}
