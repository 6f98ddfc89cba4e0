namespace Tablewright.Judge.Model;

/// <summary>Every kind. The samples are few so that they tie, and small where arithmetic could overflow.</summary>
internal static class Kinds
{
    private static readonly string LongStart = new('x', 300);

    public static readonly Kind Int = new("int", typeof(int), Traits.Number, 1, 2, 3, 0, 4, -1, 7, -5, 12);
    public static readonly Kind Short = new("short", typeof(short), Traits.Plain, (short)1, (short)2, (short)0, (short)-3, (short)200);
    public static readonly Kind Long = new("long", typeof(long), Traits.Number, 1L, 2L, 0L, -3L, 10L, 9L);
    public static readonly Kind Huge = new(
        "huge", typeof(long), Traits.Plain, 1L, 9007199254740993L, 9007199254740992L, long.MaxValue, long.MinValue);

    public static readonly Kind Unsigned = new("unsigned", typeof(ulong), Traits.Plain, 1UL, 0UL, ulong.MaxValue, ulong.MaxValue - 1);
    public static readonly Kind Decimal = new("decimal", typeof(decimal), Traits.Number, 1m, 2.5m, 10m, 9m, 0m, -0.75m, 0.1m, 2.50m, 7.99m);
    public static readonly Kind Pennies = new("pennies", typeof(decimal), Traits.Number, 1m, 2.5m, 10m, 0m, -0.75m, 0.01m, 100m);
    public static readonly Kind Money = new("money", typeof(decimal), Traits.Number, 1m, 2.5m, 10m, 0m, -0.75m, 1000.01m);
    public static readonly Kind Double = new("double", typeof(double), Traits.Number, 1.0, 2.5, 0.0, -0.25, 10.0, 0.1, 1.0 / 3);
    public static readonly Kind Float = new("float", typeof(float), Traits.Plain, 1f, 0.1f, -2.5f, 1234.56f);
    public static readonly Kind Bool = new("bool", typeof(bool), Traits.Plain, true, false);
    public static readonly Kind YesNo = new("yes or no", typeof(bool), Traits.Plain, true, false);

    public static readonly Kind Text = new(
        "text", typeof(string), Traits.Plain,
        "a", "ab", "b", "A", "", "a ", " a", "a%", "a_b", "a\\b", "é", "É", "😀", "ｚ", "O'x", "\"q\",", "007", "7", "null", "a\nb", "a*[",
        LongStart + "a", LongStart + "b");

    public static readonly Kind Caseless = new(
        "caseless", typeof(string), Traits.Equates | Traits.Sorts,
        new Caseless("ann"), new Caseless("Ann"), new Caseless("bo"), new Caseless("BO"), new Caseless("Cy"));

    // These are spelled as PostgreSQL gives them back.
    public static readonly Kind Json = new(
        "json", typeof(string), Traits.Equates | Traits.Computed, "{\"a\": 1}", "[1, 2]", "\"x\"", "null", "7", "{\"b\": \"é\\\"\"}");

    public static readonly Kind Settings = new(
        "settings", typeof(Settings), Traits.Equates | Traits.Computed,
        new Settings("dark", 1), new Settings("dark", 2), new Settings("\"é", 0));

    public static readonly Kind Guid = new(
        "guid", typeof(Guid), Traits.Plain,
        new Guid("00000001-0000-4000-8000-0000000000ff"), new Guid("01000000-0000-4000-8000-000000000001"), System.Guid.Empty,
        new Guid("fedcba98-7654-4321-abcd-ef0123456789"));

    public static readonly Kind BinaryGuid = new("binary guid", typeof(Guid), Traits.Plain, [.. Guid.Samples]);

    public static readonly Kind Bytes = new(
        "bytes", typeof(byte[]), Traits.Plain,
        new byte[] { 1 }, new byte[] { 1, 0 }, Array.Empty<byte>(), new byte[] { 255, 0, 39 }, "a"u8.ToArray(), "A"u8.ToArray());

