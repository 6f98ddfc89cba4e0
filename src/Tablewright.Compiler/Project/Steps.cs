using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>Tells the files of a numbered history from those that only have names.</summary>
internal sealed class Steps
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Numbered = new(@"^v?\d|(?<!\d)0\d\d|\d{8}", Options);
    private static readonly Regex FirstNumber = new(@"^(?<stem>\D*)(?<number>\d+)", Options);

    private readonly string _common;

    /// <summary>The numbers that follow each start of a path, as 1 and 2 follow <c>Scripts/Script</c>.</summary>
    private readonly Dictionary<string, HashSet<string>> _numbers = [];

    public Steps(IReadOnlyList<string> paths)
    {
        _common = Paths.CommonFolder(paths);
        foreach (var place in paths.SelectMany(PlacesOf))
        {
            if (FirstNumber.Match(Paths.NameOf(place)) is { Success: true } match)
            {
                _numbers.GetOrAdd(Paths.FolderOf(place) + match.Groups["stem"].Value).Add(match.Groups["number"].Value);
            }
        }
    }

    /// <summary>The file itself if it has a number, or else the nearest folder around it that has one.</summary>
    public string? Of(string path) => MigrationFiles.IsFlywayMigration(path) || Paths.NameOf(path) is "up.sql" or "migration.sql"
        ? path
        : PlacesOf(path).FirstOrDefault(IsNumbered);

    private IEnumerable<string> PlacesOf(string path) => Paths.FoldersAround(path).TakeWhile(folder => folder != _common).Prepend(path);

    private bool IsNumbered(string place) => Numbered.IsMatch(Paths.NameOf(place))
        || (FirstNumber.Match(Paths.NameOf(place)) is { Success: true } match
            && _numbers[Paths.FolderOf(place) + match.Groups["stem"].Value].Count > 1);
}
