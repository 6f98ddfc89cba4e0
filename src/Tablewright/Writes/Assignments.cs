using System.Numerics;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A write, or a part of one, that columns can be set in.</summary>
/// <typeparam name="TNext">What setting one gives.</typeparam>
public interface ISettable<out TNext>
{
    internal TNext With(IColumn column, Node value);
}

/// <summary>
/// The SET list of an update, an upsert, a merge or an insert of chosen columns. A column set twice takes the later value.
/// </summary>
public static class Assignments
{
    /// <summary>Sets a column to a value.</summary>
    [OverloadResolutionPriority(1)]
    public static TNext Set<TNext, T>(this ISettable<TNext> write, Column<T> column, T value) => write.With(column, column.Bind(value));

    /// <summary>Sets a column to an expression.</summary>
    public static TNext Set<TNext, T>(this ISettable<TNext> write, Column<T> column, IOperand<T> value) =>
        write.With(column, column.Adopt(value));

    /// <summary>Sets a column that can be NULL to an expression that cannot.</summary>
    public static TNext Set<TNext, T>(this ISettable<TNext> write, Column<T?> column, Expr<T> value)
        where T : struct => write.With(column, column.Adopt(value));

    /// <summary>Sets a number to a whole number of another type, such as the <c>int</c> that arithmetic makes of a <c>short</c>.</summary>
    [OverloadResolutionPriority(-1)]
    public static TNext Set<TNext, T, TValue>(this ISettable<TNext> write, Column<T> column, Expr<TValue> value)
        where T : struct, INumber<T>
        where TValue : struct, IBinaryInteger<TValue> => write.With(column, column.Adopt(value));

    /// <inheritdoc cref="Set{TNext, T, TValue}(ISettable{TNext}, Column{T}, Expr{TValue})"/>
    [OverloadResolutionPriority(-1)]
    public static TNext Set<TNext, T, TValue>(this ISettable<TNext> write, Column<T?> column, Expr<TValue> value)
        where T : struct, INumber<T>
        where TValue : struct, IBinaryInteger<TValue> => write.With(column, column.Adopt(value));

    /// <inheritdoc cref="Set{TNext, T, TValue}(ISettable{TNext}, Column{T}, Expr{TValue})"/>
    [OverloadResolutionPriority(-1)]
    public static TNext Set<TNext, T, TValue>(this ISettable<TNext> write, Column<T?> column, Expr<TValue?> value)
        where T : struct, INumber<T>
        where TValue : struct, IBinaryInteger<TValue> => write.With(column, column.Adopt(value));

    /// <summary>Sets a column if the value is set, to null too, and leaves it alone if not: one field of a PATCH.</summary>
    public static TNext Set<TNext, T>(this TNext write, Column<T> column, Optional<T> value)
        where TNext : ISettable<TNext> => value.IsSet ? write.Set(column, value.Value) : write;

    /// <summary>Sets a column to its default. SQLite cannot.</summary>
    [NotOn("SetDefault", "sqlite")]
    public static TNext SetDefault<TNext>(this ISettable<TNext> write, IColumn column) => write.With(column, Functions.Default.Of());

    internal static Assignment[] Add(Assignment[] before, TableNode table, IColumn column, Node value) =>
        [.. before.Where(old => old.Column.Name != column.Name), new(Writable(table, column), value)];

    internal static ColumnNode Writable(TableNode table, IColumn column) => column.Traits.HasFlag(ColumnTraits.ReadOnly)
        ? throw new InvalidQueryException($"Only the database can write '{column.Field}'.")
        : Own(table, column);

    internal static ColumnNode Own(TableNode table, IColumn column) => column.Field.Source.Is(table)
        ? column.Field
        : throw new InvalidQueryException($"'{column.Field}' is not a column of '{table.Name}', which is the table being written.");

    /// <summary>A SET list that came out empty sets a column to itself, so that the statement still finds and returns its rows.</summary>
    internal static Assignment[] OrNoChange(Assignment[] assignments, TableNode table) =>
        assignments.Length == 0
            && table.Table?.AllColumns.FirstOrDefault(column => !column.Traits.HasFlag(ColumnTraits.ReadOnly)) is { } any
            ? [new(any.Field, any.Field)]
            : assignments;
}
