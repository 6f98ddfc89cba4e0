using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>The lines such as <c>-- name: GetBook :one</c> that start the queries of a file.</summary>
internal static class QueryHeaders
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex FileName = new(@"(^|/)queries/|(^|[/.])queries\.sql$|(^|/)query\.sql$", AnyCase);

    public static Regex Line { get; } = new(
        @"(?<=^|[\r\n])[ \t\uFEFF]*(--|#|/\*)[ \t]*name:[ \t]*(?<name>[^\s:*]*)(?<rest>[^\r\n]*)", RegexOptions.CultureInvariant);

    public static bool AreIn(string text) => text.Contains("name:") && Line.IsMatch(text);

    /// <summary>A file with the name of a query file is no part of the schema if it has queries, and none of them makes a table.</summary>
    public static LeftOutFile? WhyLeftOut(string path, FileTree tree)
    {
        var name = tree.NameOf(path);
        return FileName.IsMatch(name) && !SchemaLayout.IsSearchedFor(name) && tree.TextOf(path) is var text && AreIn(text)
            && !CreatedNames.TablesIn(text).Any()
                ? new(path, "it holds queries")
                : null;
    }
}
