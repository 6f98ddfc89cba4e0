namespace Tablewright.Engines;

public sealed class MemoryTests
{
    [Theory]
    [InlineData(1_000_000, false)]
    [InlineData(20_000, true)]
    public async Task Queries_of_ever_new_shapes_leave_memory_flat(int count, bool diagnoses)
    {
        await using var real = new SqliteDatabase("Data Source=:memory:");
        var db = diagnoses ? real.WithOptions(new() { Diagnose = true }) : real;
        await RunAsync(0, count / 5);
        var (managed, native) = (GC.GetTotalMemory(forceFullCollection: true), SQLitePCL.raw.sqlite3_memory_used());

        await RunAsync(count / 5, count);

        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - managed, long.MinValue, 1_000_000);
        Assert.InRange(SQLitePCL.raw.sqlite3_memory_used() - native, long.MinValue, 1_000_000);

        async Task RunAsync(int start, int end)
        {
            for (var number = start; number < end; number++)
            {
                // A limit is part of the text, so every fourth query has one that was never seen before.
                var query = Select(Value(number)).WhereIf(number % 3 == 0, () => Value(number) >= 0).Limit((number / 4) + 1);
                Assert.Equal(number, await (number % 100 == 0 ? Compile((Expr<int> _) => query).With(0) : query).SingleAsync(db));
            }
        }
    }
}
