using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Files;

/// <summary>Decides which files make up a schema and in which order they run, as the migration tools do.</summary>
public static class MigrationFiles
{
    private static readonly Regex DownFile = new(
        @"(^|\.)(down|rollback)\.sql$|^\d+\.undo\.|^u\d+([._]\d+)*__", RegexOptions.CultureInvariant);
    private static readonly Regex MaybeDownFile = new(@"^(.*)([_-])down\.sql$", RegexOptions.CultureInvariant);
    private static readonly Regex FlywayFile = new(@"^([vb])(\d+(?:[._]\d+)*)__", RegexOptions.CultureInvariant);
    private static readonly Regex UnusedCallback = new(
        @"^((before|after)(each)?(undo|clean|repair|info)|after(each)?migrate(statement)?error)(__.*)?\.sql$",
        RegexOptions.CultureInvariant);
    private static readonly Regex FlywayCallback = new(@"^after(each)?migrate(applied)?(__.*)?\.sql$", RegexOptions.CultureInvariant);
    private static readonly Regex DieselStamp = new(
        @"(?<=^|/)(\d{4})-(\d\d)-(\d\d)-(\d{6})(?=[^/]*/up\.sql$)", RegexOptions.CultureInvariant);

    private enum Stage
    {
        Plain,
        Baseline,
        Versioned,
        Repeatable,
        Callback,
    }

    /// <summary>Leaves out repeated paths and the files that undo migrations, and puts the rest in the order in which they run.</summary>
    public static IReadOnlyList<T> Arrange<T>(IEnumerable<T> files, Func<T, string> path)
    {
        var seen = new HashSet<string>();
        var entries = files.Where(file => seen.Add(path(file).Replace('\\', '/'))).Select(file => Describe(file, path(file))).ToList();
        var paths = new HashSet<string>(entries.Select(entry => entry.Path));
        entries.RemoveAll(entry => IsDown(entry, paths));
        DropMigrationsUnderBaseline(entries);

        // Flyway orders by version across folders. Where versions repeat, the folders are separate histories.
        var versioned = entries.Where(entry => entry.Stage == Stage.Versioned).ToList();
        var byFolder = versioned.Select(entry => entry.Version).Distinct().Count() < versioned.Count;
        return
        [
            .. entries
                .OrderBy(entry => entry.Stage)
                .ThenBy(entry => byFolder && entry.Stage == Stage.Versioned ? entry.Folder : "", NaturalOrder.Instance)
                .ThenBy(entry => entry.Version, NaturalOrder.Instance)
                .ThenBy(entry => entry.Stage == Stage.Repeatable ? entry.Name.Replace('_', ' ') : "", StringComparer.Ordinal)
                .ThenBy(entry => DieselStamp.Replace(entry.Path, "$1$2$3$4"), NaturalOrder.Instance)
                .ThenBy(entry => path(entry.File), StringComparer.Ordinal)
                .Select(entry => entry.File),
        ];
    }

    private static Entry<T> Describe<T>(T file, string path)
    {
        path = path.Replace('\\', '/').ToLowerInvariant();
        var nameStart = path.LastIndexOf('/') + 1;
        var name = path[nameStart..];
        var flyway = FlywayFile.Match(name);
        var stage = flyway.Success ? (name[0] == 'v' ? Stage.Versioned : Stage.Baseline)
            : name.StartsWith("r__", StringComparison.Ordinal) ? Stage.Repeatable
            : FlywayCallback.IsMatch(name) ? Stage.Callback
            : Stage.Plain;
        return new(file, path[..nameStart], name, stage, flyway.Groups[2].Value.Replace('_', '.'));
    }

    // "0007_cool_down.sql" is an ordinary migration unless there is a file for it to undo.
    private static bool IsDown<T>(Entry<T> entry, HashSet<string> paths) =>
        DownFile.IsMatch(entry.Name)
        || UnusedCallback.IsMatch(entry.Name)
        || (MaybeDownFile.Match(entry.Path) is { Success: true } match
            && (paths.Contains(match.Result("$1$2up.sql")) || paths.Contains(match.Result("$1.sql"))));

    // On an empty database Flyway starts from its newest baseline.
    private static void DropMigrationsUnderBaseline<T>(List<Entry<T>> entries)
    {
        var baseline = entries.Where(entry => entry.Stage == Stage.Baseline)
            .OrderBy(entry => entry.Version, NaturalOrder.Instance)
            .LastOrDefault();
        if (baseline is not null)
        {
            entries.RemoveAll(entry => entry.Stage is Stage.Baseline or Stage.Versioned
                && !ReferenceEquals(entry, baseline)
                && NaturalOrder.Instance.Compare(entry.Version, baseline.Version) <= 0);
        }
    }

    private sealed record Entry<T>(T File, string Folder, string Name, Stage Stage, string Version)
    {
        public string Path => Folder + Name;
    }
}
