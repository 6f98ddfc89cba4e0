using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Tablewright.Compiler.Project;

namespace Tablewright.Tool;

/// <summary>Finds the SQL files that a project's build takes, so that a scratch file beside them is never run.</summary>
internal static class ProjectSearch
{
    private const string Remedy = "Name the files, or their folder.";

    /// <summary>The schema files of the project or solution at a path. Null if it is neither, or makes no use of Tablewright.</summary>
    /// <exception cref="IOException">It has no schema for the dialect, or several.</exception>
    public static string[]? Find(string path, string dialect)
    {
        var projects = ProjectsAt(path);
        var schemas = projects.SelectMany(ItemsOf)
            .Where(item => item.Dialect == "" || item.Dialect.Equals(dialect, StringComparison.OrdinalIgnoreCase))
            .GroupBy(item => (item.Project, item.Namespace), item => Path.GetRelativePath(".", item.Path))
            .ToList();
        return schemas switch
        {
            [var only] => [.. only],
            [] when !Array.Exists(projects, project => Mentions(project, "Tablewright") || Mentions(project, "SqlSchema")) => null,
            [] => throw new FileNotFoundException($"The build of '{path}' takes no SQL file for {dialect}. {Remedy}"),
            _ => throw new IOException(
                $"'{path}' has several schemas, such as those of '{schemas[0].First()}' and '{schemas[1].First()}'. "
                + "Name the files of one, or their folder."),
        };
    }

    private static string[] ProjectsAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase) && File.Exists(path) ? [path] : [];
        }

        var isSolution = Directory.EnumerateFiles(path).Any(file => Path.GetExtension(file) is ".sln" or ".slnx");
        return Directory.GetFiles(path, "*.csproj", isSolution ? SearchOption.AllDirectories : SearchOption.TopDirectoryOnly);
    }

    private static bool Mentions(string project, string word) => File.ReadAllText(project).Contains(word, StringComparison.Ordinal);

    /// <summary>Until a project is restored it lacks the package's own search, which is then done here.</summary>
    private static List<Item> ItemsOf(string project)
    {
        using var evaluated = Evaluate(project);
        if (evaluated is null && Mentions(project, "SqlSchema"))
        {
            throw new IOException($"'{project}' names its SQL files, and 'dotnet msbuild' could not read it. {Remedy}");
        }

        var root = evaluated?.RootElement;
        List<Item> items =
        [
            .. from item in root?.GetProperty("Items").GetProperty("SqlSchema").EnumerateArray().ToList() ?? []
               select new Item(project, Text(item, "FullPath"), Text(item, "Namespace"), Text(item, "Dialect")),
        ];
        var searches = root is not { } read || Text(read.GetProperty("Properties"), "EnableDefaultSqlSchemaItems") != "false";
        return items.Count == 0 && searches ? [.. Search(project).Select(file => new Item(project, file, "", ""))] : items;

        static string Text(JsonElement element, string name) => element.TryGetProperty(name, out var value) ? value.GetString() ?? "" : "";
    }

    private static IEnumerable<string> Search(string project)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(project))!;
        return
            from file in Directory.EnumerateFiles(folder, "*.sql", SchemaFiles.EveryFileBelow)
            let relative = Path.GetRelativePath(folder, file).Replace('\\', '/')
            where !relative.Split('/').SkipLast(1).Any(part => part is "bin" or "obj" or "node_modules" or ['.', ..])
                && (SchemaLayout.IsMigration(relative) || SchemaLayout.IsSchemaFile(relative))
            select file;
    }

    /// <summary>Has MSBuild read the project, which runs no target. Null where there is no SDK, or the project is broken.</summary>
    private static JsonDocument? Evaluate(string project)
    {
        string[] arguments = ["msbuild", project, "-getItem:SqlSchema", "-getProperty:EnableDefaultSqlSchemaItems", "-nodeReuse:false"];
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

    private sealed record Item(string Project, string Path, string Namespace, string Dialect);
}
