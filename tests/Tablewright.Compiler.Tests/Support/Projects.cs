using Tablewright.Compiler.Project;

namespace Tablewright.Compiler.Tests.Support;

/// <summary>Loads a project whose files are in memory.</summary>
internal static class Projects
{
    private const string Root = "/app/";

    /// <summary>Takes one text in which a line such as <c>=== db/a.sql</c> starts each file.</summary>
    /// <param name="dialect">The dialect.</param>
    /// <param name="files">The files. The SQL files among them are given, but for those whose heading has <c>=== (a path)</c>.</param>
    /// <param name="settings">Attributes of a SqlSchema item, as in <c>Environment=test|Variables=a=1</c>.</param>
    public static SchemaProject Load(string dialect, string files, string settings = "") => Load(
        dialect,
        files.ReplaceLineEndings("\n").Split("=== ").Skip(1).Select(file => file.Split('\n', 2))
            .Select(file => (file[0], file.ElementAtOrDefault(1) ?? "")),
        settings);

    public static SchemaProject Load(string dialect, IEnumerable<(string Path, string Text)> files, string settings = "")
    {
        var attributes = settings.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        Assert.Null(FileSettings.TryRead(attributes.GetValueOrDefault, out var read));
        var all = files.ToList();
        var texts = all.ToDictionary(file => Root + file.Path.Trim('(', ')'), file => file.Text);
        var tree = new FileTree(Root, texts.Keys, path => texts.TryGetValue(path, out var text) ? new(path[Root.Length..], text) : null);
        var given = all.Where(file => file.Path.EndsWith(".sql", StringComparison.Ordinal));
        return SchemaProject.Load(SqlDialect.Find(dialect)!, [.. given.Select(file => new SchemaInput(Root + file.Path, read))], tree);
    }

    /// <summary>The tables with their columns, which must have come without a diagnostic.</summary>
    public static string Outline(this SchemaProject project)
    {
        Assert.True(project.Diagnostics.Count == 0, string.Join('\n', project.Diagnostics));
        return project.Declared.Catalog.Outline();
    }

    /// <summary>The paths of the scripts that have statements, without their extension.</summary>
    public static string Order(this SchemaProject project) => string.Join(
        ' ', project.Scripts.Where(script => script.File.GetScript().Count > 0)
            .Select(script => script.Path.Replace(".sql", "", StringComparison.Ordinal)));
}
