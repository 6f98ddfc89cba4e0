namespace Tablewright.Compiler.Project;

/// <summary>Works on paths with forward slashes, without looking at a disk.</summary>
public static class Paths
{
    /// <summary>The path with forward slashes, and with no <c>.</c> or <c>..</c> inside.</summary>
    public static string Normalize(string path)
    {
        path = path.Replace('\\', '/');
        List<string> parts = [];
        foreach (var part in Split(path).Where(part => part != "."))
        {
            if (part == ".." && parts is [.., not ".."])
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                parts.Add(part);
            }
        }

        return new string('/', path.TakeWhile(c => c == '/').Count()) + string.Join("/", parts);
    }

    /// <summary>The way from a folder to a path.</summary>
    public static string Relative(string folder, string path)
    {
        var (from, to) = (Split(folder), Split(path));
        var common = from.Zip(to, (left, right) => left == right).TakeWhile(same => same).Count();
        return string.Join("/", [.. Enumerable.Repeat("..", from.Length - common), .. to.Skip(common)]);
    }

    /// <summary>The folder that holds a file or folder, with a slash at its end. It is empty for the top.</summary>
    internal static string FolderOf(string path) => path[..(path.TrimEnd('/').LastIndexOf('/') + 1)];

    internal static string NameOf(string path) => path[FolderOf(path).Length..].TrimEnd('/');

    /// <summary>The folders around a path, from the nearest on.</summary>
    internal static IEnumerable<string> FoldersAround(string path)
    {
        for (var folder = FolderOf(path); folder.Length > 0; folder = FolderOf(folder))
        {
            yield return folder;
        }
    }

    internal static bool IsBelow(string path, string folder) => path.StartsWith(folder, StringComparison.Ordinal);

    internal static bool HasExtension(string path, params string[] extensions) =>
        Array.Exists(extensions, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>The deepest folder that holds all the paths.</summary>
    internal static string CommonFolder(IReadOnlyList<string> paths) =>
        paths.Take(1).SelectMany(FoldersAround).FirstOrDefault(folder => paths.All(path => IsBelow(path, folder))) ?? "";

    internal static string[] Split(string path) => path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
}
