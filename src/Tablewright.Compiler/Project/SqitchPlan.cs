using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Reads a Sqitch plan: a line for each change, and one that starts with <c>@</c> for each tag.</summary>
internal static class SqitchPlan
{
    private static readonly Regex Entry = new(
        @"^[ \t]*(?<sign>[+-]?)[ \t]*(?<tag>@?)(?<name>[^\s%#@][^\s\[]*)", RegexOptions.Multiline | RegexOptions.CultureInvariant);

    private static readonly string[] TestFolders = ["revert", "verify", "test", "tests", "t"];

    public static bool IsOne(string path) => Paths.HasExtension(path, ".plan");

    public static Listing? Read(string path, FileTree tree)
    {
        if (tree.Read(path) is not { } file || !(file.Text.Contains("%project") || Paths.NameOf(path) == "sqitch.plan"))
        {
            return null;
        }

        var (listing, source) = (new Listing(path), new SourceText(file));
        var entries =
            Entry.Matches(file.Text.Replace('\uFEFF', ' ')).Cast<Match>().Where(entry => entry.Groups["sign"].Value != "-").ToList();
        var changes = entries.FindAll(entry => !IsTag(entry)).ToLookup(NameOf);
        var folder = FindScripts(path, entries.Where(entry => !IsTag(entry)).Select(NameOf).FirstOrDefault(), tree);
        for (var i = 0; i < entries.Count; i++)
        {
            var entry = entries[i];
            if (IsTag(entry))
            {
                continue;
            }

            // A change that is reworked later keeps its first script under the name of a tag between the two.
            var name = NameOf(entry);
            var scripts = changes[name].Last() == entry
                ? [name]
                : entries.Skip(i + 1).TakeWhile(next => IsTag(next) || NameOf(next) != name).Where(IsTag)
                    .Select(tag => $"{name}@{NameOf(tag)}");
            var found = scripts.Select(script => $"{folder}{script}.sql").LastOrDefault(script => tree.Read(script) is not null);
            listing.Add(found, $"deploy/{name}.sql", source.Locate(new(entry.Index, entry.Index + entry.Length)));
        }

        listing.Folders.UnionWith([folder, .. TestFolders.Select(name => $"{Paths.FolderOf(folder)}{name}/")]);
        return listing;
    }

    private static bool IsTag(Match entry) => entry.Groups["tag"].Length > 0;

    private static string NameOf(Match entry) => entry.Groups["name"].Value;

    /// <summary>The configuration may put the scripts in any folder, so they are found by the first of them.</summary>
    private static string FindScripts(string plan, string? firstChange, FileTree tree)
    {
        var (home, script) = (Paths.FolderOf(plan), $"{firstChange}.sql");
        return tree.Read($"{home}deploy/{script}") is not null ? home + "deploy/" : tree.All
            .Where(path => Paths.IsBelow(path, home) && path.EndsWith("/" + script, StringComparison.Ordinal))
            .Select(path => path[..^script.Length])
            .Where(folder => Paths.NameOf(folder) is not ("revert" or "verify"))
            .OrderBy(folder => Paths.NameOf(folder) != "deploy")
            .FirstOrDefault() ?? home + "deploy/";
    }
}
