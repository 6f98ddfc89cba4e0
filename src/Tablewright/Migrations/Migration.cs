using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>A file or a C# step.</summary>
internal sealed record Migration(string Name, SchemaScript? Script, MigrationStep? Step)
{
    private const string Folder = "/migrations/";

    public string Checksum => Script?.Checksum ?? "";

    /// <summary>Flyway's <c>R__</c> files run again whenever they change.</summary>
    public bool IsRepeatable => Script is not null && Name.Split('/')[^1].StartsWith("R__", StringComparison.OrdinalIgnoreCase);

    /// <summary>The files, with each step after what it names.</summary>
    public static List<Migration> Arrange(IEnumerable<SchemaScript> scripts, IReadOnlyList<MigrationStep> steps)
    {
        List<Migration> all = [.. scripts.Select(script => new Migration(NameOf(script.Path), script, null))];
        foreach (var step in steps)
        {
            var after = IndexOf(all, step.After, $"The step '{step.Name}' is to follow");
            var next = all.FindIndex(after + 1, migration => migration.Step is null);
            all.Insert(next < 0 ? all.Count : next, new(step.Name, null, step));
        }

        return all.CountBy(migration => migration.Name).FirstOrDefault(count => count.Value > 1).Key is { } repeated
            ? throw new MigrationException($"Two migrations have the name '{repeated}'. Rename one that has not been applied yet.")
            : all;
    }

    public static int IndexOf(List<Migration> all, string name, string context) =>
        all.FindIndex(migration => migration.Name == name) is >= 0 and var index
            ? index
            : throw new MigrationException(
                $"{context} '{name}', but no migration has that name.{(all is [.., var last] ? $" The last is '{last.Name}'." : "")}");

    /// <summary>The name does not depend on where the folder is, so the program and the tool agree on it.</summary>
    private static string NameOf(string path)
    {
        if ($"/{path}".LastIndexOf(Folder, StringComparison.OrdinalIgnoreCase) is >= 0 and var at)
        {
            return path[(at + Folder.Length - 1)..];
        }

        // Some tools give each version a folder, in which the names of the files repeat.
        var parts = path.Split('/');
        return string.Join('/', parts.TakeLast(1 + parts.SkipLast(1).Reverse().TakeWhile(IsVersion).Count()));
    }

    private static bool IsVersion(string folder) => folder is [>= '0' and <= '9', ..] or ['v' or 'V', >= '0' and <= '9', ..];
}
