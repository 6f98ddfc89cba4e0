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
}

/// <summary>The date functions, for any of the three types. Those of instants work in UTC, whatever the connection's zone is.</summary>
internal static class Dates
{
    public static Expr<TResult> Extract<T, TResult>(Expr<T> date, DatePart part) =>
        Sql.Literal<TResult>(Functions.Extract(Checked<T>(part)).Of(InUtc<T>(date.Node)));

    public static Expr<T> Add<T>(Expr<T> date, Expr<int> count, DatePart part) =>
        Restore(date, Functions.Add(Checked<T>(part)).Of(InUtc<T>(date.Node), count.Node));

    public static Expr<T> Truncate<T>(Expr<T> date, DatePart part) =>
        Restore(date, Functions.Truncate(Checked<T>(part)).Of(InUtc<T>(date.Node)));

    public static Expr<TResult> ToDate<T, TResult>(Expr<T> time) => Sql.Literal<TResult>(Functions.ToDate.Of(InUtc<T>(time.Node)));

    private static bool Is<T, TDate>()
        where TDate : struct => typeof(T) == typeof(TDate) || typeof(T) == typeof(TDate?);

    private static Node InUtc<T>(Node date) => Is<T, DateTimeOffset>() ? Functions.AtUtc.Of(date) : date;

    private static Expr<T> Restore<T>(Expr<T> date, Node result) =>
        date.With(Is<T, DateOnly>() ? Functions.ToDate.Of(result) : InUtc<T>(result));

    private static DatePart Checked<T>(DatePart part) =>
        part >= DatePart.Year && part <= (Is<T, DateOnly>() ? DatePart.Day : DatePart.Second)
        ? part
        : throw new InvalidQueryException($"A {(Is<T, DateOnly>() ? "date" : "timestamp")} has no part '{part}'.");
}
