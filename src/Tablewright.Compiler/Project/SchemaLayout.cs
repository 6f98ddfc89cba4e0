using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>Tells schema files from migrations, by paths that start at the project's folder and have forward slashes.</summary>
public static class SchemaLayout
{
    private static readonly Regex External = new(
        @"\A\uFEFF?(\s*--[^\r\n]*[\r\n])*?\s*--[ \t]*tablewright:external\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Whether the search of a project without settings takes the file.</summary>
    public static bool IsSearchedFor(string path) => IsMigration(path) || HasSchemaName(path);

    /// <summary>Whether a file that a user names holds a list of SQL files, and no SQL.</summary>
    public static bool IsListing(string path) => FileChoice.IsListing(path);

    internal static bool IsMigration(string path) => path.Split('/').Contains("migrations", StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a path is that of a file that declares a schema, which Supabase's migrations are made from.</summary>
    internal static bool IsSchemaFile(string path) =>
        !IsMigration(path) && (HasSchemaName(path) || $"/{path}".Contains("/supabase/schemas/"));

    /// <summary>Whether a file declares what exists already, and so is read and never run.</summary>
    internal static bool IsExternal(string text) => External.IsMatch(text);

    private static bool HasSchemaName(string path) =>
        ("." + Paths.NameOf(path)).EndsWith(".schema.sql", StringComparison.OrdinalIgnoreCase);
}
