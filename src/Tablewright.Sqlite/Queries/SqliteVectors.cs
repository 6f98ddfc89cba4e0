using Tablewright.Sqlite.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>The searches and distances of sqlite-vec, which each connection must have loaded.</summary>
[OnlyOn("sqlite")]
public static class SqliteVectors
{
    // The last test is always true. It keeps SQLite from handing a LIMIT to the table, which refuses one beside k.
    private static readonly Function Nearest = Own("({0} MATCH {1} AND {2} = {3} AND typeof({2}) <> '')");
    private static readonly Function L2 = Measure("l2");
    private static readonly Function L1 = Measure("l1");
    private static readonly Function Cosine = Measure("cosine");
    private static readonly Function Int8 = Own("vec_int8({0})");
    private static readonly Function Bits = Own("vec_bit({0})");

    /// <summary>Has a <c>vec0</c> table find so many rows that are nearest to a vector, by the metric of the column.</summary>
    public static Condition IsAmongNearest(this Column<float[]> column, Expr<float[]> vector, Expr<int> count) =>
        Search(column, vector, count);

    /// <summary>The same for an <c>int8</c> or <c>bit</c> column, with <see cref="OfInt8"/> or <see cref="OfBits"/>.</summary>
    public static Condition IsAmongNearest(this Column<byte[]> column, Expr<byte[]> vector, Expr<int> count) =>
        Search(column, vector, count);

    /// <summary>The distance of a row that <c>IsAmongNearest</c> found by this column, and NULL without such a search.</summary>
    public static Expr<double?> MatchDistance(this Column<float[]> column) => DistanceBeside(column);

    /// <inheritdoc cref="MatchDistance(Column{float[]})"/>
    public static Expr<double?> MatchDistance(this Column<byte[]> column) => DistanceBeside(column);

    /// <summary>The Euclidean distance, which is worked out for each row. It is NULL if the vector is.</summary>
    public static Expr<double?> L2Distance(this IOperand<Array?> vector, Expr<float[]> other) => Distance(L2, vector, other);

    /// <summary>The taxicab distance, which is worked out for each row. It is NULL if the vector is.</summary>
    public static Expr<double?> L1Distance(this IOperand<Array?> vector, Expr<float[]> other) => Distance(L1, vector, other);

    /// <summary>One less the cosine of the angle, which is worked out for each row. It is NULL if the vector is, or is all zeros.</summary>
    public static Expr<double?> CosineDistance(this IOperand<Array?> vector, Expr<float[]> other) => Distance(Cosine, vector, other);

    /// <summary>Bytes as a value for an <c>int8</c> column, which would otherwise be taken for floats.</summary>
    public static Expr<byte[]> OfInt8(Expr<byte[]> items) => Sql.Literal<byte[]>(Int8.Of(items.Node));

    /// <summary>Bytes as a value for a <c>bit</c> column, which would otherwise be taken for floats.</summary>
    public static Expr<byte[]> OfBits(Expr<byte[]> bits) => Sql.Literal<byte[]>(Bits.Of(bits.Node));

    private static Function Own(string template, NullRule nulls = NullRule.Strict) =>
        new("sqlite-vec", template, nulls) { OnlyOn = SqliteDialect.Instance.Name };

    // The extension fails on a NULL.
    private static Function Measure(string metric) =>
        Own($"CASE WHEN {{0}} IS NOT NULL THEN vec_distance_{metric}({{0}}, {{1}}) END", NullRule.Maybe);

    private static Expr<double?> Distance(Function measure, IExpr vector, IExpr other) =>
        Sql.Literal<double?>(measure.Of(vector.Node, other.Node));

    private static Condition Search(IColumn column, IExpr vector, IExpr count) =>
        new(Nearest.Of(column.Node, vector.Node, new ColumnNode(column.Field.Source, "k", canBeNull: false), count.Node));

    private static Expr<double?> DistanceBeside(IColumn column) =>
        Sql.Literal<double?>(new OrNullNode(new ColumnNode(column.Field.Source, "distance", canBeNull: true)));
}
