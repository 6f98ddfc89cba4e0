using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>
/// Makes random SQL from rules of the form <c>name: one | another</c>, in which <c>{name}</c> stands for a rule or for a hook.
/// A line that starts with <c>|</c> continues its rule, and a later rule replaces an earlier one of its name.
/// Deep down, a rule takes its first form, which must not recurse.
/// </summary>
internal sealed partial class Grammar(string text, Random random)
{
    private const int MaxDepth = 5;

    private readonly Dictionary<string, string[]> _rules = Continuation().Replace(text, " | ").Split('\n')
        .Select(line => line.Split(": ", 2))
        .GroupBy(rule => rule[0])
        .ToDictionary(same => same.Key, same => same.Last()[1].Split(" | "));

    public Dictionary<string, Func<string>> Hooks { get; } = [];

    /// <summary>The seeds from 1 to the count. <c>TABLEWRIGHT_FIRST_SEED</c> and <c>TABLEWRIGHT_SEEDS</c> choose others.</summary>
    public static IEnumerable<int> Seeds(int count) => Tablewright.Seeds.Take(count);

    public T? Pick<T>(IReadOnlyList<T> items) => items.Count == 0 ? default : items[random.Next(items.Count)];

    public string Expand(string rule, int depth = 0) => Hooks.TryGetValue(rule, out var hook)
        ? hook()
        : Reference().Replace(depth > MaxDepth ? _rules[rule][0] : Pick(_rules[rule])!, match => Expand(match.Groups[1].Value, depth + 1));

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Reference();

    [GeneratedRegex(@"\n\s+\| ")]
    private static partial Regex Continuation();
}
