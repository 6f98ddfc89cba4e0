using CsCheck;

namespace Tablewright.Engines;

public sealed class CopyTests : TestDatabase
{
    private static readonly Gen<DateTime> Moments = Gen.Frequency(
        (8, Gen.Long[0, DateTime.MaxValue.Ticks].Select(ticks => new DateTime(ticks))),
        (1, Gen.OneOf(DateTime.MinValue, DateTime.MaxValue, new DateTime(2000, 1, 1).AddTicks(-1))));

    private static readonly Gen<decimal> Decimals = Gen.Frequency(
        (4, Gen.Select(Gen.Int, Gen.Int, Gen.Int, Gen.Bool, Gen.Byte[0, 28], (a, b, c, sign, scale) => new decimal(a, b, c, sign, scale))),
        (4, Gen.Select(Gen.Int[0, 100_000], Gen.Bool, Gen.Byte[0, 28], (digits, sign, scale) => new decimal(digits, 0, 0, sign, scale))),
        (1, Gen.OneOf(0m, 0.00m, 10_000m, 1.0000m, decimal.MaxValue, decimal.MinValue)));

    private static readonly Gen<CommonInsert> Rows =
        from numbers in Gen.Select(Gen.Bool, Gen.Short, Gen.Long, Decimals, Gen.Float, Gen.Double)
        from others in Gen.Select(RoundTrip.Texts, Gen.Enum<Mood>(), Gen.Byte.Array[0, 9], Gen.Guid, Moments)
        select new CommonInsert
        {
            Id = 0,
            Flag = numbers.Item1,
            Small = numbers.Item2,
            Big = numbers.Item3,
            Exact = numbers.Item4,
            Single = numbers.Item5,
            Twin = numbers.Item6,
            Words = others.Item1,
            Bounded = others.Item1,
            Loose = others.Item1,
            Mood = others.Item2,
            Bytes = others.Item3,
            Key = others.Item4,
            Plain = $"[{numbers.Item3},  \"é\"]",
            BinaryJson = $"[{numbers.Item3},  \"é\"]",
            Day = DateOnly.FromDateTime(others.Item5),
            Moment = others.Item5,
            Instant = new DateTimeOffset(others.Item5, TimeSpan.Zero),
        };

    [Fact]
    public async Task Our_own_encoding_stores_what_an_insert_stores()
    {
        CommonInsert[] special = [new() { Id = 0 }, new() { Id = 0, Words = new('é', 200_000), Twin = double.NaN }];
        var rows = Rows.Take(2500).Concat(special).Select((row, index) => row with { Id = index }).ToList();
        var stored = Statement<string>($"SELECT common::text FROM common ORDER BY id");
        await InsertInto(Common).Values(rows).ExecuteAsync(Db);
        var expected = await stored.ToListAsync(Db);
        await DeleteFrom(Common).AllRows().ExecuteAsync(Db);

        Assert.Equal(rows.Count, await Db.BulkInsertAsync(Common, rows));
        Assert.Equal(expected, await stored.ToListAsync(Db));
    }

    [Fact]
    public async Task A_load_is_one_COPY_whoever_encodes_it()
    {
        await Statement($"""
            CREATE TABLE seen (statement text);
            CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO seen VALUES (current_query()); RETURN NULL; END';
            CREATE TRIGGER note AFTER INSERT ON common EXECUTE FUNCTION note();
            CREATE TRIGGER note AFTER INSERT ON sample EXECUTE FUNCTION note()
            """).ExecuteAsync(Db);

        await Db.BulkInsertAsync(Common, Enumerable.Range(0, 2500).Select(id => new CommonInsert { Id = id }));
        await Db.BulkInsertAsync(Sample, Enumerable.Range(0, 2500).Select(id => new SampleInsert { Id = id }));

        Assert.Equal(["COPY", "COPY"], await Statement<string>($"SELECT left(statement, 4) FROM seen").ToListAsync(Db));
    }

    [Fact]
    public async Task A_load_that_fails_late_leaves_nothing_and_frees_its_connection()
    {
        static IEnumerable<CommonInsert> EndingIn(CommonInsert last) =>
            Enumerable.Range(1, 5000).Select(id => new CommonInsert { Id = id }).Append(last);

        await Assert.ThrowsAsync<UniqueViolationException>(() => Db.BulkInsertAsync(Common, EndingIn(new() { Id = 1 })));
        await Assert.ThrowsAnyAsync<ArgumentException>(() => Db.BulkInsertAsync(Common, EndingIn(new() { Id = 0, Words = "\ud800" })));

        Assert.Equal(0, await SelectFrom(Common).CountAsync(Db));
    }
}
