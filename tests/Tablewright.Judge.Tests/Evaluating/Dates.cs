using System.Globalization;

namespace Tablewright.Judge.Evaluating;

/// <summary>The functions of dates and times. Those of an instant work in UTC.</summary>
internal static class Dates
{
    public static object Function(string name, Type result, object[] arguments) => (name, arguments) switch
    {
        ("Extract", [DatePart part, var moment]) => Extract(part, TimeOf(moment)),
        ("DateTrunc", [DatePart part, var moment]) => As(result, Truncate(part, TimeOf(moment))),
        ("DateAdd", [DatePart part, int count, var moment]) => As(result, Add(part, count, TimeOf(moment))),
        ("DaysBetween", [var from, var to]) => (TimeOf(to) - TimeOf(from)).Days,
        ("SecondsBetween", [var from, var to]) => Seconds(TimeOf(from), TimeOf(to)),
        ("DateOf" or "Cast", [var moment]) => As(result, TimeOf(moment)),
        _ => throw new ArgumentException($"{name} is no function of dates.", nameof(name)),
    };

    private static DateTime TimeOf(object moment) => moment switch
    {
        DateOnly date => date.ToDateTime(TimeOnly.MinValue),
        DateTimeOffset instant => instant.UtcDateTime,
        _ => (DateTime)moment,
    };

    private static object As(Type type, DateTime time) => type.Name switch
    {
        nameof(DateOnly) => DateOnly.FromDateTime(time),
        nameof(DateTimeOffset) => new DateTimeOffset(time.Ticks, TimeSpan.Zero),
        _ => (object)time,
    };

    private static Inexact Seconds(DateTime from, DateTime to) => from.Microsecond != 0 || to.Microsecond != 0
        ? throw new UndecidedException("Seconds are exact only to a millisecond.")
        : new((to - from).TotalSeconds, $"{to.Ticks} - {from.Ticks}");

    private static int Weekday(DateTime time) => time.DayOfWeek == DayOfWeek.Sunday ? 7 : (int)time.DayOfWeek;

    private static int Extract(DatePart part, DateTime time) => part switch
    {
        DatePart.Year => time.Year,
        DatePart.Quarter => (time.Month + 2) / 3,
        DatePart.Month => time.Month,
        DatePart.Week => ISOWeek.GetWeekOfYear(time),
        DatePart.Day => time.Day,
        DatePart.DayOfWeek => Weekday(time),
        DatePart.DayOfYear => time.DayOfYear,
        DatePart.Hour => time.Hour,
        DatePart.Minute => time.Minute,
        _ => time.Second,
    };

    private static DateTime Truncate(DatePart part, DateTime time) => part switch
    {
        DatePart.Year => new(time.Year, 1, 1),
        DatePart.Quarter => new(time.Year, time.Month - ((time.Month - 1) % 3), 1),
        DatePart.Month => new(time.Year, time.Month, 1),
        DatePart.Week => time.Date.AddDays(1 - Weekday(time)),
        DatePart.Day => time.Date,
        DatePart.Hour => time.Date + new TimeSpan(time.Hour, 0, 0),
        DatePart.Minute => time.Date + new TimeSpan(time.Hour, time.Minute, 0),
        _ => time.Date + new TimeSpan(time.Hour, time.Minute, time.Second),
    };

    private static DateTime Add(DatePart part, int count, DateTime time) => part switch
    {
        DatePart.Year => time.AddYears(count),
        DatePart.Quarter => time.AddMonths(3 * count),
        DatePart.Month => time.AddMonths(count),
        DatePart.Week => time.AddDays(7 * count),
        DatePart.Day => time.AddDays(count),
        DatePart.Hour => time.AddHours(count),
        DatePart.Minute => time.AddMinutes(count),
        _ => time.AddSeconds(count),
    };
}
