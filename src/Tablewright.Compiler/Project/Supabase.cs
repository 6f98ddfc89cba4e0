using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>How a Supabase project is laid out, and what its database has before the first migration.</summary>
internal static class Supabase
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex OwnFolder = new(@"(^|/)supabase/((migrations|schemas)/|[^/]*$)", Options);
    private static readonly Regex OtherFolder = new(@"(^|/)supabase/(tests|snippets)/", Options);
    private static readonly Regex OwnNames = new(@"\bauth""?\.""?(uid|jwt)""?\(\)|\bsupabase_(admin|auth_admin|realtime)\b", Options);

    public static SqlFile Objects { get; } = ReadObjects();

    /// <summary>Whether the files are in its folder, or use its functions or roles.</summary>
    public static bool IsHostOf(IReadOnlyList<ChosenFile> files, FileTree tree) =>
        files.Select(file => file.Settings.Host).NotNull().FirstOrDefault() is { } host
            ? host == FileSettings.Supabase
            : files.Any(file => OwnFolder.IsMatch(file.Path) || UsesOwnNames(tree.TextOf(file.Path)));

    public static LeftOutFile? WhyLeftOut(string path) => OtherFolder.IsMatch(path) ? new(path, "it is a test or a saved query") : null;

    // The plain search first, since a dump may be long.
    private static bool UsesOwnNames(string text) => (text.Contains("auth") || text.Contains("supabase_")) && OwnNames.IsMatch(text);

    private static SqlFile ReadObjects()
    {
        using var reader = new StreamReader(typeof(Supabase).Assembly.GetManifestResourceStream("supabase.sql")!);
        return new("supabase.sql", reader.ReadToEnd());
    }
}
