using Tablewright.Compiler.Description;

namespace Tablewright.Compiler.Diff;

/// <summary>Says when two schemas mean one thing by what they spell differently. By default nothing but the same text does.</summary>
/// <param name="objectNames">Compares the names of schemas, relations and types.</param>
/// <param name="columnNames">Compares the names of columns.</param>
internal class Spellings(IEqualityComparer<string> objectNames, IEqualityComparer<string> columnNames) : IEqualityComparer<FullName>
{
    public static Spellings Exact { get; } = new(StringComparer.Ordinal, StringComparer.Ordinal);

    public IEqualityComparer<string> ObjectNames => objectNames;

    public IEqualityComparer<string> ColumnNames => columnNames;

    public virtual bool IsSameType(ColumnDescription before, ColumnDescription after, bool isOfTable) => before.Type == after.Type;

    public virtual bool IsSameDefault(ColumnDescription before, ColumnDescription after) => before.Default == after.Default;

    public bool Equals(FullName? x, FullName? y) =>
        x is not null && y is not null && objectNames.Equals(x.Name, y.Name) && objectNames.Equals(x.Schema, y.Schema);

    public int GetHashCode(FullName obj) => unchecked((objectNames.GetHashCode(obj.Schema) * 31) + objectNames.GetHashCode(obj.Name));
}
