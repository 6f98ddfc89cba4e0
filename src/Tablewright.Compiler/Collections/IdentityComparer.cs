using System.Runtime.CompilerServices;

namespace Tablewright.Compiler.Collections;

/// <summary>Compares records by reference, where comparing by value would walk a whole tree.</summary>
internal sealed class IdentityComparer : IEqualityComparer<object>
{
    public static IdentityComparer Instance { get; } = new();

    public new bool Equals(object x, object y) => ReferenceEquals(x, y);

    public int GetHashCode(object item) => RuntimeHelpers.GetHashCode(item);
}
