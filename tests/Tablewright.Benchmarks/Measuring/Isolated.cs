using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Tablewright.Benchmarks.Measuring;

/// <summary>Measures one contender after another with BenchmarkDotNet, which suits work that stays inside the process.</summary>
[MemoryDiagnoser]
public class Isolated
{
    private int _number;

    public static IReadOnlyList<Contender> Contenders { get; private set; } = [];

    [ParamsSource(nameof(Contenders))]
    public Contender Contender { get; set; } = null!;

    [Benchmark]
    public ValueTask<object?> RunAsync() => Contender.RunAsync(_number++);

    internal static IEnumerable<Cost> Measure(Workload workload, TimeSpan duration)
    {
        const int Iterations = 20;
        Contenders = workload.Contenders;
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(Iterations / 2)
            .WithIterationCount(Iterations)
            .WithIterationTime(TimeInterval.FromMilliseconds(duration.TotalMilliseconds / Iterations / Contenders.Count));
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath("artifacts/benchmarks");
        var reports = BenchmarkRunner.Run<Isolated>(config).Reports.ToDictionary(report => report.BenchmarkCase.Parameters[0].Value!);
        return Contenders.Select(contender => new Cost(
            contender.Name,
            reports[contender].ResultStatistics!.Median / 1000,
            reports[contender].ResultStatistics!.Median / reports[Contenders[0]].ResultStatistics!.Median,
            reports[contender].GcStats.GetBytesAllocatedPerOperation(reports[contender].BenchmarkCase) ?? 0));
    }
}