    public static readonly Kind Date = new(
        "date", typeof(DateOnly), Traits.Plain,
        new DateOnly(2024, 1, 31), new DateOnly(2024, 2, 29), new DateOnly(2021, 1, 3), new DateOnly(2024, 12, 30),
        new DateOnly(1999, 12, 31));

    public static readonly Kind Time = new(
        "time", typeof(TimeOnly), Traits.Plain,
        new TimeOnly(9, 30), TimeOnly.MinValue, new TimeOnly(9, 30, 0, 500), new TimeOnly(23, 59, 59, 999, 999));

    public static readonly Kind DateTime = new(
        "date and time", typeof(DateTime), Traits.Plain,
        new DateTime(2024, 1, 31), new DateTime(2024, 1, 31, 0, 0, 0, 500), new DateTime(2024, 2, 29, 12, 30, 15),
        new DateTime(2021, 1, 3, 23, 59, 59, 999, 999), new DateTime(1999, 12, 31, 23, 0, 0, DateTimeKind.Utc));

    public static readonly Kind Instant = new(
        "instant", typeof(DateTimeOffset), Traits.Plain,
        new DateTimeOffset(2024, 1, 31, 22, 0, 0, TimeSpan.Zero), new DateTimeOffset(2024, 2, 1, 0, 0, 0, TimeSpan.FromHours(2)),
        new DateTimeOffset(2024, 2, 29, 20, 0, 0, 250, TimeSpan.FromHours(-5)),
        new DateTimeOffset(2021, 1, 3, 0, 0, 0, 0, 1, TimeSpan.Zero));

    public static readonly Kind Interval = new(
        "interval", typeof(TimeSpan), Traits.Plain, TimeSpan.FromHours(1), TimeSpan.FromDays(2), TimeSpan.Zero, TimeSpan.FromSeconds(-1.5));

    public static readonly Kind Numbers = new(
        "array", typeof(int[]), Traits.Equates | Traits.Computed, new[] { 1 }, new[] { 1, 2 }, Array.Empty<int>());

    public static readonly Kind OwnerId = new(
        "wrapped id", typeof(OwnerId), Traits.Plain,
        [.. Enumerable.Range(1, 7).Select(id => (object)new OwnerId(id))]);

    public static readonly Kind Plan = EnumOf<Plan>("converted enum");
    public static readonly Kind PostgresMood = EnumOf<OnPostgres.Mood>("enum");
    public static readonly Kind MySqlMood = EnumOf<OnMySql.ItemMood>("enum");

    public static readonly Kind Condition = new("condition", typeof(Condition), Traits.None);

    /// <summary>What can only be read: a whole record, or the rows of a nested query.</summary>
    public static readonly Kind Whole = new("whole", typeof(object), Traits.None);

    /// <summary>An argument that is a C# value and no expression, such as a date part.</summary>
    public static readonly Kind Option = new("option", typeof(object), Traits.None);

    private static readonly Kind[] Usual =
    [
        Int, Short, Long, Unsigned, Decimal, Double, Float, Bool, Text, Settings, Guid, Bytes, Date, Time, DateTime, Instant, Interval,
        Numbers, OwnerId, Plan, PostgresMood, MySqlMood,
    ];

    public static Kind OfColumn(string name, Type type) => name switch
    {
        "Serial" => Huge,
        "Funds" or "Cost" => Pennies,
        "Fee" => Money,
        "Active" or "Flagged" => YesNo,
        "Nick" => Caseless,
        "Doc" => Json,
        "Badge" => BinaryGuid,
        _ => Usual.Single(kind => kind.Type == type),
    };

    /// <summary>Whether the two differ only in how they are stored, so that C# lets one stand for the other.</summary>
    public static bool AreAlike(Kind first, Kind second) =>
        first.Type == second.Type && first.Type != typeof(string) && first.Type != typeof(long);

    private static Kind EnumOf<T>(string name)
        where T : struct, Enum => new(name, typeof(T), Traits.Plain, [.. Enum.GetValues<T>().Cast<object>()]);
}
