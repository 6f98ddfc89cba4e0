using CsCheck;
using static Tablewright.Engines.RoundTrip;

namespace Tablewright.Engines;

public sealed class ValueTests : TestDatabase
{
    private static readonly SampleInsert Row = new() { Id = 0 };
    private static readonly Gen<DateTime> Moments = Gen.Long[TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay]
        .Select(ticks => new DateTime(ticks, DateTimeKind.Utc));

    [Theory]
    [MemberData(nameof(Places), MemberType = typeof(RoundTrip))]
    public Task Every_type_round_trips(string zone, string culture) => InAsync(zone, culture, async () =>
    {
        var trip = new RoundTrip(Db);
        var decimals =
            Gen.Select(Gen.Long[-999_999_999_999_999, 999_999_999_999_999], Gen.OneOf(1m, 0.01m, 1e-4m, 1e-13m), (n, unit) => n * unit);
        var instants =
            Gen.Select(Moments, Gen.Int[-840, 840], (time, offset) => new DateTimeOffset(time.Ticks, TimeSpan.FromMinutes(offset)));
        await trip.ValuesAsync(Sample.Flag, x => Row with { Flag = x }, Gen.Bool);
        await trip.ValuesAsync(Sample.Small, x => Row with { Small = x }, Gen.Short, short.MinValue, short.MaxValue);
        await trip.ValuesAsync(Sample.Medium, x => Row with { Medium = x }, Gen.Int, int.MinValue, int.MaxValue);
        await trip.ValuesAsync(Sample.Big, x => Row with { Big = x }, Gen.Long, long.MinValue, long.MaxValue);
        await trip.ValuesAsync(Sample.Exact, x => Row with { Exact = x }, decimals, long.MaxValue, 0.1m, 1e-28m, 1e28m);
        await trip.ValuesAsync(Sample.Twin, x => Row with { Twin = x }, Gen.Double.Where(
            double.IsFinite), double.NegativeInfinity, double.MaxValue, 0.1 + 0.2);
        await trip.ObjectsAsync(Sample.Words, x => Row with { Words = x }, Texts, new string('x', 100_000), "a\0b");
        await trip.ObjectsAsync(Sample.Bytes, x => Row with { Bytes = x }, Gen.Byte.Array[0, 40], [], [0]);
        await trip.ValuesAsync(Sample.Key, x => Row with { Key = x }, Gen.Guid, Guid.Empty, Guid.AllBitsSet);
        await trip.ValuesAsync(Sample.BinaryKey, x => Row with { BinaryKey = x }, Gen.Guid);
        await trip.ValuesAsync(
            Sample.Day, x => Row with { Day = x }, Moments.Select(DateOnly.FromDateTime), DateOnly.MinValue, DateOnly.MaxValue);
        await trip.ValuesAsync(
            Sample.Clock, x => Row with { Clock = x }, Moments.Select(TimeOnly.FromDateTime), TimeOnly.MinValue, TimeOnly.MaxValue);
        await trip.ValuesAsync(Sample.Moment, x => Row with { Moment = x }, Moments, DateTime.MinValue, DateTime.MaxValue);
        await trip.ValuesAsync(Sample.Instant, x => Row with { Instant = x }, instants, DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        await trip.CheckAsync(Sample.Anything, x => Row with { Anything = x }, [null, 1L, 1.5, "1", new byte[] { 1 }], canCompare: false);
    });

    [Fact]
    public Task Times_sort_by_their_instant() => InAsync("Asia/Kathmandu", "de-DE", async () =>
    {
        var noon = new DateTime(2024, 5, 6, 12, 0, 0, DateTimeKind.Utc);
        DateTime[] times = [noon.AddHours(-1).ToLocalTime(), noon, noon.AddTicks(1), noon.AddSeconds(0.5), noon.AddSeconds(1)];
        await Db.BulkInsertAsync(Sample, times.Reverse().Select((time, index) => new SampleInsert { Id = index, Moment = time }));

        var sorted = await Select(Sample.Moment).From(Sample).OrderBy(Sample.Moment).ToListAsync(Db);

        Assert.Equal(times.Select(time => (DateTime?)time.ToUniversalTime()), sorted);
        Assert.All(sorted, time => Assert.Equal(DateTimeKind.Utc, time!.Value.Kind));
    });

    [Fact]
    public async Task Decimals_compare_as_numbers_and_sum_without_noise()
    {
        await Db.BulkInsertAsync(Sample, [new() { Id = 1, Exact = 9.1m }, new SampleInsert { Id = 2, Exact = 10.2m }]);

        Assert.Equal([2], await Select(Sample.Id).From(Sample).Where(Sample.Exact > 9.5m).ToListAsync(Db));
        Assert.Equal(19.3m, await Select(Sum(Sample.Exact)).From(Sample).Having(Sum(Sample.Exact) > 2m).SingleAsync(Db));
    }

    [Theory]
    [InlineData("'2024-05-06 12:30:00'")]
    [InlineData("'2024-05-06 12:30'")]
    [InlineData("'2024-05-06T12:30:00.000Z'")]
    [InlineData("'2024-05-06T14:30:00+02:00'")]
    [InlineData("'2024-05-06 12:30:00.000000001+00:00'")]
    [InlineData("'2024-05-06 12:30:00 UTC'")]
    [InlineData("unixepoch('2024-05-06 12:30')")]
    [InlineData("unixepoch('2024-05-06 12:30') * 1000")]
    [InlineData("julianday('2024-05-06 12:30')")]
    public async Task Times_are_read_in_the_forms_of_other_tools(string stored) =>
        Assert.Equal(new DateTime(2024, 5, 6, 12, 30, 0), (await StoreAsync("moment", stored)).Moment);

    [Theory]
    [InlineData("'00112233-4455-6677-8899-AABBCCDDEEFF'")]
    [InlineData("'00112233445566778899aabbccddeeff'")]
    [InlineData("x'00112233445566778899aabbccddeeff'")]
    public async Task Uuids_are_read_in_the_forms_of_other_tools(string stored) =>
        Assert.Equal(new Guid("00112233-4455-6677-8899-aabbccddeeff"), (await StoreAsync("key", stored)).Key);

    [Theory]
    [InlineData("big", "'twelve'", "text that is not an integer")]
    [InlineData("big", "1.5", "a real number that is not an integer")]
    [InlineData("medium", "3000000000", "Declare the column INTEGER")]
    [InlineData("flag", "2", "not true or false")]
    [InlineData("twin", "''", "not a number")]
    [InlineData("exact", "1e-40", "decimal can hold")]
    [InlineData("exact", "1e40", "Decimal")]
    [InlineData("words", "x'00'", "a blob that is not text")]
    [InlineData("key", "'nope'", "not a UUID")]
    [InlineData("day", "'2024-05-06 12:30'", "a date without a time")]
    [InlineData("moment", "'06.05.2024'", "not a date and time")]
    public async Task A_value_that_does_not_fit_names_its_column(string column, string stored, string cause)
    {
        var error = await Assert.ThrowsAsync<ValueException>(() => StoreAsync(column, stored));

        Assert.Contains($"'sample.{column}'", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task What_SQLite_would_change_silently_is_refused()
    {
        await Assert.ThrowsAsync<ValueException>(() => Db.InsertAsync(Sample, Row with { Twin = double.NaN }));
        await Assert.ThrowsAsync<ValueException>(() => Db.InsertAsync(Sample, Row with { Exact = 1m / 3 }));
        await Assert.ThrowsAsync<ValueException>(() => Db.InsertAsync(Sample, Row with { Anything = ulong.MaxValue }));
    }

    [Fact]
    public async Task Each_database_in_memory_is_one_of_its_own_and_lasts_between_statements()
    {
        using SqliteDatabase first = new("Data Source=:memory:"), second = new("Data Source=:memory:");
        await Schema.CreateAsync(first);
        await Schema.CreateAsync(second);
        await first.InsertAsync(Sample, Row);

        Assert.NotNull(await first.FindAsync(Sample, 0));
        Assert.Null(await second.FindAsync(Sample, 0));
    }

    [AllowUnsafeSql]
    private async Task<SampleRecord> StoreAsync(string column, string stored)
    {
        await Statement($"INSERT INTO sample (id, {UnsafeRaw(column)}) VALUES (1, {UnsafeRaw(stored)})").ExecuteAsync(Db);
        return await SelectFrom(Sample).SingleAsync(Db);
    }
}
