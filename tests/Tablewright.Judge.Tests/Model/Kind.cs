namespace Tablewright.Judge.Model;

[Flags]
internal enum Traits
{
    None = 0,
    Equates = 1,
    Sorts = 2,

    /// <summary>It keeps its meaning as the result of an expression, and not only as a column.</summary>
    Computed = 4,
    Adds = 8,
    Plain = Equates | Sorts | Computed,
    Number = Plain | Adds,
}

/// <summary>A C# type together with the way it is stored, and the values that are tried for it, simplest first.</summary>
internal sealed class Kind(string name, Type type, Traits traits, params object[] samples)
{
    public string Name => name;

    public Type Type => type;

    public IReadOnlyList<object> Samples => samples;

    public bool Has(Traits wanted) => traits.HasFlag(wanted);
}

/// <summary>The C# type of an expression.</summary>
internal readonly record struct Shape(Kind Kind, bool IsNullable)
{
    public Type Type => IsNullable && Kind.Type.IsValueType ? typeof(Nullable<>).MakeGenericType(Kind.Type) : Kind.Type;
}

/// <summary>The text of a column that ignores letter case.</summary>
internal sealed record Caseless(string Text);
