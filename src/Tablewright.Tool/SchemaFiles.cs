using Tablewright.Compiler;
using Tablewright.Compiler.Text;

namespace Tablewright.Tool;

/// <summary>Reads and compiles the files that the command line names.</summary>
internal static class SchemaFiles
{
    private static readonly EnumerationOptions EveryFileBelow = new()
    {
        RecurseSubdirectories = true,
        MatchCasing = MatchCasing.CaseInsensitive,
        IgnoreInaccessible = false,
    };

    /// <summary>Compiles the files and prints the diagnostics. If they cannot be read, says why and returns null.</summary>
    public static SchemaCompilation? Compile(SqlDialect dialect, IEnumerable<string> paths, TextWriter errors)
    {
        try
        {
            var files = paths.SelectMany(Expand)
                .DistinctBy(Path.GetFullPath)
                .Select(path => SqlFileDecoder.Decode(path, File.ReadAllBytes(path)));
            var result = dialect.Compile([.. files.Select(file => dialect.Parse(file))]);
            foreach (var diagnostic in result.Diagnostics)
            {
                errors.WriteLine(diagnostic);
            }

            return result;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            errors.WriteLine($"tablewright: error: {error.Message}");
            return null;
        }
    }

    private static string[] Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw new FileNotFoundException($"There is no file or folder '{path}'.");
        }

        // A build may have copied the files into its output.
        var files = Directory.GetFiles(path, "*.sql", EveryFileBelow)
            .Where(file => !Path.GetRelativePath(path, file).Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj"));
        return files.ToArray() is [_, ..] found ? found : throw new FileNotFoundException($"The folder '{path}' holds no .sql file.");
    }
}
