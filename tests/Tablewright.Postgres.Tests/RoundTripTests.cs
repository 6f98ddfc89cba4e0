using System.Collections;
using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;
using NpgsqlTypes;
using static Tablewright.Engines.RoundTrip;

namespace Tablewright.Engines;

public sealed class RoundTripTests : TestDatabase
{
    private static readonly SampleInsert Row = new() { Id = 0 };
    private static readonly Gen<long> Ticks =
        Gen.Long[TimeSpan.TicksPerDay / 10, (DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay) / 10].Select(n => n * 10);
    private static readonly Gen<DateTime> Moments = Ticks.Select(ticks => new DateTime(ticks));
    private static readonly Gen<DateOnly> Days = Moments.Select(DateOnly.FromDateTime);
    private static readonly Gen<TimeOnly> Clocks = Moments.Select(TimeOnly.FromDateTime);
    private static readonly Gen<TimeSpan> Durations = Gen.Long.Select(ticks => new TimeSpan(ticks / 10 * 10));
    private static readonly Gen<DateTimeOffset> Instants =
        Gen.Select(Ticks, Gen.Int[-840, 840], (ticks, offset) => new DateTimeOffset(ticks, TimeSpan.FromMinutes(offset)));
    private static readonly Gen<decimal> Decimals =
        Gen.Select(Gen.Int, Gen.Int, Gen.Int, Gen.Bool, Gen.Byte[0, 28], (a, b, c, sign, scale) => new decimal(a, b, c, sign, scale));
    private static readonly Gen<Mood> Moods = Gen.Enum<Mood>();
    private static readonly Gen<Place> Towns = Gen.Select(Texts, Gen.Int[1, 99999], (city, zip) => new Place { City = city, Zip = zip });

    [Theory]
    [MemberData(nameof(Places), MemberType = typeof(RoundTrip))]
    public Task Numbers(string zone, string culture) => InAsync(zone, culture, async () =>
    {
        var trip = new RoundTrip(InZone(zone));
        await trip.ValuesAsync(Sample.Flag, x => Row with { Flag = x }, Gen.Bool);
        await trip.ValuesAsync(Sample.Small, x => Row with { Small = x }, Gen.Short, short.MinValue, short.MaxValue);
        await trip.ValuesAsync(Sample.Medium, x => Row with { Medium = x }, Gen.Int, int.MinValue, int.MaxValue);
        await trip.ValuesAsync(Sample.Big, x => Row with { Big = x }, Gen.Long, long.MinValue, long.MaxValue);
        await trip.ValuesAsync(Sample.Object, x => Row with { Object = x }, Gen.UInt, uint.MaxValue);
        await trip.ValuesAsync(Sample.Exact, x => Row with { Exact = x }, Decimals, decimal.MinValue, decimal.MaxValue, 1e-28m, 0m);
        await trip.ValuesAsync(Sample.Price, x => Row with { Price = x }, Gen.Long.Select(cents => cents / 100m), long.MinValue / 100m);
        await trip.ValuesAsync(Sample.Single, x => Row with { Single = x }, Gen.Float, float.NaN, float.NegativeInfinity, float.Epsilon);
        await trip.ValuesAsync(Sample.Twin, x => Row with { Twin = x }, Gen.Double, double.NaN, double.PositiveInfinity, double.MaxValue);
        await trip.ValuesAsync(Sample.Count, x => Row with { Count = x }, Gen.Int.Positive);
        await trip.ObjectsAsync(Sample.Huge, x => Row with { Huge = x }, Gen.Int[1, 200].Select(digits => new string('7', digits)), "NaN");
    });

