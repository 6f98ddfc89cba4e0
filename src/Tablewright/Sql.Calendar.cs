using System.Numerics;
using System.Runtime.CompilerServices;
using Tablewright.Tree;

namespace Tablewright;

// The parts of dates and times, and arithmetic on them: each for every such type, nullable or not.
public static partial class Sql
{
    /// <summary>One part of it as a number.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<int> Extract(DatePart part, Expr<DateOnly> date) => Dates.Extract<DateOnly, int>(date, part);

    /// <summary>The start of its year, month or other part.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateOnly> DateTrunc(DatePart part, Expr<DateOnly> date) => Dates.Truncate(date, part);

    /// <summary>So many parts later, or earlier if negative. A day that the month lacks becomes its last.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateOnly> DateAdd(DatePart part, Expr<int> count, Expr<DateOnly> date) => Dates.Add(date, count, part);

    /// <summary>The same, for a count of another integer type.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<DateOnly> DateAdd<TCount>(DatePart part, Expr<TCount> count, Expr<DateOnly> date)
        where TCount : struct, IBinaryInteger<TCount> => Dates.Add(date, count, part);

    /// <summary>The number of days from the one to the other.</summary>
    [OverloadResolutionPriority(0)]
    public static Expr<int> DaysBetween(Expr<DateOnly> from, Expr<DateOnly> to) =>
        Dates.Between<int>(Functions.DaysBetween, from, to);

    /// <summary>The number of days from the one to the other.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<int?> DaysBetween(Expr<DateOnly> from, Expr<DateOnly?> to) =>
        Dates.Between<int?>(Functions.DaysBetween, from, to);

    /// <summary>One part of it as a number.</summary>
    public static Expr<int?> Extract(DatePart part, Expr<DateOnly?> date) => Dates.Extract<DateOnly?, int?>(date, part);

    /// <summary>The start of its year, month or other part.</summary>
    public static Expr<DateOnly?> DateTrunc(DatePart part, Expr<DateOnly?> date) => Dates.Truncate(date, part);

    /// <summary>So many parts later, or earlier if negative. A day that the month lacks becomes its last.</summary>
    public static Expr<DateOnly?> DateAdd(DatePart part, Expr<int> count, Expr<DateOnly?> date) => Dates.Add(date, count, part);

    /// <summary>The same, for a count of another integer type.</summary>
    [OverloadResolutionPriority(-2)]
    public static Expr<DateOnly?> DateAdd<TCount>(DatePart part, Expr<TCount> count, Expr<DateOnly?> date)
        where TCount : struct, IBinaryInteger<TCount> => Dates.Add(date, count, part);

    /// <summary>The number of days from the one to the other.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<int?> DaysBetween(Expr<DateOnly?> from, Expr<DateOnly> to) =>
        Dates.Between<int?>(Functions.DaysBetween, from, to);

    /// <summary>The number of days from the one to the other.</summary>
    [OverloadResolutionPriority(-2)]
    public static Expr<int?> DaysBetween(Expr<DateOnly?> from, Expr<DateOnly?> to) =>
        Dates.Between<int?>(Functions.DaysBetween, from, to);

    /// <summary>One part of it as a number.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<int> Extract(DatePart part, Expr<DateTime> date) => Dates.Extract<DateTime, int>(date, part);

    /// <summary>The start of its year, month or other part.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateTime> DateTrunc(DatePart part, Expr<DateTime> date) => Dates.Truncate(date, part);

    /// <summary>So many parts later, or earlier if negative. A day that the month lacks becomes its last.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateTime> DateAdd(DatePart part, Expr<int> count, Expr<DateTime> date) => Dates.Add(date, count, part);

