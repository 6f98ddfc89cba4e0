using System.Text.Json;

namespace Tablewright.Benchmarks.Measuring;

/// <summary>One way to do a workload. The number tells it which rows to ask for.</summary>
public sealed record Contender(string Name, Func<int, ValueTask<object?>> RunAsync)
{
    public static Contender Of<T>(string name, Func<int, Task<T>> run) => new(name, async number => await run(number));

    public override string ToString() => Name;
}

/// <summary>A job and its contenders. The first is what the others are held against.</summary>
internal sealed record Workload(string Name, params Contender[] Contenders)
{
    /// <summary>Runs before each contender's turn, and is not timed.</summary>
    public Func<Task> ResetAsync { get; init; } = () => Task.CompletedTask;

    /// <summary>What a run has brought about, where that is not what it returns.</summary>
    public Func<object?, Task<object?>> OutcomeAsync { get; init; } = Task.FromResult;

    /// <summary>Throws unless all contenders give the same rows.</summary>
    public async Task CheckAsync()
    {
        for (var number = 0; number < 8; number++)
        {
            string? expected = null;
            foreach (var contender in Contenders)
            {
                await ResetAsync();
                var rows = JsonSerializer.Serialize(await OutcomeAsync(await contender.RunAsync(number)));
                if (rows != (expected ??= rows) || rows is "null" or "[]")
                {
                    throw new InvalidOperationException($"In '{Name}', {contender} gives {rows}, and {Contenders[0]} gives {expected}.");
                }
            }
        }
    }
}

/// <summary>What one run of a contender costs, and its time as a share of the first contender's.</summary>
internal sealed record Cost(string Contender, double Microseconds, double Ratio, double? Bytes)
{
    public static void Print(string workload, IEnumerable<Cost> costs)
    {
        Console.WriteLine($"\n| {workload} | Time (µs) | Ratio | Bytes |\n|---|--:|--:|--:|");
        foreach (var cost in costs)
        {
            Console.WriteLine($"| {cost.Contender} | {cost.Microseconds:N1} | {cost.Ratio:0.000} | {cost.Bytes:N0} |");
        }
    }
}
