using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>The values that a type can store, where those lie apart as pennies and whole seconds do.</summary>
/// <param name="stored">The SQL type of what <paramref name="nearest"/> gives.</param>
/// <param name="nearest">Gives the nearest stored value that is not below a value, or not above it. Null if it is out of range.</param>
internal sealed class Steps(Func<SqlType> stored, Func<object, bool, object?> nearest)
{
    /// <summary>Whether a value lies on a step.</summary>
    public bool Has(object value) => nearest(value, true) is { } above && above.Equals(nearest(value, false));

    /// <summary>Whether there are steps on both sides of a value.</summary>
    public bool Reach(object value) => nearest(value, true) is not null && nearest(value, false) is not null;

    /// <summary>The step at a parameter's value, or else the next one.</summary>
    public ComputedNode Next(Node parameter, bool isUpwards) => new(parameter, isUpwards ? Above : Below, stored());

    private object Above(Node parameter, object?[]? arguments) => Nearest(parameter, arguments, isUpwards: true);

    private object Below(Node parameter, object?[]? arguments) => Nearest(parameter, arguments, isUpwards: false);

    private object Nearest(Node parameter, object?[]? arguments, bool isUpwards)
    {
        var value = ((ParameterNode)parameter).GetValue(arguments)!;
        return nearest(value, isUpwards)
            ?? throw new InvalidQueryException($"The value {value} is compared with a column that cannot store one of that size.");
    }
}
