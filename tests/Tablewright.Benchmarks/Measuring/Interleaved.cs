using System.Diagnostics;

namespace Tablewright.Benchmarks.Measuring;

/// <summary>
/// Gives the contenders short turns in a random order, round after round, so that a noisy machine slows all alike. A ratio is the
/// median of the ratios within each round.
/// </summary>
internal static class Interleaved
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(10);

    public static async Task<IEnumerable<Cost>> MeasureAsync(Workload workload, TimeSpan duration)
    {
        // The compiler needs some seconds to optimize what runs often.
        var warm = await RunRoundsAsync(workload, runsInTurn: 1, duration / 2);
        var runsInTurn = Math.Max(1, (int)(Turn.TotalMicroseconds / Median(warm.Select(round => round[0].Microseconds))));
        var rounds = await RunRoundsAsync(workload, runsInTurn, duration);
        return workload.Contenders.Select((contender, index) => new Cost(
            contender.Name,
            Median(rounds.Select(round => round[index].Microseconds)),
            Median(rounds.Select(round => round[index].Microseconds / round[0].Microseconds)),
            Median(rounds.Select(round => round[index].Bytes))));
    }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    private static async Task<List<(double Microseconds, double Bytes)[]>> RunRoundsAsync(
        Workload workload, int runsInTurn, TimeSpan duration)
    {
        List<(double, double)[]> rounds = [];
        var order = Enumerable.Range(0, workload.Contenders.Length).ToArray();
        for (var start = Stopwatch.GetTimestamp(); rounds.Count < 3 || Stopwatch.GetElapsedTime(start) < duration;)
        {
            var round = new (double, double)[order.Length];
            Random.Shared.Shuffle(order);
            foreach (var index in order)
            {
                await workload.ResetAsync();
                var (bytes, began) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.GetTimestamp());
                for (var run = 0; run < runsInTurn; run++)
                {
                    await workload.Contenders[index].RunAsync((rounds.Count * runsInTurn) + run);
                }

                var elapsed = Stopwatch.GetElapsedTime(began).TotalMicroseconds;
                round[index] = (elapsed / runsInTurn, (double)(GC.GetTotalAllocatedBytes(precise: true) - bytes) / runsInTurn);
            }

            rounds.Add(round);
        }

        return rounds;
    }
}
