using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Reading;

/// <summary>Reads one value, and names its column if it does not fit.</summary>
internal static class FieldReader
{
    public static T Read<T>(DbDataReader reader, int ordinal, SqlType<T> type, Node field) =>
        Read(reader, ordinal, type, field, skipsNullTest: !field.CanBeNull && type.ThrowsOnNull);

    public static T Read<T>(DbDataReader reader, int ordinal, SqlType<T> type, Node field, bool skipsNullTest)
    {
        try
        {
            return skipsNullTest ? type.Read(reader, ordinal)
                : type.TryRead(reader, ordinal, out var value) || (field.CanBeNull && default(T) is null) ? value
                : throw UnexpectedNull(typeof(T), field, ordinal);
        }
        catch (Exception error) when (error is InvalidCastException or OverflowException or FormatException or ArgumentOutOfRangeException)
        {
            throw type.ThrowsOnNull && reader.IsDBNull(ordinal)
                ? UnexpectedNull(typeof(T), field, ordinal)
                : new ValueException($"{Describe(field, ordinal)} cannot be read as {NameOf(typeof(T))}. {error.Message}", error);
        }
    }

    private static ValueException UnexpectedNull(Type type, Node field, int ordinal) => new(
        $"{Describe(field, ordinal)} is NULL, which {NameOf(type)} cannot hold. "
        + "Select it with OrNull(), or bring the database in line with the schema.");

    /// <summary>The name of a type for a message, without the marks that the runtime gives a generic one.</summary>
    public static string NameOf(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        { IsArray: true } array => NameOf(array.GetElementType()!) + "[]",
        { IsConstructedGenericType: true } generic =>
            $"{generic.Name.Split('`')[0]}<{string.Join(", ", generic.GenericTypeArguments.Select(NameOf))}>",
        var plain => plain.Name,
    };

    private static string Describe(Node field, int ordinal) =>
        OrNullNode.Unwrap(field) is ColumnNode column ? $"Column '{column}'" : $"Value {ordinal + 1} of the row";
}
