namespace Tablewright.Compiler.Project;

/// <summary>Tells schema files from migrations, by paths that start at the project's folder and have forward slashes.</summary>
public static class SchemaLayout
{
    /// <summary>Whether a path lies in a folder of migrations.</summary>
    public static bool IsMigration(string path) => path.Split('/').Contains("migrations", StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a path is that of a file that declares a whole schema.</summary>
    public static bool IsSchemaFile(string path) =>
        !IsMigration(path) && ("." + path.Split('/').Last()).EndsWith(".schema.sql", StringComparison.OrdinalIgnoreCase);

    /// <summary>Where there are both, schema files give the types and migrations are run. Any other file does both.</summary>
    public static SchemaLayout<T> Of<T>(IReadOnlyList<T> files, Func<T, string> path)
    {
        List<T> declarations = [.. files.Where(file => !IsMigration(path(file)))];
        List<T> scripts = [.. files.Where(file => !IsSchemaFile(path(file)))];
        var hasBoth = declarations.Count < files.Count && scripts.Count < files.Count;
        return hasBoth ? new(declarations, scripts, HasBoth: true) : new(files, files, HasBoth: false);
    }
}

/// <summary>The files of a schema by what they are for, each list in the order that was given.</summary>
/// <typeparam name="T">What stands for a file.</typeparam>
/// <param name="Declarations">What gives the types.</param>
/// <param name="Scripts">What is run on a database.</param>
/// <param name="HasBoth">Whether there are both schema files and migrations, which then have to agree.</param>
public sealed record SchemaLayout<T>(IReadOnlyList<T> Declarations, IReadOnlyList<T> Scripts, bool HasBoth);
