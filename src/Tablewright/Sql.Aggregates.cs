using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

// Aggregates and window functions. Those of numbers, and the forms for each kind of nullability, are in Overloads.
public static partial class Sql
{
    /// <summary>The number of rows.</summary>
    public static Aggregate<long> Count() => AggregateOf<long>("count", Functions.Star);

    /// <summary>The number of values that are not NULL.</summary>
    public static Aggregate<long> Count(IExpr value) => AggregateOf<long>("count", value.Node);

    /// <summary>The texts that are not NULL with a separator between them, or NULL if there are none.</summary>
    public static Aggregate<string?> StringAgg(IOperand<string?> text, string separator) =>
        AggregateOf<string?>("string_agg", text.UsualNode(), Value(separator).Node);

    /// <summary>Whether a key of ROLLUP is left out of this row, which is then a total.</summary>
    [NotOn("GROUPING", "sqlite", "mysql")]
    public static Condition Grouping(IExpr key) => new(Functions.Grouping.Of(key.Node));

    /// <summary>Starts a window whose rows are split by these keys.</summary>
    public static WindowSpec PartitionBy(params IEnumerable<IExpr> keys) => WindowSpec.Of(keys);

    /// <summary>Starts a window of all rows, in this order.</summary>
    public static WindowSpec OrderBy(params IEnumerable<ISortKey> keys) => WindowSpec.All.OrderBy(keys);

    /// <summary>The place of the row in its partition, from 1.</summary>
    public static WindowFunction<long> RowNumber() => Ranking<long>("row_number");

    /// <summary>The place of the first row that sorts alike, so that ties leave gaps.</summary>
    public static WindowFunction<long> Rank() => Ranking<long>("rank");

    /// <summary>The place among the distinct sort keys, so that ties leave no gaps.</summary>
    public static WindowFunction<long> DenseRank() => Ranking<long>("dense_rank");

    /// <summary>The share of the other rows that sort before this one, from 0 to 1.</summary>
    public static WindowFunction<double> PercentRank() => Ranking<double>("percent_rank");

    /// <summary>The share of the rows that sort before or alike this one.</summary>
    public static WindowFunction<double> CumeDist() => Ranking<double>("cume_dist");

    /// <summary>The number, from 1, of the row's bucket among so many of nearly equal size.</summary>
    public static WindowFunction<int> Ntile(int buckets) => Ranking<int>("ntile", Value(buckets).Node);

    internal static Aggregate<T> AggregateOf<T>(string name, params Node[] arguments) =>
        new(new(name, arguments, CanBeNull: default(T) is null), DefaultType<T>.Instance);

    /// <summary>An aggregate that gives a value of its argument's type.</summary>
    private static Aggregate<T> Picking<T>(string name, Expr<T> value)
    {
        value = value.Sortable();
        return new(new(name, [OrNullNode.Unwrap(value.Node)], CanBeNull: true) { Picks = value.Type }, value.Type);
    }

    private static WindowFunction<T> Ranking<T>(string name, params Node[] arguments) =>
        new(window => AggregateOf<T>(name, arguments).Over(window.ForPlaces()));

    private static WindowFunction<T> Neighbour<T>(string name, Expr<T> value, params int[] offset) => new(window =>
    {
        var call = new Aggregate<T>(new(name, [value.Node, .. offset.Select(rows => Value(rows).Node)], CanBeNull: true), value.Type);
        return call.Over(name is "lag" or "lead" ? window.ForPlaces() : window);
    });

    /// <summary>No engine has IGNORE NULLS, so the values of the frame are collected and the last one is picked.</summary>
    private static WindowFunction<T> LastKnown<T>(Expr<T> value) => new(window =>
    {
        var isBytes = typeof(T) == typeof(byte[]) || value.Type.Innermost.ValueType == typeof(byte[]);
        var collect = isBytes ? Functions.CollectBytes : Functions.Collect;

        // Arrays would merge into one of more dimensions, so they are collected as text.
        var isArray = !isBytes && value.Type.Innermost.ValueType.IsArray;
        var item = collect.Of(isArray ? new CastNode(value.Node, DefaultType<string>.Instance) : value.Node);
        var values = new CallNode(new("array_agg", [item], CanBeNull: true) { Filter = value.IsNotNull().Node, Over = window });
        var last = (isBytes ? Functions.LastCollectedBytes : Functions.LastCollected).Of(values, Count(value).Over(window).Node);
        return value.With(isArray ? new CastNode(last, value.Type) : last);
    });
}