    [Theory]
    [MemberData(nameof(Places), MemberType = typeof(RoundTrip))]
    public Task Text_and_bytes(string zone, string culture) => InAsync(zone, culture, async () =>
    {
        var trip = new RoundTrip(InZone(zone));
        await trip.ObjectsAsync(Sample.Words, x => Row with { Words = x }, Texts, new string('x', 100_000));
        await trip.ObjectsAsync(Sample.Bounded, x => Row with { Bounded = x }, Texts);
        await trip.ObjectsAsync(Sample.Label, x => Row with { Label = x }, Texts);
        await trip.ObjectsAsync(Sample.Loose, x => Row with { Loose = x }, Texts);
        await trip.ObjectsAsync(Sample.Padded, x => Row with { Padded = x }, Gen.OneOf("abc", "é'\\"));
        await trip.ObjectsAsync(Sample.Query, x => Row with { Query = x }, Gen.OneOf("'a' & 'b'", "!'c'"));
        await trip.ObjectsAsync(Sample.Bytes, x => Row with { Bytes = x }, Gen.Byte.Array[0, 40]);
        await trip.ObjectsAsync(Sample.Bits, x => Row with { Bits = x }, Gen.Bool.Array[5].Select(bits => new BitArray(bits)));
        await trip.ObjectsAsync(Sample.Varbits, x => Row with { Varbits = x }, Gen.Bool.Array[0, 70].Select(bits => new BitArray(bits)));
        await trip.ValuesAsync(Sample.Key, x => Row with { Key = x }, Gen.Guid, Guid.Empty, Guid.AllBitsSet);
        await trip.ObjectsAsync(Sample.BinaryJson, x => Row with { BinaryJson = x }, Gen.OneOf("null", "\"a\"", """{"a": [1.50, true]}"""));
        await trip.CheckAsync(Sample.Plain, x => Row with { Plain = x }, [null, "null", """{ "b":1, "a":2 }"""], canCompare: false);
        await trip.CheckAsync(Sample.Markup, x => Row with { Markup = x }, [null, "<a b=\"é\">&amp;</a>"], canCompare: false);
        var lexemes = await Select(Fragment<NpgsqlTsVector>($"to_tsvector('simple', 'b a')")).SingleAsync(Db);
        await trip.CheckAsync(Sample.Lexemes, x => Row with { Lexemes = x }, [null, lexemes], canCompare: true, x => x?.ToString());
    });

    [Theory]
    [MemberData(nameof(Places), MemberType = typeof(RoundTrip))]
    public Task Network_and_driver_types(string zone, string culture) => InAsync(zone, culture, async () =>
    {
        var trip = new RoundTrip(InZone(zone));
        var addresses = Gen.OneOf(4, 16).SelectMany(length => Gen.Byte.Array[length]).Select(bytes => new IPAddress(bytes));
        await trip.ValuesAsync(
            Sample.Host, x => Row with { Host = x }, Gen.Select(addresses, Gen.Byte[0, 32], (ip, mask) => new NpgsqlInet(ip, mask)));
        await trip.ValuesAsync(Sample.Network, x => Row with { Network = x }, Gen.OneOf("10.0.0.0/8", "::/0").Select(IPNetwork.Parse));
        await trip.ObjectsAsync(Sample.Mac, x => Row with { Mac = x }, Gen.Byte.Array[6].Select(bytes => new PhysicalAddress(bytes)));
        await trip.ObjectsAsync(Sample.Mac8, x => Row with { Mac8 = x }, Gen.Byte.Array[8].Select(bytes => new PhysicalAddress(bytes)));
        await trip.CheckAsync(Sample.Spot, x => Row with { Spot = x }, [null, new NpgsqlPoint(1.5, -2)], canCompare: false);
        await trip.ValuesAsync(Sample.Months, x => Row with { Months = x }, Gen.Short.Select(n => new NpgsqlInterval(n, 1, 2)));
        await trip.ObjectsAsync(Sample.Gaps, x => Row with { Gaps = x }, Gen.OneOf<int?>(null, 1, 2).Array[0, 4]);
        await trip.CheckAsync(Sample.Pairs, x => Row with { Pairs = x }, [null, new() { ["a"] = null, ["b"] = "c" }], canCompare: true);
    });

