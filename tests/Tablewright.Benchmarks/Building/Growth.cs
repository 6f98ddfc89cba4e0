using System.Diagnostics;
using Tablewright.Benchmarks.Measuring;

namespace Tablewright.Benchmarks.Building;

/// <summary>
/// How the generator's first run grows with a project. The sizes take turns, so that a noisy machine slows all alike, and a ratio is the
/// median of the ratios within each round.
/// </summary>
internal static class Growth
{
    public static void Print(IEnumerable<SqlProject[]> series, int rounds)
    {
        Console.WriteLine(
            "\n| Generator | First run (ms) | Collecting garbage (ms) | Allocated (MB) | Kept (MB) "
            + "| Growth of time | Without collecting | Of allocation | Of what is kept |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var projects in series)
        {
            // The compiler needs some seconds to optimize what runs often.
            for (var start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 4;)
            {
                projects[0].Open().Build();
            }

            var costs = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(projects, Measure)).ToList();
            foreach (var (index, project) in projects.Index())
            {
                double Median(Func<Run, double> figure) => Interleaved.Median(costs.Select(round => figure(round[index])));
                string Ratio(Func<Run, double> figure) =>
                    index == 0 ? "" : $"{Interleaved.Median(costs.Select(round => figure(round[index]) / figure(round[index - 1]))):0.0}";

                Console.WriteLine(
                    $"| {project.Name} | {Median(run => run.Time):N0} | {Median(run => run.Collecting):N0} "
                    + $"| {Median(run => run.Allocated):N0} | {Median(run => run.Kept):N1} | {Ratio(run => run.Time)} "
                    + $"| {Ratio(run => run.Time - run.Collecting)} | {Ratio(run => run.Allocated)} | {Ratio(run => run.Kept)} |");
            }
        }
    }

    /// <summary>The mean of as many runs as fill half a second, so that a short run meets as much of the noise as a long one.</summary>
    private static Run Measure(SqlProject project)
    {
        List<Run> runs = [];
        while (runs.Sum(run => run.Time) < 500)
        {
            runs.Add(RunOnce(project));
        }

        return new(runs.Average(run => run.Time), runs.Average(run => run.Collecting), runs[^1].Allocated, runs[^1].Kept);
    }

    private static Run RunOnce(SqlProject project)
    {
        var open = project.Open();
        var live = GC.GetTotalMemory(forceFullCollection: true);
        var (bytes, paused, start) = (GC.GetTotalAllocatedBytes(), GC.GetTotalPauseDuration(), Stopwatch.GetTimestamp());
        open.Build();

        // A small project fits in the youngest generation, and would leave the work of collecting to whatever runs next.
        GC.Collect(0);
        var (time, collecting) = (Stopwatch.GetElapsedTime(start), GC.GetTotalPauseDuration() - paused);
        var (allocated, kept) = (GC.GetTotalAllocatedBytes() - bytes, GC.GetTotalMemory(forceFullCollection: true) - live);
        GC.KeepAlive(open);
        return new(time.TotalMilliseconds, collecting.TotalMilliseconds, allocated / 1e6, kept / 1e6);
    }

    /// <summary>In milliseconds and megabytes.</summary>
    private sealed record Run(double Time, double Collecting, double Allocated, double Kept);
}
