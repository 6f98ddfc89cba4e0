using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;

namespace Tablewright.Generator.Settings;

/// <summary>What one <c>SqlSchema</c> item says about its file, with the project's defaults filled in.</summary>
/// <param name="Namespace">Where the code goes. Files with one namespace form one schema.</param>
/// <param name="Dialects">The dialect that the item names, or else that of every provider package. Only one is of any use.</param>
/// <param name="IncludeTables">Patterns of the tables to generate; none means all.</param>
/// <param name="ExcludeTables">Patterns of the tables to leave out.</param>
/// <param name="ProjectFolder">The folder of the project file.</param>
/// <param name="Path">The file's full path, with forward slashes.</param>
internal sealed record SchemaSettings(
    string Namespace,
    EquatableArray<string> Dialects,
    EquatableArray<string> IncludeTables,
    EquatableArray<string> ExcludeTables,
    string ProjectFolder,
    string Path)
{
    /// <summary>What the compiler is told about the file.</summary>
    public FileSettings File { get; private init; } = FileSettings.None;

    /// <summary>What is wrong with one of those settings, if anything is.</summary>
    public string? Problem { get; private init; }

    public string RelativePath => Paths.Relative(ProjectFolder, Path);

    /// <summary>Reads what Tablewright.targets wrote: an entry for each item that names the file, and none for other files.</summary>
    public static IEnumerable<SchemaSettings> Read(AdditionalText file, AnalyzerConfigOptionsProvider options)
    {
        string Property(string name) => options.GlobalOptions.TryGetValue("build_property." + name, out var value) ? value : "";

        return options.GetOptions(file).TryGetValue("build_metadata.TablewrightFile.Schemas", out var items)
            ? Read(file, items, Property("ProjectDir"), Property("RootNamespace"), Property("TablewrightProviders"))
            : [];
    }

    /// <summary>The same, from the text that the targets of some project wrote and from that project's properties.</summary>
    public static IEnumerable<SchemaSettings> Read(AdditionalText file, string items, string folder, string rootNamespace, string dialects)
    {
        foreach (var item in items.Length == 0 ? [] : items.Split('^'))
        {
            var fields = item.Split('|');
            string? Field(int index) => fields.ElementAtOrDefault(index)?.Trim() is { Length: > 0 } text ? text : null;

            var problem = FileSettings.TryRead(name => Unescape(Field(4 + FileSettings.Names.IndexOf(name))), out var settings);
            yield return new(
                Field(0) ?? DefaultNamespace(rootNamespace),
                List((Field(1) ?? dialects).ToLowerInvariant()),
                List(Field(2)),
                List(Field(3)),
                folder,
                Paths.Normalize(file.Path))
            {
                File = settings,
                Problem = problem,
            };
        }
    }

    private static EquatableArray<string> List(string? text) =>
        (text ?? "").Split(',').Select(entry => entry.Trim()).Where(entry => entry.Length > 0).Distinct().ToEquatableArray();

    /// <summary>The root namespace defaults to the project's name, which need not be an identifier.</summary>
    public static string DefaultNamespace(string root)
    {
        var parts = root.Split(['.'], StringSplitOptions.RemoveEmptyEntries)
            .Select(part => string.Concat(part.TrimStart('@').Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_')))
            .Select(part => SyntaxFacts.IsValidIdentifier(part) ? part : "_" + part);
        return string.Join(".", [.. parts, "Db"]);
    }

    private static string? Unescape(string? text) =>
        text?.Replace("~1", "|").Replace("~2", "^").Replace("~3", "#").Replace("~4", ";").Replace("~5", "\n").Replace("~0", "~");
}
