using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Decides which files make up a schema and in which order they run, as the migration tools do.</summary>
public static class MigrationFiles
{
    private static readonly Regex FlywayFile = new(@"^([vb])(\d+(?:[._]\d+)*)__", RegexOptions.CultureInvariant);
    private static readonly Regex UnusedCallback = new(
        @"^((before|after)(each)?(undo|clean|repair|info)|after(each)?migrate(statement)?error)(__.*)?\.sql$",
        RegexOptions.CultureInvariant);
    private static readonly Regex RareCallback = new(
        @"^(before|after)(baseline|eachmigratestatement)(__.*)?\.sql$", RegexOptions.CultureInvariant);
    private static readonly Regex FlywayCallback = new(
        @"^((?<First>before(each)?migrate|afterconnect|(before|after)validate)|(?<BeforeRepeatables>afterversioned|beforerepeatables)"
        + @"|(?<Callback>after(each)?migrate(applied)?))(__.*)?\.sql$",
        RegexOptions.CultureInvariant);
    private static readonly Regex DieselStamp = new(
        @"(?<=^|/)(\d{4})-(\d\d)-(\d\d)-(\d{6})(?=[^/]*/up\.sql$)", RegexOptions.CultureInvariant);

    private enum Stage
    {
        First,
        Plain,
        Versioned,
        BeforeRepeatables,
        Repeatable,
        Callback,
    }

    /// <summary>The files that an empty database gets, in the order in which they run.</summary>
    public static IReadOnlyList<T> Arrange<T>(IEnumerable<T> files, Func<T, string> path)
    {
        var entries = Sort(files, path).Runs;

        // On an empty database Flyway starts from its newest baseline.
        if (entries.Where(entry => entry.IsBaseline).OrderBy(entry => entry.Version, NaturalOrder.Instance).LastOrDefault() is { } newest)
        {
            entries.RemoveAll(entry => entry.Stage == Stage.Versioned && NaturalOrder.Instance.Compare(entry.Version, newest.Version) <= 0);
            entries.Insert(entries.Count(entry => entry.Stage < Stage.Versioned), newest);
        }

        return [.. entries.Select(entry => entry.File)];
    }

    /// <summary>The files that any database may get, in their order, and those left out that version 1.0 took for migrations.</summary>
    public static (IReadOnlyList<T> Migrations, IReadOnlyList<T> LeftOut) ArrangeHistory<T>(IEnumerable<T> files, Func<T, string> path)
    {
        var (runs, leftOut) = Sort(files, path);
        return ([.. runs.Select(entry => entry.File)], [.. leftOut.Select(entry => entry.File)]);
    }

    private static (List<Entry<T>> Runs, List<Entry<T>> LeftOut) Sort<T>(IEnumerable<T> files, Func<T, string> path)
    {
        var seen = new HashSet<string>();
        var all = files.Where(file => seen.Add(path(file).Replace('\\', '/'))).Select(file => Describe(file, path(file))).ToList();
        var undoFiles = new UndoFiles([.. all.Select(entry => entry.Path)]);
        all.RemoveAll(entry => UndoFiles.IsCertain(entry.Name) || UnusedCallback.IsMatch(entry.Name));
        var byRole = all.ToLookup(entry => RareCallback.IsMatch(entry.Name) || undoFiles.UndoesAnother(entry.Folder, entry.Name));

        // Flyway orders by version across folders. Where versions repeat, the folders are separate histories.
        var versioned = byRole[false].Where(entry => entry is { Stage: Stage.Versioned, IsBaseline: false }).ToList();
        var byFolder = versioned.Select(entry => entry.Version).Distinct().Count() < versioned.Count;
        var runs = byRole[false]
            .OrderBy(entry => entry.Stage)
            .ThenBy(entry => byFolder && entry is { Stage: Stage.Versioned, IsBaseline: false } ? entry.Folder : "", NaturalOrder.Instance)
            .ThenBy(entry => entry.Version, NaturalOrder.Instance)
            .ThenBy(entry => entry.IsBaseline)
            .ThenBy(entry => entry.Stage == Stage.Repeatable ? entry.Name.Replace('_', ' ') : "", StringComparer.Ordinal)
            .ThenBy(entry => DieselStamp.Replace(entry.Path, "$1$2$3$4"), NaturalOrder.Instance)
            .ThenBy(entry => path(entry.File), StringComparer.Ordinal);
        return ([.. runs], [.. byRole[true].OrderBy(entry => entry.Path, StringComparer.Ordinal)]);
    }

    private static Entry<T> Describe<T>(T file, string path)
    {
        path = path.Replace('\\', '/').ToLowerInvariant();
        var nameStart = path.LastIndexOf('/') + 1;
        var name = path[nameStart..];
        var flyway = FlywayFile.Match(name);
        var stage = flyway.Success ? Stage.Versioned
            : name.StartsWith("r__", StringComparison.Ordinal) ? Stage.Repeatable
            : FlywayCallback.Match(name) is not { Success: true } callback ? Stage.Plain
            : new[] { Stage.First, Stage.BeforeRepeatables, Stage.Callback }.First(stage => callback.Groups[stage.ToString()].Success);
        return new(file, path[..nameStart], name, stage, flyway.Groups[2].Value.Replace('_', '.'));
    }

    private sealed record Entry<T>(T File, string Folder, string Name, Stage Stage, string Version)
    {
        public string Path => Folder + Name;

        public bool IsBaseline => Stage == Stage.Versioned && Name[0] == 'b';
    }
}
