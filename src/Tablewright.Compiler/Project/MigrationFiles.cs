using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>What the names of files say about whether they run and in which order, as the migration tools have it.</summary>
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

    /// <summary>Diesel compares the digits before the first underscore as text. Zeros after them make numbers compare alike.</summary>
    private static readonly Regex DieselStamp =
        new(@"(?<=^|/)(19|20)\d\d-?\d\d-?\d\d[\d-]*(?=[^/]*/up\.sql$)", RegexOptions.CultureInvariant);

    private enum Stage
    {
        First,
        Plain,
        Versioned,
        BeforeRepeatables,
        Repeatable,
        Callback,
    }

    /// <summary>The files that an empty database gets, in the order in which they run, as far as their names tell.</summary>
    public static IReadOnlyList<T> Arrange<T>(IEnumerable<T> files, Func<T, string> path)
    {
        var seen = new HashSet<string>();
        var distinct = files.Where(file => seen.Add(path(file).Replace('\\', '/'))).ToList();
        var whyLeftOut = FindLeftOut(distinct.Select(path));
        return FromNewestBaseline(Sort(distinct.Where(file => whyLeftOut(path(file)) is null), path), path);
    }

    /// <summary>Gives a function that says why one of the files is no migration, or gives null.</summary>
    internal static Func<string, LeftOutFile?> FindLeftOut(IEnumerable<string> paths)
    {
        var undoFiles = new UndoFiles([.. paths.Select(path => Describe(path, path).Path)]);
        return path => Describe(path, path) switch
        {
            var entry when UndoFiles.IsCertain(entry.Name) => new(path, "it undoes a migration") { WasNeverRun = true },
            var entry when UnusedCallback.IsMatch(entry.Name) => new(path, "it is a callback of another command") { WasNeverRun = true },
            var entry when RareCallback.IsMatch(entry.Name) => new(path, "it is a callback that is never run"),
            var entry when undoFiles.UndoesAnother(entry.Folder, entry.Name) => new(path, "it undoes or checks a migration"),
            _ => null,
        };
    }

    internal static bool IsFlywayMigration(string path) => Describe(path, path).Stage is not (Stage.Plain or Stage.Repeatable);

    internal static bool IsBaseline(string path) => Describe(path, path).IsBaseline;

    internal static bool RunsOnceEverywhere(string path) =>
        Describe(path, path) is { Stage: Stage.Plain or Stage.Versioned, IsBaseline: false };

    /// <summary>On an empty database Flyway starts from its newest baseline.</summary>
    internal static List<T> FromNewestBaseline<T>(IEnumerable<T> sorted, Func<T, string> path)
    {
        var entries = sorted.Select(file => Describe(file, path(file))).ToList();
        if (entries.Where(entry => entry.IsBaseline).OrderBy(entry => entry.Version, NaturalOrder.Instance).LastOrDefault() is { } newest)
        {
            var place = entries.FindIndex(entry => entry.Stage == Stage.Versioned);
            entries.RemoveAll(entry => entry.Stage == Stage.Versioned && NaturalOrder.Instance.Compare(entry.Version, newest.Version) <= 0);
            entries.Insert(place, newest);
        }

        return entries.ConvertAll(entry => entry.File);
    }

    internal static List<T> Sort<T>(IEnumerable<T> files, Func<T, string> path)
    {
        var entries = files.Select(file => Describe(file, path(file))).ToList();

        // Flyway orders by version across folders. Where versions repeat, the folders are separate histories.
        var versioned = entries.FindAll(entry => entry is { Stage: Stage.Versioned, IsBaseline: false });
        var byFolder = versioned.Select(entry => entry.Version).Distinct().Count() < versioned.Count;
        var sorted = entries
            .OrderBy(entry => entry.Stage)
            .ThenBy(entry => byFolder && entry is { Stage: Stage.Versioned, IsBaseline: false } ? entry.Folder : "", NaturalOrder.Instance)
            .ThenBy(entry => entry.Version, NaturalOrder.Instance)
            .ThenBy(entry => entry.IsBaseline)
            .ThenBy(entry => entry.Stage == Stage.Repeatable ? entry.Name.Replace('_', ' ') : "", StringComparer.Ordinal)
            .ThenBy(
                entry => DieselStamp.Replace(entry.Path, stamp => stamp.Value.Replace("-", "").PadRight(24, '0')), NaturalOrder.Instance)
            .ThenBy(entry => path(entry.File), StringComparer.Ordinal);
        return [.. sorted.Select(entry => entry.File)];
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
