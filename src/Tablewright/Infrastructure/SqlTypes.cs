using System.ComponentModel;
using Tablewright.Values;

namespace Tablewright.Infrastructure;

/// <summary>Makes types from other types. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SqlTypes
{
    /// <summary>The same type, as a nullable value.</summary>
    public static SqlType<T?> OrNull<T>(SqlType<T> type)
        where T : struct => type.OrNull();

    /// <summary>The same type, as a nullable reference. The second parameter only sets this overload apart.</summary>
    public static SqlType<T?> OrNull<T>(SqlType<T> type, T? unused = null)
        where T : class => type.OrNullReference();

    /// <summary>The type, seen through a converter.</summary>
    public static SqlType<T> Converted<T, TStored>(SqlType<TStored> type, SqlConverter<T, TStored> converter) =>
        new ConvertedType<T, TStored>(type, converter.ToStored, converter.FromStored) { Converter = converter };

    /// <summary>Gives the SQL type of one of the application's own types, for values that have no column beside them.</summary>
    public static void AddUsual<T>(string dialect, Func<SqlType<T>> type)
        where T : struct
    {
        UsualTypes<T>.Add(dialect, type);
        UsualTypes<T?>.Add(dialect, () => type().OrNull());
    }

    /// <summary>The same for a reference type. The last parameter only sets this overload apart.</summary>
    public static void AddUsual<T>(string dialect, Func<SqlType<T>> type, T? unused = null)
        where T : class => UsualTypes<T>.Add(dialect, type);

    /// <summary>The type, as another C# type that means the same to SQL.</summary>
    internal static SqlType<T> Through<T, TStored>(this SqlType<TStored> type, Func<T, TStored> toStored, Func<TStored, T> fromStored) =>
        new ConvertedType<T, TStored>(type, toStored, fromStored);
}
