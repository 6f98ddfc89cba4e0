using System.Data.Common;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>A SQL type whose values pass through two functions. It is sent and read as the stored type.</summary>
internal sealed class ConvertedType<T, TStored>(
    SqlType<TStored> stored, Func<T, TStored> toStored, Func<TStored, T> fromStored) : SqlType<T>
{
    private StrongBox<Unit?>? _unit;

    /// <summary>What tells the application's converter from others. Null if the functions are a dialect's own.</summary>
    public object? Converter { get; init; }

    /// <summary>The unit of a type that a dialect stores otherwise than its usual one.</summary>
    public Unit? OwnUnit { get; init; }

    internal override SqlType Innermost => stored.Innermost;

    internal override bool IsSpecial => Converter is not null || OwnUnit is not null || stored.IsSpecial;

    internal override Unit? Unit => Converter is null ? OwnUnit ?? stored.Unit : (_unit ??= new(FindUnit())).Value;

    private SqlType Stored => stored;

    internal override bool CastsParameter => stored.CastsParameter;

    internal override bool WrapsSelected => stored.WrapsSelected;

    internal override bool IsBytes => stored.IsBytes;

    internal override bool CanCopy => stored.CanCopy;

    internal override bool ThrowsOnNull { get; } = stored.ThrowsOnNull;

    internal override bool CanCopyDirectly => stored.CanCopyDirectly;

    internal override bool CanCopyList => stored.CanCopyList;

    internal override SqlType<T> In(Dialect dialect) => stored.In(dialect) is var actual && actual == stored
        ? this
        : new ConvertedType<T, TStored>(actual, toStored, fromStored) { Converter = Converter };

    internal override bool Equates(SqlType other) => other is ConvertedType<T, TStored> theirs && stored.IsSameAs(theirs.Stored)
        && OwnUnit == theirs.OwnUnit
        && (Equals(Converter, theirs.Converter)
            || (Converter is SqlConverter<T, TStored> && Converter.GetType() == theirs.Converter?.GetType()));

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

    private Unit? FindUnit() => ConverterUnits.Of(new(
        DefaultType<T>.Instance, stored, DefaultType<TStored>.Instance, value => toStored((T)value), value => fromStored((TStored)value)));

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
