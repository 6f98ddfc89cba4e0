using Tablewright.Infrastructure;
using Tablewright.Postgres.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

// Arrays.
public static partial class PostgresSql
{
    private static readonly Function Includes = Own("containment", "({0} @> {1})");
    private static readonly Function Overlap = Own("overlap", "({0} && {1})");
    private static readonly Function Concatenation = Own("array concatenation", "({0} || {1})");
    private static readonly Function ItemAt = Own("array subscripts", "({0})[{1}]", NullRule.Maybe);
    private static readonly Function ItemCount = Own("cardinality", "cardinality({0})", NullRule.Maybe);
    private static readonly Function Items = Own("unnest", "unnest({0})", NullRule.Maybe);
    private static readonly Function AnyItem = Own("ANY", "({0} = ANY({1}))", NullRule.Maybe);

    /// <summary>Whether the array holds the item. A GIN index can answer this.</summary>
    public static Condition Contains<T>(this IOperand<T[]?> array, T item) => array.ContainsAll([item]);

    /// <summary>Whether the array holds all of the items.</summary>
    public static Condition ContainsAll<T>(this IOperand<T[]?> array, T[] items) => new(Includes.Of(array.Node, array.BindObject(items)));

    /// <summary>Whether the array holds any of the items.</summary>
    public static Condition Overlaps<T>(this IOperand<T[]?> array, T[] items) => new(Overlap.Of(array.Node, array.BindObject(items)));

    /// <summary>Whether the value is an item of the array, which can be a column or an argument of a compiled query.</summary>
    public static Condition EqualsAny<T>(this Expr<T> value, IOperand<T[]?> array)
    {
        if (array.SqlType.IsOpen)
        {
            var model = Typed(array.Node, () => PostgresTypes.Array(value.Type.In(PostgresDialect.Instance)));
            return new(AnyItem.Of(value.Node, model.Adopt(array)));
        }

        return new(AnyItem.Of(Typing.Into(value, ItemTypeOf(array).Of(array.Node)), array.Node));
    }

    /// <summary>The array with the items added at its end.</summary>
    public static Expr<TArray> Append<TArray>(this Expr<TArray> array, TArray items)
        where TArray : System.Collections.IList? => array.Apply(Concatenation, array.Bind(items));

    /// <summary>The item at a position, from 1, or NULL if there is none.</summary>
    public static Expr<T?> At<T>(this IOperand<T[]?> array, Expr<int> position)
        where T : struct => Typed(ItemAt.Of(array.Node, position.UsualNode()), () => ItemTypeOf(array).OrNull());

    /// <summary>The item at a position, from 1, or NULL if there is none.</summary>
    public static Expr<string?> At(this IOperand<string?[]?> array, Expr<int> position) =>
        Typed(ItemAt.Of(array.Node, position.UsualNode()), () => ItemTypeOf(array));

    /// <summary>The number of items.</summary>
    public static Expr<int?> Cardinality<T>(IOperand<T[]?> array) => Sql.Literal<int?>(ItemCount.Of(array.Node));

    /// <summary>The items of an array as a table, which may refer to the tables before it in FROM.</summary>
    public static ArrayItems<T> Unnest<T>(IOperand<T[]?> array, string name)
    {
        var source = new TableFunctionNode(name, Items.Of(array.Node), ["item"]);
        var item = new ColumnNode(source, "item", canBeNull: Nullable.GetUnderlyingType(typeof(T)) is not null);
        return new(source, array.SqlType.IsOpen ? Sql.Literal<T>(item) : Typed(item, () => ItemTypeOf(array)));
    }

    /// <summary>The values as an array, NULLs included, or NULL if there are no rows.</summary>
    public static Aggregate<T[]?> ArrayAgg<T>(Expr<T> value) => new(
        new("array_agg", [value.Node], CanBeNull: true),
        new PostgresOnly<T[]?>(() => new Postgres.Values.ArrayType<T>(value.Type.In(PostgresDialect.Instance))
        {
            HoldsNulls = value.Node.CanBeNull,
        }.OrNullReference()));

    private static SqlType<T> ItemTypeOf<T>(IOperand<T[]?> array) =>
        array.TypeIn(PostgresDialect.Instance) is Postgres.Values.ArrayType<T> typed
            ? typed.Item
            : DefaultType<T>.Instance.In(PostgresDialect.Instance);
}

/// <summary>The items of an array as a table. Make one with <see cref="PostgresSql.Unnest"/>.</summary>
public sealed class ArrayItems<T> : ISource
{
    private readonly SourceNode _source;

    internal ArrayItems(SourceNode source, Expr<T> item) => (_source, Item) = (source, item);

    /// <summary>Its one column.</summary>
    public Expr<T> Item { get; }

    SourceNode ISource.Source => _source;
}
