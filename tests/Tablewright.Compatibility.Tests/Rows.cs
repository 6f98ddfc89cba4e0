using Club.Db;
using Club.Lite;
using Club.My;

namespace Club;

/// <summary>The rows that release 1.0 wrote to the databases under Stored.</summary>
internal static class Rows
{
    public static readonly Guid Token = new("0198f3a2-7b1c-7def-8a90-abcdef012345");
    public static readonly DateTime Moment = new DateTime(2026, 2, 3, 4, 5, 6).AddTicks(1_234_560);
    public static readonly DateTimeOffset Instant = new(Moment, TimeSpan.FromMinutes(-210));

    public static StoredInsert OnSqlite(long id) => new()
    {
        Id = id,
        Flag = true,
        Small = short.MinValue,
        Medium = int.MaxValue,
        Exact = -1234.5678m,
        Ratio = 0.1,
        Words = "é'😀",
        Bytes = [0, 255],
        Token = Token,
        Day = new(2026, 2, 3),
        Clock = TimeOnly.FromDateTime(Moment),
        Moment = Moment,
        Instant = Instant,
    };

    public static KeptInsert OnMySql(uint id) => new()
    {
        Id = id,
        Flag = true,
        Level = KeptLevel.HalfWay,
        Days = [KeptDays.Mon, KeptDays.Tue],
        TextToken = Token,
        BinaryToken = Token,
        Moment = Moment,
        Instant = Instant,
        Clock = TimeOnly.FromDateTime(Moment),
        Born = 1999,
    };

    public static MemberInsert OnPostgres(string name) => new()
    {
        Name = name,
        Level = Level.APlus,
        Home = new Address { Street = "1, \"High\" St", Zip = null },
        Tags = ["a", "b,c"],
    };
}
