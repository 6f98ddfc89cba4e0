using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>Gives an expression another C# type. The SQL stays as it is.</summary>
public static class Conversions
{
    /// <summary>The same expression, whose results and compared values pass through two functions.</summary>
    public static Expr<TValue> Convert<TValue, TStored>(
        this Expr<TStored> value, Func<TStored, TValue> fromStored, Func<TValue, TStored> toStored)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (value.Node is ColumnNode or OrNullNode && value.Node.CanBeNull && default(TValue) is not null)
        {
            throw new InvalidQueryException(
                $"The expression can be NULL, which {Reading.FieldReader.NameOf(typeof(TValue))} cannot hold. "
                + "Convert it to a nullable type.");
        }

        return new(value.Node, new ConvertedType<TValue, TStored>(value.Type, toStored, fromStored) { Converter = (toStored, fromStored) });
    }

    /// <summary>
    /// Selects bytes as a stream, which is the caller's to dispose. A value of over a megabyte is kept in a temporary file.
    /// </summary>
    public static Expr<Stream> AsStream(this IOperand<byte[]> value) => new(value.UsualNode(), StreamType.Instance);

    /// <summary>Like <see cref="AsStream"/>, for bytes that can be NULL.</summary>
    public static Expr<Stream?> AsStreamOrNull(this IOperand<byte[]?> value) =>
        new(value.UsualNode(), StreamType.Instance.OrNullReference());
}
