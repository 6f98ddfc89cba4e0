namespace Tablewright;

// The functions that give the value of one row: each for a struct, a nullable struct and a class.
public static partial class Sql
{
    /// <summary>The smallest value that is not NULL, or NULL if there is none.</summary>
    public static Aggregate<T?> Min<T>(Expr<T> value)
        where T : struct => Picking("min", value.OrNull());

    /// <summary>The smallest value that is not NULL, or NULL if there is none.</summary>
    public static Aggregate<T?> Min<T>(Expr<T?> value)
        where T : struct => Picking("min", value.OrNull());

    /// <summary>The smallest value that is not NULL, or NULL if there is none.</summary>
    public static Aggregate<T?> Min<T>(IOperand<T?> value)
        where T : class => Picking("min", value.OrNull());

    /// <summary>The largest value that is not NULL, or NULL if there is none.</summary>
    public static Aggregate<T?> Max<T>(Expr<T> value)
        where T : struct => Picking("max", value.OrNull());

    /// <summary>The largest value that is not NULL, or NULL if there is none.</summary>
    public static Aggregate<T?> Max<T>(Expr<T?> value)
        where T : struct => Picking("max", value.OrNull());

    /// <summary>The largest value that is not NULL, or NULL if there is none.</summary>
    public static Aggregate<T?> Max<T>(IOperand<T?> value)
        where T : class => Picking("max", value.OrNull());

    /// <summary>The value so many rows before, or NULL if there is no such row.</summary>
    public static WindowFunction<T?> Lag<T>(Expr<T> value, int rows = 1)
        where T : struct => Neighbour("lag", value.OrNull(), rows);

    /// <summary>The value so many rows before, or NULL if there is no such row.</summary>
    public static WindowFunction<T?> Lag<T>(Expr<T?> value, int rows = 1)
        where T : struct => Neighbour("lag", value.OrNull(), rows);

    /// <summary>The value so many rows before, or NULL if there is no such row.</summary>
    public static WindowFunction<T?> Lag<T>(IOperand<T?> value, int rows = 1)
        where T : class => Neighbour("lag", value.OrNull(), rows);

    /// <summary>The value so many rows after, or NULL if there is no such row.</summary>
    public static WindowFunction<T?> Lead<T>(Expr<T> value, int rows = 1)
        where T : struct => Neighbour("lead", value.OrNull(), rows);

    /// <summary>The value so many rows after, or NULL if there is no such row.</summary>
    public static WindowFunction<T?> Lead<T>(Expr<T?> value, int rows = 1)
        where T : struct => Neighbour("lead", value.OrNull(), rows);

    /// <summary>The value so many rows after, or NULL if there is no such row.</summary>
    public static WindowFunction<T?> Lead<T>(IOperand<T?> value, int rows = 1)
        where T : class => Neighbour("lead", value.OrNull(), rows);

    /// <summary>The value in the first row of the frame.</summary>
    public static WindowFunction<T?> FirstValue<T>(Expr<T> value)
        where T : struct => Neighbour("first_value", value.OrNull());

    /// <summary>The value in the first row of the frame.</summary>
    public static WindowFunction<T?> FirstValue<T>(Expr<T?> value)
        where T : struct => Neighbour("first_value", value.OrNull());

    /// <summary>The value in the first row of the frame.</summary>
    public static WindowFunction<T?> FirstValue<T>(IOperand<T?> value)
        where T : class => Neighbour("first_value", value.OrNull());

    /// <summary>The value in the last row of the frame.</summary>
    public static WindowFunction<T?> LastValue<T>(Expr<T> value)
        where T : struct => Neighbour("last_value", value.OrNull());

    /// <summary>The value in the last row of the frame.</summary>
    public static WindowFunction<T?> LastValue<T>(Expr<T?> value)
        where T : struct => Neighbour("last_value", value.OrNull());

    /// <summary>The value in the last row of the frame.</summary>
    public static WindowFunction<T?> LastValue<T>(IOperand<T?> value)
        where T : class => Neighbour("last_value", value.OrNull());

    /// <summary>The value in that row of the frame, counted from 1.</summary>
    public static WindowFunction<T?> NthValue<T>(Expr<T> value, int place)
        where T : struct => Neighbour("nth_value", value.OrNull(), place);

    /// <summary>The value in that row of the frame, counted from 1.</summary>
    public static WindowFunction<T?> NthValue<T>(Expr<T?> value, int place)
        where T : struct => Neighbour("nth_value", value.OrNull(), place);

    /// <summary>The value in that row of the frame, counted from 1.</summary>
    public static WindowFunction<T?> NthValue<T>(IOperand<T?> value, int place)
        where T : class => Neighbour("nth_value", value.OrNull(), place);

    /// <summary>The last value in the frame that is not NULL, which fills gaps.</summary>
    public static WindowFunction<T?> LastNonNull<T>(Expr<T> value)
        where T : struct => LastKnown(value.OrNull());

    /// <summary>The last value in the frame that is not NULL, which fills gaps.</summary>
    public static WindowFunction<T?> LastNonNull<T>(Expr<T?> value)
        where T : struct => LastKnown(value.OrNull());

    /// <summary>The last value in the frame that is not NULL, which fills gaps.</summary>
    public static WindowFunction<T?> LastNonNull<T>(IOperand<T?> value)
        where T : class => LastKnown(value.OrNull());
}
