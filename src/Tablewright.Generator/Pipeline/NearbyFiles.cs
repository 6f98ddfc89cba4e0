using Microsoft.CodeAnalysis;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Generator.Pipeline;

/// <summary>The additional files that a schema's own may include or be listed in. Each is read only if one asks for it.</summary>
internal static class NearbyFiles
{
    /// <summary>Views are additional files too, and an edit to one should compile no schema.</summary>
    public static bool MayMatter(string path) =>
        !path.EndsWith(".razor", StringComparison.OrdinalIgnoreCase) && !path.EndsWith(".cshtml", StringComparison.OrdinalIgnoreCase);

    public static FileTree TreeOf(IReadOnlyList<SchemaFile> own, IEnumerable<AdditionalText> nearby, CancellationToken cancellationToken)
    {
        var (read, others) = (own.ToLookup(file => file.Settings.Path), nearby.ToLookup(file => Paths.Normalize(file.Path)));
        return new(own[0].Settings.ProjectFolder, others.Select(file => file.Key), path => read[path].FirstOrDefault()?.File ?? Read(path));

        SqlFile? Read(string path) =>
            others[path].FirstOrDefault() is { } file && file.GetText(cancellationToken) is { } text
                ? new(file.Path, text.ToString())
                : null;
    }
}
