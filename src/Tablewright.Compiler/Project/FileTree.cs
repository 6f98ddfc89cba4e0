using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>
/// The files of a schema and those around them, which they may include or be listed in. All paths are full and normalized.
/// </summary>
/// <param name="root">The project's folder, from which the names of migrations start.</param>
/// <param name="paths">The files that are known to be there.</param>
/// <param name="read">Reads a file, or gives null if it cannot.</param>
public sealed class FileTree(string root, IEnumerable<string> paths, Func<string, SqlFile?> read)
{
    private readonly Dictionary<string, SqlFile?> _files = [];

    internal IReadOnlyList<string> All { get; } = [.. paths.Distinct().OrderBy(path => path, StringComparer.Ordinal)];

    /// <summary>Each file that has been asked for, with what was found.</summary>
    internal IReadOnlyDictionary<string, SqlFile?> ReadSoFar => _files;

    /// <summary>Whether a file of this name may state the order of others.</summary>
    public static bool MayStateOrder(string path) =>
        SqitchPlan.IsOne(path) || DrizzleJournal.IsOne(path) || LiquibaseChangelog.MayBeOne(path);

    internal SqlFile? Read(string path) => _files.TryGetValue(path, out var file) ? file : _files[path] = read(path);

    internal string TextOf(string path) => Read(path)?.Text ?? "";

    internal string NameOf(string path) => Paths.Relative(root, path);

    /// <summary>Finds a file that another names from a folder that is not known: its own, or one around it.</summary>
    /// <param name="name">The path as it is written. A full one may be that of a container, so its ends are tried.</param>
    /// <param name="from">The file that names it.</param>
    internal string? Find(string name, string from)
    {
        var parts = Paths.Split(name);
        var ends = Enumerable.Range(0, name is ['/', ..] ? parts.Length : 1).Select(skipped => string.Join("/", parts.Skip(skipped)));
        return ends.SelectMany(end => Paths.FoldersAround(from).Select(folder => Paths.Normalize(folder + end)))
            .FirstOrDefault(path => Read(path) is not null);
    }

    internal string? FindBeside(string name, string from) =>
        Paths.Normalize(Paths.FolderOf(from) + name) is var path && Read(path) is not null ? path : null;
}
