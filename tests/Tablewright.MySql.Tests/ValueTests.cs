using CsCheck;
using MySqlConnector;

namespace Tablewright.Engines;

public sealed class ValueTests : TestDatabase
{
    private static readonly Gen<DateTime> Moments = Gen.DateTime.Select(time => new DateTime(time.Ticks - (time.Ticks % 10)));

    public static TheoryData<string> DriverOptions =>
    [
        "", "GuidFormat=Binary16;TreatTinyAsBoolean=false;DateTimeKind=Utc", "AllowZeroDateTime=true;GuidFormat=LittleEndianBinary16",
    ];

    [Theory]
    [MemberData(nameof(RoundTrip.Places), MemberType = typeof(RoundTrip))]
    public Task Every_type_round_trips(string zone, string culture) => RoundTrip.InAsync(zone, culture, async () =>
    {
        // A connection of the user's, whose settings are as far from the usual ones as they can be.
        var (options, mode) = culture == "de-DE"
            ? ("NoBackslashEscapes=true", "")
            : ("GuidFormat=Binary16;TreatTinyAsBoolean=false;DateTimeKind=Utc", "ANSI,EMPTY_STRING_IS_NULL,NO_BACKSLASH_ESCAPES");
        await using var connection = NewConnection(options);
        await connection.OpenAsync();
        await Dapper.SqlMapper.ExecuteAsync(connection, $"SET time_zone = '+05:45', sql_mode = '{mode}'");
        var trip = new RoundTrip(Join(connection, null));

        await trip.ValuesAsync(Sample.Flag, value => new() { Id = 0, Flag = value }, Gen.Bool);
        await trip.ValuesAsync(Sample.Counted, value => new() { Id = 0, Counted = value }, Gen.SByte, (sbyte)2);
        await trip.ValuesAsync(Sample.OneBit, value => new() { Id = 0, OneBit = value }, Gen.Bool);
        await trip.ValuesAsync(Sample.Bits, value => new() { Id = 0, Bits = value }, Gen.ULong, ulong.MaxValue);
        await trip.ValuesAsync(Sample.Tiny, value => new() { Id = 0, Tiny = value }, Gen.SByte, sbyte.MinValue);
        await trip.ValuesAsync(Sample.Utiny, value => new() { Id = 0, Utiny = value }, Gen.Byte, byte.MaxValue);
        await trip.ValuesAsync(Sample.Small, value => new() { Id = 0, Small = value }, Gen.Short, short.MinValue);
        await trip.ValuesAsync(Sample.Usmall, value => new() { Id = 0, Usmall = value }, Gen.UShort, ushort.MaxValue);
        await trip.ValuesAsync(Sample.Medium, value => new() { Id = 0, Medium = value }, Gen.Int, int.MinValue);
        await trip.ValuesAsync(Sample.Umedium, value => new() { Id = 0, Umedium = value }, Gen.UInt, uint.MaxValue);
        await trip.ValuesAsync(Sample.Big, value => new() { Id = 0, Big = value }, Gen.Long, long.MinValue, long.MaxValue);
        await trip.ValuesAsync(Sample.Ubig, value => new() { Id = 0, Ubig = value }, Gen.ULong, ulong.MaxValue);
        await trip.ValuesAsync(Sample.Exact, value => new() { Id = 0, Exact = value }, Gen.Int.Select(n => n / 10_000m));
        await trip.ValuesAsync(Sample.Wide, value => new() { Id = 0, Wide = value }, Gen.Decimal, decimal.MinValue, 1e-28m, 0m, 100m);
        await trip.ValuesAsync(
            Sample.Single, value => new() { Id = 0, Single = value }, Gen.Float.Where(float.IsFinite), 0.1f, 16_777_215f);
        await trip.ValuesAsync(
            Sample.Twin, value =>
                new() { Id = 0, Twin = value }, Gen.Double.Where(double.IsFinite), double.MaxValue, 0.1 + 0.2, double.Epsilon);
        await trip.ObjectsAsync(Sample.Words, value => new() { Id = 0, Words = value }, RoundTrip.Texts, "\0", "@p1 ?", "\\'; --");
        await trip.ObjectsAsync(Sample.Latin, value => new() { Id = 0, Latin = value }, Gen.Const("é€"), "x");
        await trip.ObjectsAsync(Sample.Code, value => new() { Id = 0, Code = value }, Gen.Const(new string('x', 36)), "short");
        await trip.ObjectsAsync(Sample.Bytes, value => new() { Id = 0, Bytes = value }, Gen.Byte.Array[0, 20], [], [0, 39, 92, 255]);
        await trip.ValuesAsync(Sample.TextKey, value => new() { Id = 0, TextKey = value }, Gen.Guid);
        await trip.ValuesAsync(Sample.BinaryKey, value => new() { Id = 0, BinaryKey = value }, Gen.Guid, Guid.Empty);
        await trip.ValuesAsync(
            Sample.Day, value => new() { Id = 0, Day = value }, Moments.Select(DateOnly.FromDateTime), DateOnly.MinValue);
        await trip.ValuesAsync(Sample.Clock, value => new() { Id = 0, Clock = value }, Moments.Select(TimeOnly.FromDateTime));
        await trip.ValuesAsync(
            Sample.Duration, value => new() { Id = 0, Duration = value }, Gen.Int.Select(n => TimeSpan.FromMicroseconds(n * 1001L)));
        await trip.ValuesAsync(Sample.Moment, value => new() { Id = 0, Moment = value }, Moments, DateTime.MinValue);
        await trip.ValuesAsync(
            Sample.Instant,
            value => new() { Id = 0, Instant = value },
            Gen.Int[1, int.MaxValue - 1].Select(
                seconds => DateTimeOffset.FromUnixTimeSeconds(seconds).AddTicks(10).ToOffset(new(-3, -30, 0))));
        await trip.ValuesAsync(Sample.Born, value => new() { Id = 0, Born = value }, Gen.Int[1901, 2155]);
        await trip.ValuesAsync(Sample.Mood, value => new() { Id = 0, Mood = value }, Gen.Enum<SampleMood>());
        await trip.CheckAsync(Sample.Days, value => new() { Id = 0, Days = value }, [null, [], [SampleDays.Mon, SampleDays.Wed]], true);
        await trip.CheckAsync(Sample.Document, value => new() { Id = 0, Document = value }, [null, """{"a": [1, "é"]}"""], false);
        byte[] origin = [0, 0, 0, 0, 1, 1, .. new byte[19]];
        await trip.CheckAsync(Sample.Place, value => new() { Id = 0, Place = value }, [null, origin], false);
    });