    /// <summary>The same, for a count of another integer type.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<DateTime> DateAdd<TCount>(DatePart part, Expr<TCount> count, Expr<DateTime> date)
        where TCount : struct, IBinaryInteger<TCount> => Dates.Add(date, count, part);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(0)]
    public static Expr<double> SecondsBetween(Expr<DateTime> from, Expr<DateTime> to) =>
        Dates.Between<double>(Functions.SecondsBetween, from, to);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<double?> SecondsBetween(Expr<DateTime> from, Expr<DateTime?> to) =>
        Dates.Between<double?>(Functions.SecondsBetween, from, to);

    /// <summary>Its date.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateOnly> DateOf(Expr<DateTime> time) => Dates.ToDate<DateTime, DateOnly>(time);

    /// <summary>One part of it as a number.</summary>
    public static Expr<int?> Extract(DatePart part, Expr<DateTime?> date) => Dates.Extract<DateTime?, int?>(date, part);

    /// <summary>The start of its year, month or other part.</summary>
    public static Expr<DateTime?> DateTrunc(DatePart part, Expr<DateTime?> date) => Dates.Truncate(date, part);

    /// <summary>So many parts later, or earlier if negative. A day that the month lacks becomes its last.</summary>
    public static Expr<DateTime?> DateAdd(DatePart part, Expr<int> count, Expr<DateTime?> date) => Dates.Add(date, count, part);

    /// <summary>The same, for a count of another integer type.</summary>
    [OverloadResolutionPriority(-2)]
    public static Expr<DateTime?> DateAdd<TCount>(DatePart part, Expr<TCount> count, Expr<DateTime?> date)
        where TCount : struct, IBinaryInteger<TCount> => Dates.Add(date, count, part);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<double?> SecondsBetween(Expr<DateTime?> from, Expr<DateTime> to) =>
        Dates.Between<double?>(Functions.SecondsBetween, from, to);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(-2)]
    public static Expr<double?> SecondsBetween(Expr<DateTime?> from, Expr<DateTime?> to) =>
        Dates.Between<double?>(Functions.SecondsBetween, from, to);

    /// <summary>Its date.</summary>
    public static Expr<DateOnly?> DateOf(Expr<DateTime?> time) => Dates.ToDate<DateTime?, DateOnly?>(time);

    /// <summary>One part of it as a number. It works in UTC.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<int> Extract(DatePart part, Expr<DateTimeOffset> date) => Dates.Extract<DateTimeOffset, int>(date, part);

    /// <summary>The start of its year, month or other part. It works in UTC.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateTimeOffset> DateTrunc(DatePart part, Expr<DateTimeOffset> date) => Dates.Truncate(date, part);

    /// <summary>So many parts later, or earlier if negative. A day that the month lacks becomes its last. It works in UTC.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateTimeOffset> DateAdd(DatePart part, Expr<int> count, Expr<DateTimeOffset> date) => Dates.Add(date, count, part);

    /// <summary>The same, for a count of another integer type.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<DateTimeOffset> DateAdd<TCount>(DatePart part, Expr<TCount> count, Expr<DateTimeOffset> date)
        where TCount : struct, IBinaryInteger<TCount> => Dates.Add(date, count, part);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(0)]
    public static Expr<double> SecondsBetween(Expr<DateTimeOffset> from, Expr<DateTimeOffset> to) =>
        Dates.Between<double>(Functions.SecondsBetween, from, to);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<double?> SecondsBetween(Expr<DateTimeOffset> from, Expr<DateTimeOffset?> to) =>
        Dates.Between<double?>(Functions.SecondsBetween, from, to);

    /// <summary>Its date. It works in UTC.</summary>
    [OverloadResolutionPriority(1)]
    public static Expr<DateOnly> DateOf(Expr<DateTimeOffset> time) => Dates.ToDate<DateTimeOffset, DateOnly>(time);

    /// <summary>One part of it as a number. It works in UTC.</summary>
    public static Expr<int?> Extract(DatePart part, Expr<DateTimeOffset?> date) => Dates.Extract<DateTimeOffset?, int?>(date, part);

    /// <summary>The start of its year, month or other part. It works in UTC.</summary>
    public static Expr<DateTimeOffset?> DateTrunc(DatePart part, Expr<DateTimeOffset?> date) => Dates.Truncate(date, part);

    /// <summary>So many parts later, or earlier if negative. A day that the month lacks becomes its last. It works in UTC.</summary>
    public static Expr<DateTimeOffset?> DateAdd(DatePart part, Expr<int> count, Expr<DateTimeOffset?> date) => Dates.Add(date, count, part);

    /// <summary>The same, for a count of another integer type.</summary>
    [OverloadResolutionPriority(-2)]
    public static Expr<DateTimeOffset?> DateAdd<TCount>(DatePart part, Expr<TCount> count, Expr<DateTimeOffset?> date)
        where TCount : struct, IBinaryInteger<TCount> => Dates.Add(date, count, part);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(-1)]
    public static Expr<double?> SecondsBetween(Expr<DateTimeOffset?> from, Expr<DateTimeOffset> to) =>
        Dates.Between<double?>(Functions.SecondsBetween, from, to);

    /// <summary>The number of seconds from the one to the other.</summary>
    [OverloadResolutionPriority(-2)]
    public static Expr<double?> SecondsBetween(Expr<DateTimeOffset?> from, Expr<DateTimeOffset?> to) =>
        Dates.Between<double?>(Functions.SecondsBetween, from, to);

    /// <summary>Its date. It works in UTC.</summary>
    public static Expr<DateOnly?> DateOf(Expr<DateTimeOffset?> time) => Dates.ToDate<DateTimeOffset?, DateOnly?>(time);
}
