using Tablewright.Compiler;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Tool;

/// <summary>The files that a path stands for, and the dialects that it suggests.</summary>
internal sealed record FoundFiles(IReadOnlyList<SchemaInput> Inputs, IReadOnlyList<string> Dialects)
{
    /// <summary>The folder of the project that they are of, if they are.</summary>
    public string? Project { get; init; }
}

/// <summary>Gathers the files of the command line, and those around them that they may include or be listed in.</summary>
internal sealed class DiskFiles
{
    private const int FoldersAbove = 4;

    /// <summary>By its full path, what messages call a file that was given.</summary>
    private readonly Dictionary<string, string> _given = [];
    private readonly HashSet<string> _nearby = [];
    private string? _project;

    public static string FullPath(string path) => Paths.Normalize(Path.GetFullPath(path));

    /// <summary>The files below a folder, but for a build's output and what a package manager has fetched.</summary>
    public static IEnumerable<string> Below(string folder) =>
        Directory.EnumerateFiles(folder).Where(file => Path.GetFileName(file) is not ['.', ..]).Concat(
            new DirectoryInfo(folder).EnumerateDirectories()
                .Where(inner => inner.Name is not ("bin" or "obj" or "node_modules" or ['.', ..]) && !LeadsBack(inner))
                .SelectMany(inner => Below(Path.Combine(folder, inner.Name))));

    public static bool IsSql(string path) => path.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="IOException">The path stands for no file.</exception>
    public FoundFiles Add(string path, string? dialect)
    {
        var found = ProjectSearch.Find(path, dialect)
            ?? new([.. FilesAt(path).Select(file => new SchemaInput(file, FileSettings.None))], []);
        _project ??= found.Project;
        foreach (var input in found.Inputs)
        {
            _given.TryAdd(FullPath(input.Path), File.Exists(input.Path) ? input.Path : throw Missing(input.Path));
        }

        var lists =
            found.Inputs.Where(input => SchemaLayout.IsListing(input.Path)).Select(input => Path.GetDirectoryName(FullPath(input.Path)));
        var folders = lists.Append(found.Project ?? path).OfType<string>().Where(Directory.Exists);
        _nearby.UnionWith(folders.SelectMany(Below).Select(FullPath).Where(file => IsSql(file) || FileTree.MayStateOrder(file)));
        return found with { Inputs = [.. found.Inputs.Select(input => input with { Path = FullPath(input.Path) })] };
    }

    public FileTree ToTree()
    {
        var around = _given.Keys.Select(Path.GetDirectoryName).Distinct()
            .SelectMany(folder => Upwards(folder).Take(FoldersAbove).Append(Path.Combine(folder!, "meta")))
            .Distinct()
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", new EnumerationOptions()));

        // Within a migrations folder, names start at that folder.
        var here = Directory.GetCurrentDirectory();
        var root = _project
            ?? (Path.GetFileName(here).Equals("migrations", StringComparison.OrdinalIgnoreCase) ? Path.GetDirectoryName(here)! : here);
        return new(root, [.. _given.Keys, .. _nearby, .. around.Select(FullPath).Where(FileTree.MayStateOrder)], Read);
    }

    private static bool LeadsBack(DirectoryInfo folder) =>
        folder.ResolveLinkTarget(returnFinalTarget: true) is { } target
            && folder.FullName.StartsWith(target.FullName, StringComparison.Ordinal);

    private static IEnumerable<string> Upwards(string? folder) =>
        folder is null ? [] : Upwards(Path.GetDirectoryName(folder)).Prepend(folder);

    private static FileNotFoundException Missing(string path) => new($"There is no file or folder '{path}'.");

    private static List<string> FilesAt(string path) => !Directory.Exists(path) ? [path]
        : Below(path).Where(IsSql).ToList() is [_, ..] files ? files
        : Below(path).Where(file => FileTree.MayStateOrder(FullPath(file))).ToList() is [_, ..] lists ? lists
        : throw new FileNotFoundException($"The folder '{path}' holds no .sql file.");

    private SqlFile? Read(string path) => File.Exists(path)
        ? SqlFileDecoder.Decode(_given.GetValueOrDefault(path) ?? Path.GetRelativePath(".", path), File.ReadAllBytes(path))
        : null;
}
