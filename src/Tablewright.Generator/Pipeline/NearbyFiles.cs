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

    /// <param name="folder">The project's folder.</param>
    /// <param name="known">Gives the files that have been read already.</param>
    /// <param name="nearby">All files.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static FileTree TreeOf(
        string folder, Func<string, SqlFile?> known, IEnumerable<AdditionalText> nearby, CancellationToken cancellationToken)
    {
        var others = nearby.ToLookup(file => Paths.Normalize(file.Path));
        return new(folder, others.Select(file => file.Key), path => known(path) ?? Read(path));

        SqlFile? Read(string path) =>
            others[path].FirstOrDefault() is { } file && file.GetText(cancellationToken) is { } text
                ? new(file.Path, text.ToString())
                : null;
    }
}
