using Tablewright.Reading;
using Tablewright.Rendering;

namespace Tablewright;

/// <summary>Something that a query can select: an expression, a condition, a whole record or a row of those.</summary>
/// <typeparam name="T">What it is in C#.</typeparam>
public abstract class Selectable<T>
{
    internal Selectable()
    {
    }

    /// <summary>Adds its columns to those of a query.</summary>
    internal abstract void AddFields(List<IExpr> fields);

    /// <summary>Makes the reader of its columns, which start at the ordinal, and moves the ordinal past them.</summary>
    internal abstract RowReader<T> CreateReader(Dialect dialect, ref int ordinal);

    /// <summary>What reads its columns where they have become these fields, which start at the index. Moves the index past them.</summary>
    internal virtual Selectable<T> ReadAs(IReadOnlyList<IExpr> fields, ref int index)
    {
        index += ListFields().Count;
        return this;
    }

    internal Selectable<T> ReadAs(IReadOnlyList<IExpr> fields)
    {
        var index = 0;
        return ReadAs(fields, ref index);
    }

    internal RowReader<T> CreateReader(Dialect dialect)
    {
        var ordinal = 0;
        return CreateReader(dialect, ref ordinal);
    }

    internal List<IExpr> ListFields()
    {
        List<IExpr> fields = [];
        AddFields(fields);
        return fields;
    }
}

/// <summary>Marks a row whose C# value is not what its SQL gives.</summary>
internal interface IMapped;

/// <summary>The same columns, of which a function makes another value.</summary>
internal sealed class Mapped<TSource, T>(Selectable<TSource> source, Func<TSource, T> map) : Selectable<T>, IMapped
{
    internal override void AddFields(List<IExpr> fields) => source.AddFields(fields);

    internal override Selectable<T> ReadAs(IReadOnlyList<IExpr> fields, ref int index) =>
        new Mapped<TSource, T>(source.ReadAs(fields, ref index), map);

    internal override RowReader<T> CreateReader(Dialect dialect, ref int ordinal) =>
        new MappedReader<TSource, T>(source.CreateReader(dialect, ref ordinal), map);
}
