using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>A program's migrations.</summary>
/// <param name="All">The files in their order, with each step after what it names.</param>
/// <param name="LeftOut">The names of undo files. A history may have them from a version that took them for migrations.</param>
internal sealed record MigrationSet(List<Migration> All, HashSet<string> LeftOut)
{
    public static MigrationSet Of(IReadOnlyList<SchemaScript> scripts, IReadOnlyList<MigrationStep> steps)
    {
        var set = new MigrationSet(
            Migration.OfFiles(scripts), [.. scripts.Where(script => script.IsLeftOut).Select(script => Migration.NameOf(script.Path))]);
        foreach (var step in steps)
        {
            var after = set.IndexOf(step.After, $"The step '{step.Name}' is to follow");
            var next = set.All.FindIndex(after + 1, migration => migration.Step is null);
            set.All.Insert(next < 0 ? set.All.Count : next, new(step.Name, null, step));
        }

        return set.All.CountBy(migration => migration.Name).FirstOrDefault(count => count.Value > 1).Key is { } repeated
            ? throw new MigrationException($"Two migrations have the name '{repeated}'. Rename one that has not been applied yet.")
            : set;
    }

    public int IndexOf(string name, string context) => All.FindIndex(migration => migration.Name == name) is >= 0 and var index
        ? index
        : throw new MigrationException(
            $"{context} '{name}', but no migration has that name.{(All is [.., var last] ? $" The last is '{last.Name}'." : "")}");
}
