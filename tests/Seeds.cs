using System.Globalization;

namespace Tablewright;

/// <summary>The seeds that a judge tries: a fixed few, or those that the environment asks for.</summary>
internal static class Seeds
{
    public static IEnumerable<int> Take(int usualCount) =>
        Enumerable.Range(Setting("TABLEWRIGHT_FIRST_SEED") ?? 1, Setting("TABLEWRIGHT_SEEDS") ?? usualCount);

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } given ? int.Parse(given, CultureInfo.InvariantCulture) : null;
}