    [Theory]
    [MemberData(nameof(DriverOptions))]
    public async Task Values_are_stored_as_other_programs_expect_whatever_the_driver_is_told(string options)
    {
        var key = Guid.Parse("00112233-4455-6677-8899-aabbccddeeff");
        var row = new SampleInsert
        {
            Id = 1,
            BinaryKey = key,
            TextKey = key,
            Instant = new DateTimeOffset(1970, 1, 2, 1, 0, 0, TimeSpan.FromHours(1)),
            Days = [SampleDays.Wed, SampleDays.Mon, SampleDays.Wed],
        };

        await using var source = new MySqlDataSource($"{ConnectionString};{options}");
        await using var db = new MySqlDatabase(source);

        var stored = await db.InsertAsync(Sample, row);

        Assert.Equal((key, key, row.Instant), (stored.BinaryKey, stored.TextKey, stored.Instant));
        Assert.Equal(
            $"00112233445566778899AABBCCDDEEFF {key} 86400 mon,wed",
            await Statement<string>($"SELECT concat_ws(' ', hex(binary_key), text_key, floor(unix_timestamp(instant)), days) FROM sample")
                .SingleAsync(Db));
    }

    [Theory]
    [InlineData("day = '0000-00-00'", "'sample.day'", "ConvertZeroDateTime")]
    [InlineData("moment = '2020-00-15'", "'sample.moment'", "zero date")]
    [InlineData("flag = 2", "'sample.flag'", "neither 0 nor 1")]
    [InlineData("text_key = 'not one'", "'sample.text_key'", "not a UUID")]
    [InlineData("clock = '25:00:00'", "'sample.clock'", "TimeSpan")]
    [InlineData("wide = 1234567890.0123456789012345678901234", "'sample.wide'", "more digits")]
    [AllowUnsafeSql]
    public async Task A_value_that_does_not_fit_names_its_column_and_the_remedy(string assignment, string column, string remedy)
    {
        await Db.InsertAsync(Sample, new() { Id = 1 });
        await using var connection = NewConnection();
        await Dapper.SqlMapper.ExecuteAsync(connection, $"SET sql_mode = ''; UPDATE sample SET {assignment}");

        await using var other = NewConnection("AllowZeroDateTime=true;GuidFormat=Char36");
        Func<Task>[] reads =
        [
            () => SelectFrom(Sample).ToListAsync(Db),
            () => SelectFrom(Sample).ToListAsync(Join(other, null)),
            () => Select(Nested(SelectFrom(Sample))).ToListAsync(Db),
            () => Update(Sample).Set(Sample.Tiny, (sbyte)1).AllRows().Returning(Sample).ToListAsync(Db),
        ];
        foreach (var read in reads)
        {
            var message = (await Assert.ThrowsAsync<ValueException>(read)).Message;
            Assert.All([column, remedy], part => Assert.Contains(part, message, StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task The_driver_can_be_told_to_read_a_zero_date_as_the_smallest()
    {
        await using var connection = NewConnection();
        await Dapper.SqlMapper.ExecuteAsync(connection, "SET sql_mode = ''; INSERT INTO sample (id, day) VALUES (1, '0000-00-00')");

        Assert.Equal(DateOnly.MinValue, await Select(Sample.Day).From(Sample).SingleAsync(Open("ConvertZeroDateTime=true")));
    }

    [Fact]
    public async Task A_value_that_the_column_cannot_hold_is_refused_even_where_the_server_would_cut_it()
    {
        await using var connection = NewConnection();
        await connection.OpenAsync();
        await Dapper.SqlMapper.ExecuteAsync(connection, "SET sql_mode = ''");
        var db = Join(connection, null);

        await Assert.ThrowsAsync<MySqlException>(() => db.InsertAsync(Note, new() { Body = new string('x', 6) }));
        await Assert.ThrowsAsync<ValueException>(() => db.InsertAsync(Sample, new() { Id = 1, Twin = double.NaN }));
        await Assert.ThrowsAsync<ValueException>(() => db.InsertAsync(Sample, new() { Id = 1, Duration = TimeSpan.FromDays(35) }));
        Assert.Equal((0, 0), (await SelectFrom(Note).CountAsync(Db), await SelectFrom(Sample).CountAsync(Db)));
    }
}
