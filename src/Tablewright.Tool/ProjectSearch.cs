using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Tablewright.Compiler;
using Tablewright.Compiler.Project;

namespace Tablewright.Tool;

/// <summary>Finds the SQL files that a project's build takes, so that a scratch file beside them is never run.</summary>
internal static class ProjectSearch
{
    private const string Remedy = "Name the files, or their folder.";

    /// <summary>A property of Tablewright.targets, which tells that a project has imported it.</summary>
    private const string SearchPattern = "_TablewrightSearchPattern";

    /// <summary>The schema files of the project or solution at a path. Null if it is neither, or makes no use of Tablewright.</summary>
    /// <exception cref="IOException">It has no schema for the dialect, or several, or a setting that is wrong.</exception>
    public static FoundFiles? Find(string path, string? dialect)
    {
        var projects = ProjectsAt(path);
        var schemas = projects.SelectMany(ItemsOf)
            .Where(item => dialect is null || !item.NamesDialect || item.Dialects.Contains(dialect))
            .GroupBy(item => (item.Project, item.Namespace))
            .ToList();
        return schemas switch
        {
            [var only] => new([.. only.Select(item => item.Input)], [.. only.SelectMany(item => item.Dialects)])
            {
                Project = Path.GetDirectoryName(Path.GetFullPath(only.Key.Project)),
            },
            [] when !Array.Exists(projects, project => Mentions(project, "Tablewright") || Mentions(project, "SqlSchema")) => null,
            [] => throw new FileNotFoundException(
                $"The build of '{path}' takes no SQL file{(dialect is null ? "" : $" for {dialect}")}. {Remedy}"),
            _ => throw new IOException(
                $"'{path}' has several schemas, such as those of '{schemas[0].First().Input.Path}' and '{schemas[1].First().Input.Path}'. "
                + "Name the files of one, or their folder."),
        };
    }

    /// <summary>
    /// The current folder, which must be that of a project with a schema, since a folder's scratch files must not be run.
    /// </summary>
    /// <exception cref="IOException">It is not.</exception>
    public static string RequireHere() =>
        Array.Exists(
            ProjectsAt("."), project => Mentions(project, "Tablewright") || Mentions(project, "SqlSchema") || Search(project).Any())
            ? "."
            : throw new FileNotFoundException($"The current folder has no project with a schema. {Remedy}");

    private static string[] ProjectsAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase) && File.Exists(path) ? [path] : [];
        }

        var isSolution = Directory.EnumerateFiles(path).Any(file => Path.GetExtension(file) is ".sln" or ".slnx");
        return Directory.GetFiles(path, "*.csproj", isSolution ? SearchOption.AllDirectories : SearchOption.TopDirectoryOnly);
    }

    private static bool Mentions(string project, string word) =>
        File.ReadAllText(project).Contains(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Where MSBuild cannot be asked, the search is done here.</summary>
    private static List<Item> ItemsOf(string project)
    {
        using var evaluated = Evaluate(project);
        if (evaluated is null && Mentions(project, "SqlSchema"))
        {
            throw new IOException($"'{project}' names its SQL files, and 'dotnet msbuild' could not read it. {Remedy}");
        }

        var root = evaluated?.RootElement;
        var providers = ProvidersOf(project, Items("TablewrightProvider").Select(item => Text(item, "Identity")));
        var items = Items("SqlSchema").ConvertAll(item => ItemOf(project, name => Text(item, name), providers));
        var hasSearched = root is { } read && Text(read.GetProperty("Properties"), SearchPattern).Length > 0;
        return items.Count == 0 && !hasSearched
            ? [.. Search(project).Select(file => ItemOf(project, name => name == "FullPath" ? file : "", providers))]
            : items;

        List<JsonElement> Items(string type) => root?.GetProperty("Items").GetProperty(type).EnumerateArray().ToList() ?? [];

        static string Text(JsonElement element, string name) => element.TryGetProperty(name, out var value) ? value.GetString() ?? "" : "";
    }

    private static Item ItemOf(string project, Func<string, string> attribute, List<string> providers)
    {
        var dialect = attribute("Dialect").Trim().ToLowerInvariant();
        var input = FileSettings.TryRead(attribute, out var settings) is { } problem
            ? throw new IOException($"In '{project}': {problem}")
            : new SchemaInput(Path.GetRelativePath(".", attribute("FullPath")), settings);
        return new(project, attribute("Namespace"), input, dialect.Length > 0 ? [dialect] : providers, NamesDialect: dialect.Length > 0);
    }

    /// <summary>The provider packages name their dialects once they are restored. Until then their own names do.</summary>
    private static List<string> ProvidersOf(string project, IEnumerable<string> restored) => restored.ToList() is [_, ..] named
        ? named
        : [.. SqlDialect.All.Select(dialect => dialect.Name).Where(name => Mentions(project, $"Tablewright.{name}"))];

    private static IEnumerable<string> Search(string project)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(project))!;
        return DiskFiles.Below(folder).Where(file => DiskFiles.IsSql(file) && SchemaLayout.IsSearchedFor(Paths.Relative(folder, file)));
    }

    /// <summary>Has MSBuild read the project, which runs no target. Null where there is no SDK, or the project is broken.</summary>
    private static JsonDocument? Evaluate(string project)
    {
        // Until a project is restored it lacks the package's search, so it gets the tool's copy.
        var search = Path.Combine(AppContext.BaseDirectory, "Tablewright.targets");
        string[] arguments =
        [
            "msbuild", project, "-getItem:SqlSchema,TablewrightProvider", $"-property:CustomAfterMicrosoftCommonTargets=\"{search}\"",
            $"-getProperty:{SearchPattern}", "-nodeReuse:false",
        ];
        try
        {
            using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["DOTNET_NOLOGO"] = "1" },
            })!;
            process.BeginErrorReadLine();
            var json = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? JsonDocument.Parse(json) : null;
        }
        catch (Exception error) when (error is Win32Exception or JsonException)
        {
            return null;
        }
    }

    private sealed record Item(string Project, string Namespace, SchemaInput Input, List<string> Dialects, bool NamesDialect);
}
