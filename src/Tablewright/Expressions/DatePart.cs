using Tablewright.Tree;

namespace Tablewright;

/// <summary>A unit of dates and times.</summary>
public enum DatePart
{
    /// <summary>The year.</summary>
    Year,

    /// <summary>The month, from 1.</summary>
    Month,

    /// <summary>The day of the month, from 1.</summary>
    Day,

    /// <summary>The hour, from 0.</summary>
    Hour,

    /// <summary>The minute, from 0.</summary>
    Minute,

    /// <summary>The whole second, from 0.</summary>
    Second,

    /// <summary>The quarter of the year, from 1.</summary>
    Quarter,

    /// <summary>The week of ISO 8601, which starts on Monday. Week 1 has the year's first Thursday.</summary>
    Week,

    /// <summary>The day of the week, from 1 for Monday to 7 for Sunday. Only <c>Extract</c> takes it.</summary>
    DayOfWeek,

    /// <summary>The day of the year, from 1. Only <c>Extract</c> takes it.</summary>
    DayOfYear,
}

/// <summary>The date functions, for any of the three types. Those of instants work in UTC, whatever the connection's zone is.</summary>
internal static class Dates
{
    public static Expr<TResult> Extract<T, TResult>(Expr<T> date, DatePart part) =>
        Sql.Literal<TResult>(Functions.Extract(Checked<T>(part)).Of(InUtc<T>(date.UsualNode())));

    public static Expr<T> Add<T>(Expr<T> date, IExpr count, DatePart part)
    {
        var (unit, steps) = Unit<T>(part) switch
        {
            DatePart.Quarter => (DatePart.Month, new BinaryNode("*", count.UsualNode(), Sql.Value(3).Node)),
            DatePart.Week => (DatePart.Day, new BinaryNode("*", count.UsualNode(), Sql.Value(7).Node)),
            _ => (part, count.UsualNode()),
        };
        return Restore(date, Functions.Add(unit).Of(InUtc<T>(date.UsualNode()), steps));
    }

    public static Expr<T> Truncate<T>(Expr<T> date, DatePart part) =>
        Restore(date, Functions.Truncate(Unit<T>(part)).Of(InUtc<T>(date.UsualNode())));

    public static Expr<TResult> Between<TResult>(Function function, IExpr from, IExpr to) =>
        Sql.Literal<TResult>(function.Of(from.UsualNode(), to.UsualNode()));

    public static Expr<TResult> ToDate<T, TResult>(Expr<T> time) =>
        Sql.Literal<TResult>(Functions.ToDate.Of(InUtc<T>(time.UsualNode())));

    private static bool Is<T, TDate>()
        where TDate : struct => typeof(T) == typeof(TDate) || typeof(T) == typeof(TDate?);

    private static Node InUtc<T>(Node date) => Is<T, DateTimeOffset>() ? Functions.AtUtc.Of(date) : date;

    private static Expr<T> Restore<T>(Expr<T> date, Node result) =>
        date.Usual().With(Is<T, DateOnly>() ? Functions.ToDate.Of(result) : InUtc<T>(result));

    private static DatePart Unit<T>(DatePart part) => part is DatePart.DayOfWeek or DatePart.DayOfYear
        ? throw new InvalidQueryException($"Only Extract takes {part}. Use Day.")
        : Checked<T>(part);

    private static DatePart Checked<T>(DatePart part) =>
        Enum.IsDefined(part) && !(Is<T, DateOnly>() && part is DatePart.Hour or DatePart.Minute or DatePart.Second)
        ? part
        : throw new InvalidQueryException($"A {(Is<T, DateOnly>() ? "date" : "timestamp")} has no part '{part}'.");
}
