using Company;
using Npgsql;
using Tablewright.Benchmarks.Measuring;
using static Tablewright.Benchmarks.Measuring.Contender;

namespace Tablewright.Benchmarks.Queries;

/// <summary>The workloads on PostgreSQL. The peers prepare their statements, which none of them does by default.</summary>
internal sealed class PostgresWorkloads(string connection) : IDisposable
{
    private readonly PostgresDatabase _db = new(connection);
    private readonly NpgsqlDataSource _plain = NpgsqlDataSource.Create(connection);
    private readonly NpgsqlDataSource _preparing = NpgsqlDataSource.Create($"{connection};Max Auto Prepare=100");

    private HandWritten Hand => field ??= new(_plain);

    private HandWritten Prepared => field ??= new(_preparing);

    private WithDapper Dapper => field ??= new(_preparing);

    private WithEfCore EfCore => field ??= new(_preparing);

    private WithLinq2Db Linq2Db => field ??= new(_preparing);

    private WithTablewright Ours => field ??= new(_db);

    /// <summary>Two connections differ by more than checked SQL adds, so it shares that of the code by hand.</summary>
    private PostgresDatabase OnPrepared => field ??= new(_preparing);

    public Task CreateAsync() => Schema.CreateAsync(_db);

    public IEnumerable<Workload> RoundTrips() =>
    [
        new(
            "Row by key",
            Of("By hand", n => Hand.ByKeyAsync(Key(n))),
            Of("By hand, prepared", n => Prepared.ByKeyAsync(Key(n))),
            Of("Tablewright", n => Ours.ByKeyAsync(Key(n))),
            Of("Tablewright, compiled", n => Ours.ByKeyCompiledAsync(Key(n))),
            Of("Dapper", n => Dapper.ByKeyAsync(Key(n))),
            Of("EF Core", n => EfCore.ByKeyAsync(Key(n))),
            Of("EF Core, compiled", n => EfCore.ByKeyCompiledAsync(Key(n))),
            Of("linq2db", n => Linq2Db.ByKeyAsync(Key(n)))),
        new(
            "Search",
            Of("By hand", n => Hand.SearchAsync(Search.Of(n))),
            Of("By hand, prepared", n => Prepared.SearchAsync(Search.Of(n))),
            Of("Tablewright", n => Ours.SearchAsync(Search.Of(n))),
            Of("Dapper", n => Dapper.SearchAsync(Search.Of(n))),
            Of("EF Core", n => EfCore.SearchAsync(Search.Of(n))),
            Of("linq2db", n => Linq2Db.SearchAsync(Search.Of(n)))),
        new(
            "1,000 rows",
            Of("By hand", _ => Hand.UpToAsync(1000)),
            Of("Tablewright", _ => Ours.UpToAsync(1000)),
            Of("Dapper", _ => Dapper.UpToAsync(1000)),
            Of("EF Core", _ => EfCore.UpToAsync(1000)),
            Of("EF Core, compiled", _ => EfCore.UpToCompiledAsync(1000)),
            Of("linq2db", _ => Linq2Db.UpToAsync(1000))),
        Checked("row by key", n => Prepared.ByKeyAsync(Key(n)), n => Company.Queries.PersonByKey(Key(n)).SingleOrDefaultAsync(OnPrepared)),
        Checked("1,000 rows", _ => Prepared.UpToAsync(1000), _ => Company.Queries.PeopleUpTo(1000).ToListAsync(OnPrepared)),
        Bulk(10_000),
        Bulk(40_000),
        new(
            "Five lookups",
            Of("By hand, one after another", n => EachAsync(Keys(n), Hand.ByKeyAsync)),
            Of("Tablewright, one after another", n => EachAsync(Keys(n), Ours.ByKeyAsync)),
            Of("Tablewright, in a batch", n => Ours.BatchAsync(Keys(n)))),
        new("100 parents with children", Of("EF Core", _ => EfCore.SquadsAsync(100)), Of("Tablewright", _ => Ours.SquadsAsync(100))),
    ];

    /// <summary>The texts differ, and the search above shows that they mean the same.</summary>
    public Workload Rendering() => new(
        "Build and render the search",
        new("linq2db", n => new(Linq2Db.Render(Search.Of(n)))),
        new("Tablewright", n => new(Ours.Render(Search.Of(n)))),
        new("EF Core", n => new(EfCore.Render(Search.Of(n)))))
    {
        OutcomeAsync = text => Task.FromResult<object?>(((string)text!).Contains("JOIN", StringComparison.Ordinal)),
    };

    public void Dispose()
    {
        _db.Dispose();
        _plain.Dispose();
        _preparing.Dispose();
    }

    /// <summary>The code by hand runs twice, and its second ratio shows the noise.</summary>
    private static Workload Checked<T>(string name, Func<int, Task<T>> byHand, Func<int, Task<T>> ours) =>
        new($"Checked SQL, {name}", Of("By hand, prepared", byHand), Of("The same again", byHand), Of("Tablewright, a query file", ours));

    private static int Key(int number) => (number % 10_000) + 1;

    private static IEnumerable<int> Keys(int number) => Enumerable.Range(number * 5, 5).Select(Key);

    private static async Task<List<PersonRecord?>> EachAsync(IEnumerable<int> ids, Func<int, Task<PersonRecord?>> find)
    {
        List<PersonRecord?> rows = [];
        foreach (var id in ids)
        {
            rows.Add(await find(id));
        }

        return rows;
    }

    private static ArrivalInsert Arrival(int id) => new()
    {
        Id = id,
        TeamId = id % 1000,
        Name = $"Person {id}",
        Email = $"person{id}@example.com",
        Bio = id % 3 > 0 ? "About me. About me. About me. About me. About me. About me." : null,
        Age = 20 + (id % 47),
        Salary = 30_000 + (id * 1.25m),
        Active = id % 7 > 0,
        Token = new(id, 0, 0, new byte[8]),
        Joined = new DateTime(2020, 1, 1).AddHours(id),
    };

    private Workload Bulk(int count)
    {
        var rows = Enumerable.Range(1, count).Select(Arrival).ToList();
        return new(
            $"Bulk insert of {count:N0} rows",
            Of("By hand, with COPY", _ => Hand.LoadAsync(rows)),
            Of("Tablewright", _ => Ours.LoadAsync(rows)),
            Of("linq2db", _ => Linq2Db.LoadAsync(rows)))
        {
            ResetAsync = () => Sql.Statement($"TRUNCATE arrival").ExecuteAsync(_db),
            OutcomeAsync = async _ =>
                await Sql.Statement<string>($"SELECT md5(string_agg(a::text, '' ORDER BY id)) FROM arrival a").SingleAsync(_db),
        };
    }
}
