using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Benchmarks.Measuring;
using Tablewright.Generator.Tests;

namespace Tablewright.Benchmarks.Building;

/// <summary>What the generator costs an editor and a build, with a warm compiler on one thread.</summary>
internal static partial class GeneratorCosts
{
    public static void Print(IReadOnlyList<SqlProject> published, bool isQuick)
    {
        int[] sizes = [100, 1000, 10_000];
        var rounds = isQuick ? 1 : 3;
        PrintDump(SqlProject.OfDump(isQuick ? 10 : 37));
        var small = SqlProject.OfTables(100);
        for (var run = 0; run < 10; run++)
        {
            var build = small.Open().Build();
            Compile(build.Compilation, TextsOf(build));
        }

        SqlProject[][] series =
        [
            [.. sizes.Select(SqlProject.OfTables)],
            [.. sizes.Select(SqlProject.OfMigrations)],
            .. published.Select(project => new[] { project }),
        ];
        Growth.Print(series, rounds: isQuick ? 5 : 9);

        Console.WriteLine("\n| Generator | After an edit to the first file (ms) | To the last (ms) |\n|---|--:|--:|");
        PrintEditsAtTheEnds(SqlProject.OfMigrations(1000));

        Console.WriteLine(
            "\n| Generator | After an edit (ms) | Compiling (ms) | Share | Plain records (ms) | Ratio |\n|---|--:|--:|--:|--:|--:|");
        foreach (var project in sizes.SkipLast(isQuick ? 1 : 0).Select(SqlProject.OfTables).Concat(published))
        {
            PrintAgainstCompiling(project, rounds);
        }
    }

    /// <summary>It runs first, since what other runs leave in memory would count too.</summary>
    private static void PrintDump(SqlProject project)
    {
        var peak = 0L;
        using var sampler = new Timer(_ => peak = Math.Max(peak, Environment.WorkingSet), null, 0, 20);
        var (milliseconds, _) = Time(() => Emit(project.Open().Build().Compilation));
        Console.WriteLine("\n| Generator and compiler | Time (s) | Peak memory of the process (MB) |\n|---|--:|--:|");
        Console.WriteLine($"| {project.Name} | {milliseconds / 1000:N0} | {peak / 1e6:N0} |");
    }

    private static void PrintEditsAtTheEnds(SqlProject project)
    {
        var open = project.Open();
        open.Build();
        double Edit((string Path, string Text) file) => Interleaved.Median(
            Enumerable.Range(0, 20).Select(run => Time(() => open.Sql(file.Path, $"{file.Text} -- {run}").Build()).Milliseconds));

        Console.WriteLine($"| {project.Name} | {Edit(project.Files[0]):N1} | {Edit(project.Files[^1]):N1} |");
    }

    private static void PrintAgainstCompiling(SqlProject project, int rounds)
    {
        var open = project.Open();
        var build = open.Build();
        var (ours, records) = (TextsOf(build), PlainRecords(build.Compilation));
        var compiles = Enumerable.Range(0, rounds)
            .Select(_ => (Ours: Compile(build.Compilation, ours), Plain: Compile(build.Compilation, records)))
            .ToList();
        var compiling = Interleaved.Median(compiles.Select(run => run.Ours));
        var plain = Interleaved.Median(compiles.Select(run => run.Plain));

        // The edit adds a column in the file that has the most tables, or takes it out again.
        var (path, text) = project.Files.MaxBy(file => TableStart().Count(file.Text));
        var edited = TableStart().Replace(text, "$0 spare int,", count: 1);
        var edits = Enumerable.Range(0, 10).Select(run => Time(() => open.Sql(path, run % 2 == 0 ? edited : text).Build()));
        var edit = Interleaved.Median(edits.Select(run => run.Milliseconds));
        Console.WriteLine(
            $"| {project.Name} | {edit:N1} | {compiling:N0} | {edit / compiling:P1} | {plain:N0} | {compiling / plain:0.00} |");
    }

    private static List<string> TextsOf(Build build) => [.. build.Run.GeneratedSources.Select(source => source.SourceText.ToString())];

    /// <summary>Two records for each table and view, with the properties that its record has.</summary>
    private static List<string> PlainRecords(Compilation output) =>
    [
        .. output.GetSymbolsWithName(name => name.EndsWith("Record", StringComparison.Ordinal), SymbolFilter.Type)
            .OfType<INamedTypeSymbol>()
            .Select(record => string.Concat(record.GetMembers().OfType<IPropertySymbol>().Where(property => property.IsRequired)
                .Select(property => $"    public required {PlainType(property.Type)} @{property.Name} {{ get; init; }}\n")))
            .Select((body, index) => $"public sealed record Row{index}\n{{\n{body}}}\npublic sealed record New{index}\n{{\n{body}}}\n"),
    ];

    private static string PlainType(ITypeSymbol type) => type.ToString()!.Contains("Shop.", StringComparison.Ordinal) ? "int" : $"{type}";

    private static double Compile(Compilation references, List<string> sources) => Time(() =>
    {
        var options = new CSharpParseOptions(LanguageVersion.CSharp14, DocumentationMode.None);
        Emit(references.RemoveAllSyntaxTrees()
            .WithOptions(references.Options.WithConcurrentBuild(false))
            .AddSyntaxTrees(sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, options, $"{index}.cs"))));
    }).Milliseconds;

    private static void Emit(Compilation compilation)
    {
        var result = compilation.Emit(Stream.Null);
        if (!result.Success)
        {
            throw new InvalidOperationException(string.Join('\n', result.Diagnostics.Take(5)));
        }
    }

    private static (double Milliseconds, double Megabytes) Time(Action work)
    {
        GC.Collect();
        var (bytes, start) = (GC.GetTotalAllocatedBytes(), Stopwatch.GetTimestamp());
        work();
        return (Stopwatch.GetElapsedTime(start).TotalMilliseconds, (GC.GetTotalAllocatedBytes() - bytes) / 1e6);
    }

    [GeneratedRegex(@"CREATE TABLE [^(;]+\(", RegexOptions.IgnoreCase)]
    private static partial Regex TableStart();
}
