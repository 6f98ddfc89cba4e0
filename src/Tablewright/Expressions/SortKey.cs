namespace Tablewright;

/// <summary>Something to sort by: an expression, which sorts upwards, or a <see cref="SortKey"/>.</summary>
public interface ISortKey
{
    internal SortKey Key { get; }
}

/// <summary>
/// An expression with a direction. Without <see cref="NullsFirst"/> or <see cref="NullsLast"/>, the engine places the NULLs.
/// </summary>
public sealed class SortKey : ISortKey
{
    internal SortKey(IExpr value, bool isDescending, bool? hasNullsFirst = null) =>
        (Value, IsDescending, HasNullsFirst) = (value, isDescending, hasNullsFirst);

    SortKey ISortKey.Key => this;

    internal IExpr Value { get; }

    internal bool IsDescending { get; }

    internal bool? HasNullsFirst { get; }

    /// <summary>Puts NULLs before all values.</summary>
    public SortKey NullsFirst() => new(Value, IsDescending, hasNullsFirst: true);

    /// <summary>Puts NULLs after all values.</summary>
    public SortKey NullsLast() => new(Value, IsDescending, hasNullsFirst: false);

    internal SortKey With(IExpr value) => value == Value ? this : new(value, IsDescending, HasNullsFirst);

    internal static SortKey[] Append(SortKey[] keys, IEnumerable<ISortKey> more) =>
        more is IReadOnlyList<ISortKey> and [var only] ? [.. keys, only.Key] : [.. keys, .. more.Select(key => key.Key)];
}
