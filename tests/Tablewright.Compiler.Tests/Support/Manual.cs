namespace Tablewright.Compiler.Tests.Support;

/// <summary>The pages under docs/, whose examples the tests run.</summary>
internal static class Manual
{
    public static string Read(string page) => File.ReadAllText(Path.Combine(Folders.Root, "docs", page));

    public static IEnumerable<string> Blocks(string text, string language) =>
        text.Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);
}
