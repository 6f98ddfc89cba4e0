using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Tablewright.Benchmarks.Measuring;
using Tablewright.Generator.Tests;

namespace Tablewright.Benchmarks.Building;

/// <summary>Builds small programs that print one row, and runs each as a process.</summary>
internal static class StartUp
{
    public const string Name = "Process start to first row";

    private const string Team = "CREATE TABLE team (id int PRIMARY KEY, name text NOT NULL);";

    private const string ByHand = """
        await using var source = Npgsql.NpgsqlDataSource.Create(args[0]);
        await using var connection = await source.OpenConnectionAsync();
        await using var command = new Npgsql.NpgsqlCommand("SELECT id, name FROM team WHERE id = $1", connection);
        command.Parameters.Add(new Npgsql.NpgsqlParameter<int> { TypedValue = 7 });
        await using var reader = await command.ExecuteReaderAsync();
        await reader.ReadAsync();
        Console.WriteLine(new TeamRecord { Id = reader.GetInt32(0), Name = reader.GetString(1) }.Name);

        record TeamRecord { public int Id { get; init; } public required string Name { get; init; } }
        """;

    private const string WithTablewright = """
        await using var db = new PostgresDatabase(args[0]);
        Console.WriteLine((await Sql.SelectFrom(Tables.Team).Where(Tables.Team.Id == 7).SingleAsync(db)).Name);
        """;

    public static Workload Create(DirectoryInfo folder, string connection)
    {
        foreach (var library in new[] { "Npgsql", "Tablewright", "Tablewright.Postgres", "Microsoft.Extensions.*.Abstractions" }
            .SelectMany(name => new DirectoryInfo(AppContext.BaseDirectory).GetFiles($"{name}.dll")))
        {
            library.CopyTo(Path.Combine(folder.FullName, library.Name));
        }

        Queue<Process> running = [];
        return new(
            Name,
            Build("By hand", TestProject.Postgres(Team).Code(ByHand)),
            Build("Tablewright", TestProject.Postgres(Team).Code(WithTablewright)),
            Build("Tablewright, 741 tables", SqlProject.OfTables(740).Open().Sql("team.schema.sql", Team).Code(WithTablewright)))
        {
            ResetAsync = () => WaitForAsync(running),
        };

        Contender Build(string name, TestProject project)
        {
            var path = Path.Combine(folder.FullName, $"{Guid.NewGuid():N}.dll");
            var compilation = project.Build().Compilation.WithAssemblyName(Path.GetFileNameWithoutExtension(path));
            var options = compilation.Options.WithOutputKind(OutputKind.ConsoleApplication)
                .WithOptimizationLevel(OptimizationLevel.Release);
            if (compilation.WithOptions(options).Emit(path) is { Success: false } failed)
            {
                throw new InvalidOperationException(string.Join('\n', failed.Diagnostics));
            }

            File.WriteAllText(
                Path.ChangeExtension(path, "runtimeconfig.json"),
                """{ "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" } } }""");
            return Contender.Of(name, _ => RunAsync(path, connection, running));
        }
    }

    private static Task<string?> RunAsync(string program, string connection, Queue<Process> running)
    {
        var process = Process.Start(new ProcessStartInfo("dotnet", [program, connection]) { RedirectStandardOutput = true })!;
        running.Enqueue(process);
        return process.StandardOutput.ReadLineAsync();
    }

    private static async Task WaitForAsync(Queue<Process> running)
    {
        while (running.TryDequeue(out var process))
        {
            await process.WaitForExitAsync();
            process.Dispose();
        }
    }
}
