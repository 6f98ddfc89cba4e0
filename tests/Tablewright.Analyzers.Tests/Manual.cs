using System.Text.RegularExpressions;

namespace Tablewright.Analyzers.Tests;

/// <summary>The examples of docs/diagnostics-queries.md.</summary>
internal static partial class Manual
{
    public static string Text { get; } = File.ReadAllText(Path.Combine(Repository.Root, "docs", "diagnostics-queries.md"));

    public static string Schema => Blocks(Text, "sql")[0];

    public static string Section(string id) =>
        Text.Split("\n## ").Single(section => section.StartsWith(id + "\n", StringComparison.Ordinal));

    public static List<string> Blocks(string text, string fence) =>
        [.. Fenced().Matches(text).Where(block => block.Groups[1].Value == fence).Select(block => block.Groups[2].Value)];

    [GeneratedRegex(@"^```([a-z ]+)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
