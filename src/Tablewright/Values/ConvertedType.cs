using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>A SQL type whose values pass through two functions. In SQL it is the stored type in every respect.</summary>
internal sealed class ConvertedType<T, TStored>(
    SqlType<TStored> stored, Func<T, TStored> toStored, Func<TStored, T> fromStored) : SqlType<T>
{
    internal override bool CastsParameter => stored.CastsParameter;

    internal override bool WrapsSelected => stored.WrapsSelected;

    internal override bool IsBytes => stored.IsBytes;

    internal override bool CanCopy => stored.CanCopy;

    internal override bool ThrowsOnNull { get; } = stored.ThrowsOnNull;

    internal override bool CanCopyDirectly => stored.CanCopyDirectly;

    internal override bool CanCopyList => stored.CanCopyList;

    internal override SqlType<T> In(Dialect dialect) =>
        stored.In(dialect) is var actual && actual == stored ? this : new ConvertedType<T, TStored>(actual, toStored, fromStored);

    internal override void WriteName(SqlWriter sql) => stored.WriteName(sql);

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => stored.WriteSelected(sql, value, isNested);

    internal override void WriteSelectedList(SqlWriter sql, Node value, bool isNested) => stored.WriteSelectedList(sql, value, isNested);

    internal override T Read(DbDataReader reader, int ordinal) => FromStored(stored.Read(reader, ordinal));

    internal override T[] ReadList(DbDataReader reader, int ordinal) =>
        Array.ConvertAll(
            stored.ReadList(reader, ordinal), item => FromStored(item ?? throw new InvalidCastException("The array holds a NULL.")));

    internal override DbParameter CreateParameter(T value) => stored.CreateParameter(toStored(value));

    internal override DbParameter CreateNullParameter() => stored.CreateNullParameter();

    internal override DbParameter CreateListParameter(IReadOnlyList<T> values) => stored.CreateListParameter([.. values.Select(toStored)]);

    internal override string Format(T value) => stored.Format(toStored(value));

    internal override void Copy(object importer, T value) => stored.Copy(importer, toStored(value));

    private T FromStored(TStored value)
    {
        try
        {
            return fromStored(value);
        }
        catch (Exception exception) when (exception is not (InvalidCastException or OperationCanceledException))
        {
            // A converter may throw anything. This is the exception to which the reader adds the column's name.
            throw new InvalidCastException(exception.Message, exception);
        }
    }
}
