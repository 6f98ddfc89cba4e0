using System.Collections.Concurrent;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Pipeline;
using Tablewright.Generator.Settings;

namespace Tablewright.Check.Project;

/// <summary>Compiles schema files. An editor makes a new compilation at each keystroke, so a schema is kept until a file changes.</summary>
internal static class SchemaCache
{
    private const int MostSchemas = 16;

    private static readonly ConcurrentDictionary<(string Folder, string Namespace, string Dialect), Entry> Entries = new();

    public static CheckedSchema Load(SqlDialect dialect, List<SchemaSettings> settings, IEnumerable<AdditionalText> additional)
    {
        var nearby = additional.Where(file => NearbyFiles.MayMatter(file.Path)).ToList();
        var tree = NearbyFiles.TreeOf(settings[0].ProjectFolder, _ => null, nearby, CancellationToken.None);
        return Load(dialect, settings, tree) with { OtherFiles = new(() => ReadOthers(settings, nearby)) };
    }

    private static List<string> ReadOthers(List<SchemaSettings> settings, List<AdditionalText> nearby) =>
    [
        .. from file in nearby
           where file.Path.EndsWith(".sql", StringComparison.OrdinalIgnoreCase)
               && !settings.Exists(own => own.Path == Paths.Normalize(file.Path))
           select file.GetText()?.ToString() ?? "",
    ];

    private static CheckedSchema Load(SqlDialect dialect, List<SchemaSettings> settings, FileTree tree)
    {
        var key = (settings[0].ProjectFolder, settings[0].Namespace, dialect.Name);
        if (Entries.TryGetValue(key, out var kept) && kept.Settings.SequenceEqual(settings) && kept.Paths.SequenceEqual(tree.All)
            && kept.Read.TrueForAll(file => tree.Read(file.Key) == file.Value))
        {
            return kept.Schema;
        }

        var project = SchemaProject.Load(dialect, settings.ConvertAll(file => new SchemaInput(file.Path, file.File)), tree);
        var unfollowed =
            project.Declared.Diagnostics.Where(found => found.Rule == SchemaRules.NotFollowed).Select(found => found.Location.Path);
        var schema = new CheckedSchema(new(settings[0].Namespace, project))
        {
            Errors = [.. project.Diagnostics.Where(found => found.Rule.IsError)],
            UnfollowedFiles = [.. unfollowed.Distinct().Select(path => tree.TextOf(Paths.Normalize(path)))],
        };
        if (Entries.Count >= MostSchemas)
        {
            Entries.Clear();
        }

        Entries[key] = new(settings, tree.All, [.. tree.ReadSoFar], schema);
        return schema;
    }

    private sealed record Entry(
        List<SchemaSettings> Settings, IReadOnlyList<string> Paths, List<KeyValuePair<string, SqlFile?>> Read, CheckedSchema Schema);
}
