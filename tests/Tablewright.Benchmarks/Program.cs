using Tablewright.Benchmarks.Building;
using Tablewright.Benchmarks.Measuring;
using Tablewright.Benchmarks.Queries;
using Tablewright.TestServers;

// build/bench.sh describes the arguments.
const string SchemaOption = "--schema=";
var isQuick = args.Contains("--quick");
var words = args.Where(argument => !argument.StartsWith('-')).ToList();
var duration = TimeSpan.FromSeconds(isQuick ? 6 : 30);
var folder = Directory.CreateTempSubdirectory("tablewright-benchmarks-");
try
{
    Dapper.DefaultTypeMap.MatchNamesWithUnderscores = true;
    var connection = await PostgresServer.CreateDatabaseAsync() + ";Connection Idle Lifetime=300";
    using var postgres = new PostgresWorkloads(connection);
    using var sqlite = new SqliteWorkloads(Path.Combine(folder.FullName, "company.db"));
    await postgres.CreateAsync();
    foreach (var workload in postgres.RoundTrips().Where(workload => IsWanted(workload.Name)))
    {
        await workload.CheckAsync();
        Cost.Print(workload.Name, await Interleaved.MeasureAsync(workload, duration));
    }

    foreach (var workload in new[] { await sqlite.CreateAsync(), postgres.Rendering() }.Where(workload => IsWanted(workload.Name)))
    {
        await workload.CheckAsync();
        Cost.Print(
            workload.Name,
            args.Contains("--interleave") ? await Interleaved.MeasureAsync(workload, duration) : Isolated.Measure(workload, duration));
    }

    if (IsWanted(StartUp.Name))
    {
        var workload = StartUp.Create(folder, connection);
        await workload.CheckAsync();
        Cost.Print(workload.Name, (await Interleaved.MeasureAsync(workload, 2 * duration)).Select(cost => cost with { Bytes = null }));
    }

    if (IsWanted("Generator"))
    {
        var published = args.Where(argument => argument.StartsWith(SchemaOption, StringComparison.Ordinal));
        GeneratorCosts.Print([.. published.Select(argument => SqlProject.FromFolder(argument[SchemaOption.Length..]))], isQuick);
    }
}
finally
{
    folder.Delete(recursive: true);
}

bool IsWanted(string name) => words.Count == 0 || words.Exists(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
