using System.Globalization;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>The rows that a window function sees. Start one with <see cref="Sql.PartitionBy"/> or <see cref="Sql.OrderBy"/>.</summary>
public sealed class WindowSpec
{
    private WindowSpec(Node[] partition, SortKey[] order, string frameSql) => (Partition, Order, FrameSql) = (partition, order, frameSql);

    internal static WindowSpec All { get; } = new([], [], "");

    internal Node[] Partition { get; }

    internal SortKey[] Order { get; }

    internal string FrameSql { get; }

    /// <summary>Whether its frame ends at a distance from the value of the sort key.</summary>
    internal bool MeasuresDistance => FrameSql.StartsWith(" RANGE", StringComparison.Ordinal) && FrameSql.Any(char.IsAsciiDigit);

    /// <summary>Its keys as its frame needs them. A distance is in the unit of the values, and groups need some order.</summary>
    internal SortKey[] OrderForFrame => FrameSql switch
    {
        _ when FrameSql.StartsWith(" GROUPS", StringComparison.Ordinal) => OrderOrTie,
        _ when MeasuresDistance => Array.ConvertAll(Order, key => key.With(key.Value.InUsualType(key.Value.UsualNode()))),
        _ => Order,
    };

    /// <summary>Its keys, or else one in which all rows tie.</summary>
    private SortKey[] OrderOrTie =>
        Order.Length > 0 ? Order : [Sql.Literal<bool>(Functions.Coalesce.Of(Functions.True, Functions.True)).Asc()];

    /// <summary>Sorts the rows of each partition. Without a frame, a row then sees those up to itself and its equals.</summary>
    public WindowSpec OrderBy(params IEnumerable<ISortKey> keys) => new(Partition, SortKey.Append(Order, keys), FrameSql);

    /// <summary>Limits what a row sees by counting rows.</summary>
    public WindowSpec Rows(FrameBound from, FrameBound to) => WithFrame("ROWS", from, to);

    /// <summary>Limits what a row sees by the distance of the values of the one numeric sort key.</summary>
    public WindowSpec Range(FrameBound from, FrameBound to) => WithFrame("RANGE", from, to);

    /// <summary>Limits what a row sees by counting groups of rows that sort alike.</summary>
    [NotOn("GROUPS frames", "mysql")]
    public WindowSpec Groups(FrameBound from, FrameBound to) => WithFrame("GROUPS", from, to);

    internal static WindowSpec Of(IEnumerable<IExpr> partition) => new([.. partition.Select(key => key.Node)], [], "");

    internal WindowSpec With(Node[] partition, SortKey[] order) => new(partition, order, FrameSql);

    /// <summary>For the functions of a row's place. Some engines refuse a frame there, or the lack of an order.</summary>
    internal WindowSpec ForPlaces() => new(Partition, OrderOrTie, "");

    private WindowSpec WithFrame(string unit, FrameBound from, FrameBound to) =>
        from.Offset > to.Offset || from.Offset == long.MaxValue || to.Offset == long.MinValue
            ? throw new InvalidQueryException($"A frame cannot run from {from} to {to}.")
            : new(Partition, Order, $" {unit} BETWEEN {from} AND {to}");
}

/// <summary>One end of the frame of a <see cref="WindowSpec"/>.</summary>
public readonly record struct FrameBound
{
    private FrameBound(long offset) => Offset = offset;

    /// <summary>The first row of the partition.</summary>
    public static FrameBound UnboundedPreceding => new(long.MinValue);

    /// <summary>The row itself.</summary>
    public static FrameBound CurrentRow => default;

    /// <summary>The last row of the partition.</summary>
    public static FrameBound UnboundedFollowing => new(long.MaxValue);

    internal long Offset { get; }

    /// <summary>So far before the row.</summary>
    public static FrameBound Preceding(int distance) => new(-Following(distance).Offset);

    /// <summary>So far after the row.</summary>
    public static FrameBound Following(int distance)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(distance);
        return new(distance);
    }

    /// <summary>Its SQL.</summary>
    public override string ToString() => Offset switch
    {
        long.MinValue => "UNBOUNDED PRECEDING",
        long.MaxValue => "UNBOUNDED FOLLOWING",
        0 => "CURRENT ROW",
        _ => string.Create(CultureInfo.InvariantCulture, $"{Math.Abs(Offset)} {(Offset < 0 ? "PRECEDING" : "FOLLOWING")}"),
    };
}
