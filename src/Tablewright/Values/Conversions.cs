using Tablewright.Infrastructure;

namespace Tablewright;

/// <summary>Gives an expression another C# type. The SQL stays as it is.</summary>
public static class Conversions
{
    /// <summary>The same expression, whose results and compared values pass through two functions.</summary>
    public static Expr<TValue> Convert<TValue, TStored>(this Expr<TStored> value, Func<TStored, TValue> fromStored, Func<TValue, TStored> toStored)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (value.Node is Tree.ColumnNode or Tree.OrNullNode && value.Node.CanBeNull && default(TValue) is not null)
        {
            throw new InvalidQueryException($"The expression can be NULL, which {typeof(TValue).Name} cannot hold. Convert it to a nullable type.");
        }

        return new(value.Node, value.Type.Through(toStored, fromStored));
    }
}