    [Theory]
    [MemberData(nameof(Places), MemberType = typeof(RoundTrip))]
    public Task Times_and_ranges(string zone, string culture) => InAsync(zone, culture, async () =>
    {
        var trip = new RoundTrip(InZone(zone));
        await trip.ValuesAsync(Sample.Day, x => Row with { Day = x }, Days, DateOnly.MinValue, DateOnly.MaxValue);
        await trip.ValuesAsync(Sample.Clock, x => Row with { Clock = x }, Clocks, TimeOnly.MinValue, TimeOnly.MaxValue);
        await trip.ValuesAsync(Sample.Moment, x => Row with { Moment = x }, Moments, DateTime.MinValue, DateTime.MaxValue, new(
            2024, 3, 10, 2, 30, 0, DateTimeKind.Local), DateTime.UnixEpoch);
        await trip.ValuesAsync(Sample.Instant, x => Row with { Instant = x }, Instants, DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        await trip.ValuesAsync(Sample.Duration, x => Row with { Duration = x }, Durations, TimeSpan.Zero);
        await trip.CheckAsync(
            Sample.ZonedClock, x => Row with { ZonedClock = x }, [null, .. Instants.Take(25)], true, x => (x?.TimeOfDay, x?.Offset));
        await trip.ValuesAsync(Sample.Ints, x => Row with { Ints = x }, Ranges(Gen.Int));
        await trip.ValuesAsync(Sample.Longs, x => Row with { Longs = x }, Ranges(Gen.Long));
        await trip.ValuesAsync(Sample.Decimals, x => Row with { Decimals = x }, Ranges(Decimals));
        await trip.ValuesAsync(Sample.Days, x => Row with { Days = x }, Ranges(Days));
        await trip.ValuesAsync(Sample.Moments, x => Row with { Moments = x }, Ranges(Moments));
        await trip.ValuesAsync(Sample.Instants, x => Row with { Instants = x }, Ranges(Instants));
        await trip.ObjectsAsync(
            Sample.ManyInts, x => Row with { ManyInts = x }, Ranges(Gen.Int).Where(range => !range.IsEmpty).Array[0, 1]);
        await trip.ObjectsAsync(
            Sample.ManyInstants, x => Row with { ManyInstants = x }, Ranges(Instants).Where(range => !range.IsEmpty).Array[0, 1]);
    });

    [Theory]
    [MemberData(nameof(Places), MemberType = typeof(RoundTrip))]
    public Task Arrays_enums_and_composites(string zone, string culture) => InAsync(zone, culture, async () =>
    {
        var trip = new RoundTrip(InZone(zone));
        await trip.ObjectsAsync(Sample.Numbers, x => Row with { Numbers = x }, Gen.Int.Array[0, 5]);
        await trip.ObjectsAsync(Sample.Texts, x => Row with { Texts = x }, Texts.Array[0, 5]);
        await trip.ObjectsAsync(Sample.InstantList, x => Row with { InstantList = x }, Instants.Array[0, 5]);
        await trip.ValuesAsync(Sample.Mood, x => Row with { Mood = x }, Moods);
        await trip.ObjectsAsync(Sample.Moods, x => Row with { Moods = x }, Moods.Array[0, 5]);
        await trip.ObjectsAsync(Sample.Counts, x => Row with { Counts = x }, Gen.Int.Positive.Array[0, 5]);
        await trip.ObjectsAsync(Sample.Places, x => Row with { Places = x }, Towns.Array[0, 3], [[new Place { City = null, Zip = null }]]);

        var owner = await Db.InsertAsync(Account, new() { Id = new(1), Name = "Ann", Settings = new("a\"b", 2) });
        await trip.CheckAsync(Sample.Owner, x => Row with { Owner = x }, [null, owner], canCompare: true);

        var parcels =
            Gen.Select(Texts.Array[2], Instants, Durations, Decimals, Gen.Double, Moods.Array[1, 3], Ranges(Gen.Int), Towns.Array[1, 3])
            .Select((texts, sent, took, weight, ratio, moods, span, towns) => new Parcel
            {
                Label = texts[0],
                Sent = sent.ToUniversalTime(),
                Due = DateOnly.FromDateTime(sent.Date),
                Took = took,
                At = TimeOnly.FromDateTime(sent.DateTime),
                Weight = weight,
                Ratio = ratio,
                Seal = [0, 92, 255],
                Mood = moods[0],
                Moods = moods,
                Notes = texts,
                Span = span,
                Ok = null,
                Destination = towns[0],
                Stops = towns[1..],
            });
        var options = new JsonSerializerOptions { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };
        await trip.CheckAsync(
            Sample.Parcel, x => Row with { Parcel = x }, [null, .. parcels.Take(25)], true, x => JsonSerializer.Serialize(x, options));
    });

    // In the form that PostgreSQL brings the ranges of discrete types to.
    private static Gen<NpgsqlRange<T>> Ranges<T>(Gen<T> bounds) =>
        Gen.Select(bounds.ArrayUnique[2], Gen.Int[0, 4], (pair, form) => form switch
    {
        0 => NpgsqlRange<T>.Empty,
        1 => new(default!, false, true, pair[0], false, false),
        2 => new(pair[0], true, false, default!, false, true),
        _ => new NpgsqlRange<T>(pair.Min()!, true, pair.Max()!, false),
    });
}
