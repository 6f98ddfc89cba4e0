using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

/// <summary>Makes expressions of value types nullable, and mixes the two forms.</summary>
public static class NullableValues
{
    /// <summary>The same value as a nullable one, as the optional side of an outer join needs.</summary>
    public static Expr<T?> OrNull<T>(this Expr<T> value)
        where T : struct => new(new OrNullNode(value.Node), value.Type.OrNull());

    /// <summary>The same value, which can be NULL already.</summary>
    public static Expr<T?> OrNull<T>(this Expr<T?> value)
        where T : struct => value.With(new OrNullNode(value.Node));

    /// <summary>Whether it is among the rows of a query whose column can be NULL.</summary>
    public static Condition In<T>(this Expr<T> value, SelectQuery<T?> query)
        where T : struct => value.In(query.Node);

    /// <summary>Whether it is among the rows of a query whose column cannot be NULL.</summary>
    public static Condition In<T>(this Expr<T?> value, SelectQuery<T> query)
        where T : struct => value.In(query.Node);

    /// <summary>SQL's <c>NOT IN</c>, which holds for no row at all if the query gives a NULL.</summary>
    public static Condition NotIn<T>(this Expr<T> value, SelectQuery<T?> query)
        where T : struct => !value.In(query.Node);

    /// <summary>SQL's <c>NOT IN</c>.</summary>
    public static Condition NotIn<T>(this Expr<T?> value, SelectQuery<T> query)
        where T : struct => !value.In(query.Node);

    /// <summary>Whether it is one of the values, which are sent as one parameter.</summary>
    public static Condition In<T>(this Expr<T?> value, IEnumerable<T> values)
        where T : struct => value.In(values.Select(item => (T?)item));

    /// <summary>Whether it is none of the values.</summary>
    public static Condition NotIn<T>(this Expr<T?> value, IEnumerable<T> values)
        where T : struct => !value.In(values);

    /// <summary>Like <c>!=</c>, but NULL counts as a value.</summary>
    public static Condition IsDistinctFrom<T>(this Expr<T?> value, Expr<T> other)
        where T : struct => value.IsDistinctFrom(other.Lift());

    /// <summary>Like <c>!=</c>, but NULL counts as a value.</summary>
    public static Condition IsDistinctFrom<T>(this Expr<T> value, Expr<T?> other)
        where T : struct => other.IsDistinctFrom(value);

    /// <summary>The same expression in the nullable C# type, for an operation with one that can be NULL.</summary>
    internal static Expr<T?> Lift<T>(this Expr<T>? operand)
        where T : struct => operand switch
        {
            null => Sql.OrNullValue<T?>(null),
            { Type.IsOpen: true } => Sql.Literal<T?>(operand.Node),
            _ => new(operand.Node, operand.Type.OrNull()),
        };
}

/// <summary>Makes expressions of reference types, and records, nullable.</summary>
public static class NullableReferences
{
    /// <summary>The same value as a nullable one, as the optional side of an outer join needs.</summary>
    public static Expr<T?> OrNull<T>(this IOperand<T?> value)
        where T : class => new(new OrNullNode(value.Node), TypeOf(value));

    /// <summary>The record of a table on the optional side of an outer join, which is null where the join finds no row.</summary>
    /// <exception cref="InvalidQueryException">All its columns can be NULL, so a missing row cannot be told from one of NULLs.</exception>
    public static Selectable<TRecord?> OrNull<TRecord>(this Table<TRecord> table)
        where TRecord : class => new OptionalRecord<TRecord>(table);

    internal static SqlType<T?> TypeOf<T>(IOperand<T?> value)
        where T : class => (value as Expr<T?>)?.Type ?? DefaultType<T?>.Instance;

    private sealed class OptionalRecord<TRecord> : Selectable<TRecord?>
        where TRecord : class
    {
        private readonly Table<TRecord> _table;
        private readonly int _witness;

        public OptionalRecord(Table<TRecord> table)
        {
            (_table, _witness) = (table, table.ListFields().FindIndex(field => !field.Node.CanBeNull));
            if (_witness < 0)
            {
                throw new InvalidQueryException(
                    $"Every column of '{table}' can be NULL, so OrNull() cannot tell a missing row from one of NULLs. Select its columns.");
            }
        }

        internal override void AddFields(List<IExpr> fields) =>
            fields.AddRange(_table.ListFields().Select(field => field.WithNode(new OrNullNode(field.Node))));

        internal override RowReader<TRecord?> CreateReader(Dialect dialect, ref int ordinal)
        {
            var witness = ordinal + _witness;
            return new OptionalRecordReader<TRecord>(_table.CreateReader(dialect, ref ordinal), witness);
        }
    }
}
