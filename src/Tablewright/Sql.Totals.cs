namespace Tablewright;

// SUM and AVG for each type of number, whose results are as wide as PostgreSQL makes them.
public static partial class Sql
{
    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<long?> Sum(Expr<short> value) => Arithmetic.Widening<long?>("sum", value);

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<short> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<long?> Sum(Expr<short?> value) => Arithmetic.Widening<long?>("sum", value);

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<short?> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<long?> Sum(Expr<int> value) => Arithmetic.Widening<long?>("sum", value);

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<int> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<long?> Sum(Expr<int?> value) => Arithmetic.Widening<long?>("sum", value);

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<int?> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Sum(Expr<long> value) => Arithmetic.Widening<decimal?>("sum", value);

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<long> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Sum(Expr<long?> value) => Arithmetic.Widening<decimal?>("sum", value);

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<long?> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Sum(Expr<decimal> value) => Arithmetic.Sum(value.OrNull());

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<decimal> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Sum(Expr<decimal?> value) => Arithmetic.Sum(value.OrNull());

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<decimal?> Avg(Expr<decimal?> value) => Arithmetic.Widening<decimal?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<float?> Sum(Expr<float> value) => Arithmetic.Sum(value.OrNull());

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<double?> Avg(Expr<float> value) => Arithmetic.Widening<double?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<float?> Sum(Expr<float?> value) => Arithmetic.Sum(value.OrNull());

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<double?> Avg(Expr<float?> value) => Arithmetic.Widening<double?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<double?> Sum(Expr<double> value) => Arithmetic.Sum(value.OrNull());

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<double?> Avg(Expr<double> value) => Arithmetic.Widening<double?>("avg", value);

    /// <summary>The sum of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<double?> Sum(Expr<double?> value) => Arithmetic.Sum(value.OrNull());

    /// <summary>The mean of the values that are not NULL, or NULL if there are none.</summary>
    public static Aggregate<double?> Avg(Expr<double?> value) => Arithmetic.Widening<double?>("avg", value);
}
