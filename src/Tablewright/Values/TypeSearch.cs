using Tablewright.Infrastructure;

namespace Tablewright.Values;

/// <summary>Steps in a dialect's search for the SQL type of a C# type: each gives its type if that is the one wanted.</summary>
internal static class TypeSearch
{
    public static SqlType? Value<T>(Type wanted, SqlType<T> type)
        where T : struct => wanted == typeof(T?) ? type.OrNull() : wanted == typeof(T) ? type : null;

    public static SqlType<T>? Reference<T>(Type wanted, SqlType<T> type) => wanted == typeof(T) ? type : null;
}
