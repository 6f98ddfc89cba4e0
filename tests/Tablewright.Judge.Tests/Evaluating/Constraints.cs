using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>What the tables accept.</summary>
internal static class Constraints
{
    public static bool Collide(TableModel table, UniqueKey key, object?[] row, object?[] other)
    {
        bool IsIndexed(object?[] each) => key.QuantityAbove is not { } floor || (int)each[table.IndexOf("Quantity")]! > floor;
        return IsIndexed(row) && IsIndexed(other)
            && key.Columns.All(column => row[column] is not null && Values.Same(row[column], other[column]));
    }

    /// <summary>The value, if every engine stores it as it is.</summary>
    public static object? Storable(object? value) => value switch
    {
        Inexact => throw new UndecidedException("An inexact number is stored."),
        decimal number when decimal.Round(number, 2) != number || Math.Abs(number) > 1e9m =>
            throw new UndecidedException("Digits are cut off."),
        string { Length: > TableModel.LongestText } => throw new UndecidedException("A text is too long."),
        DateTimeOffset { Year: > 2037 } => throw new UndecidedException("An instant is too late."),
        _ => value,
    };
}
