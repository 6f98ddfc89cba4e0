using CsCheck;

namespace Tablewright;

/// <summary>Samples that are the same in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static List<T> Take<T>(this Gen<T> values, int count)
    {
        var random = new PCG(1, 2026);
        return [.. Enumerable.Range(0, count).Select(index => values.Generate(random, null, out _))];
    }

    public static void SampleSeeded<T>(this Gen<T> values, int count, Action<T> assert) => Assert.All(values.Take(count), assert);
}
