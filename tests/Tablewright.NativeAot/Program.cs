using System.Runtime.CompilerServices;
using Tablewright;
using Tablewright.Engines;
using static Tablewright.Sql;

// Prints values that have been through each engine. The package tests publish it with NativeAOT and check the output.
Console.WriteLine($"dynamic code: {RuntimeFeature.IsDynamicCodeSupported}");
var noon = new DateTimeOffset(2024, 5, 6, 14, 0, 0, TimeSpan.FromHours(2));

await using (var db = new PostgresDatabase(args[0]))
{
    var (accounts, samples) = (OnPostgres.Tables.Account, OnPostgres.Tables.Sample);
    await OnPostgres.Schema.CreateAsync(db);
    await db.BulkInsertAsync(accounts, [new OnPostgres.AccountInsert { Id = new(1), Name = "Ann", Settings = new("dark", 2) }]);
    var ann = (await db.FindAsync(accounts, new AccountId(1)))!;
    ann = await db.TransactAsync(tx => tx.UpdateAsync(ann, ann with { Plan = Plan.Pro }, accounts.Version));
    await db.InsertAsync(samples, new()
    {
        Id = 1,
        Exact = 1.50m,
        Instant = noon,
        Ints = new(1, 5),
        ManyInstants = [new(noon, noon.AddDays(1))],
        Host = new("10.0.0.1/8"),
        Moods = new[] { OnPostgres.Mood.SoSo },
        Counts = new[] { 3 },
        Places = new[] { new OnPostgres.Place { City = "Bath", Zip = 7 } },
        Pairs = new() { ["a"] = "b" },
        Owner = ann,
    });

    var row = (await Select(Nested(SelectFrom(samples).Where(samples.Id.In(1, 2)))).SingleAsync(db)).Single();
    Console.WriteLine(
        $"{row.Exact} {row.Instant:u} {row.Ints} {row.ManyInstants![0].UpperBound:u} {row.Host} {row.Moods![0]} {row.Counts![0]}");
    Console.WriteLine($"{row.Places![0].City} {row.Pairs!["a"]} {row.Owner!.Plan} {row.Owner.Settings!.Theme} {row.Owner.Version}");
    Console.WriteLine(await Checked.Moods([1, 2]).SingleAsync(db));
    Console.WriteLine(await Select(OnPostgres.Routines.Add(accounts.Balance, 1)).From(accounts).SingleAsync(db));
}

await using (var db = new SqliteDatabase("Data Source=:memory:"))
{
    var (accounts, samples) = (OnSqlite.Tables.Account, OnSqlite.Tables.Sample);
    await OnSqlite.Schema.CreateAsync(db);
    await db.InsertAsync(accounts, new() { Id = new(1), Name = "Bo", Settings = new("light", 1) });
    await db.BulkInsertAsync(samples, [new OnSqlite.SampleInsert { Id = 1, Exact = 2.25m, Instant = noon, Bytes = [255] }]);
    await foreach (var (account, rows) in Select(accounts, Nested(SelectFrom(samples))).From(accounts).StreamAsync(db))
    {
        Console.WriteLine($"{account.Plan} {account.Settings!.Theme} {rows[0].Exact} {rows[0].Instant:u} {rows[0].Bytes![0]}");
    }
}

await using (var db = new MySqlDatabase(args[1]))
{
    var (accounts, samples) = (OnMySql.Tables.Account, OnMySql.Tables.Sample);
    await OnMySql.Schema.MigrateAsync(db);
    var cy = await db.InsertAsync(accounts, new() { Id = new(1), Name = "Cy", Settings = new("dim", 1) });
    await db.BulkInsertAsync(samples, [new OnMySql.SampleInsert { Id = 1, Instant = noon, Days = [OnMySql.SampleDays.Tue] }]);
    var row = (await Select(Nested(SelectFrom(samples))).SingleAsync(db)).Single();
    Console.WriteLine($"{cy.Plan} {cy.Settings!.Theme} {row.Instant:u} {row.Days![0]}");
}

Console.WriteLine(System.Text.Json.JsonSerializer.Deserialize("""{"Count":3}""", PatchJson.Default.Patch));

internal static partial class Checked
{
    [GeneratedSql("SELECT moods[1] AS mood, exact FROM sample WHERE id IN (@ids)", Namespace = "OnPostgres")]
    public static partial Query<(OnPostgres.Mood? Mood, decimal? Exact)> Moods(int[] ids);
}

internal sealed record Patch(Optional<int> Count, Optional<string?> Note);

[System.Text.Json.Serialization.JsonSerializable(typeof(Patch))]
[System.Text.Json.Serialization.JsonSerializable(typeof(int))]
internal sealed partial class PatchJson : System.Text.Json.Serialization.JsonSerializerContext;

[MapsType("hstore")]
internal sealed class Hstores : DriverConverter<Dictionary<string, string?>>;
