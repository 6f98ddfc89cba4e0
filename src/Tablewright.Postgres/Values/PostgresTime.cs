using NpgsqlTypes;

namespace Tablewright.Postgres.Values;

/// <summary>
/// Fits .NET's times to PostgreSQL's. Ticks below a microsecond are cut off, always towards the past, and the least and greatest
/// values of each type stand for the infinities.
/// </summary>
internal static class PostgresTime
{
    private const long Microsecond = TimeSpan.TicksPerMicrosecond;

    public static DateTime ToTimestamp(DateTime value) => Cut(value, DateTimeKind.Unspecified);

    public static DateTime ToTimestampTz(DateTimeOffset value) => Cut(value.UtcDateTime, DateTimeKind.Utc);

    public static DateTimeOffset FromTimestampTz(DateTime value) => new(value.Ticks, TimeSpan.Zero);

    public static TimeSpan ToTime(TimeOnly value) =>
        value == TimeOnly.MaxValue ? TimeSpan.FromDays(1) : new(value.Ticks / Microsecond * Microsecond);

    public static TimeOnly FromTime(TimeSpan value) => value.Days == 1 ? TimeOnly.MaxValue : new(value.Ticks);

    // All of it goes in the time part: a day of an interval is a calendar day, and would make a sum depend on the time zone.
    public static NpgsqlInterval ToInterval(TimeSpan value) => new(0, 0, value.Ticks / Microsecond);

    // Npgsql's own conversion overflows without a word.
    public static TimeSpan FromInterval(NpgsqlInterval value)
    {
        var ticks = ((Int128)value.Days * TimeSpan.TicksPerDay) + ((Int128)value.Time * Microsecond);
        return value.Months == 0 && ticks >= long.MinValue && ticks <= long.MaxValue
            ? new((long)ticks)
            : throw new InvalidCastException(
                "A TimeSpan holds neither months nor more than 29,000 years. Give the column a DriverConverter<NpgsqlInterval>.");
    }

    private static DateTime Cut(DateTime value, DateTimeKind kind) =>
        new(value == DateTime.MaxValue ? value.Ticks : value.Ticks / Microsecond * Microsecond, kind);
}
