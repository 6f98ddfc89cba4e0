using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>Tells the files of a numbered history from those that only have names.</summary>
internal sealed class Steps
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Numbered = new(@"^v?\d|(?<!\d)0\d\d|\d{8}", Options);
    private static readonly Regex FirstNumber = new(@"^(?<stem>\D*)(?<number>\d+)", Options);

    private readonly string _common;

    /// <summary>The starts that most names in a folder have before different numbers, as in <c>Scripts/Script</c>.</summary>
    private readonly HashSet<string> _stems;

    public Steps(IReadOnlyList<string> paths)
    {
        _common = Paths.CommonFolder(paths);
        _stems =
        [
            .. from folder in paths.SelectMany(PlacesOf).Distinct().GroupBy(Paths.FolderOf)
               from alike in folder.GroupBy(StemOf)
               where alike.Count() * 2 > folder.Count() && alike.Select(NumberOf).Distinct().Count() > 1
               select alike.Key,
        ];
    }

    /// <summary>The file itself if it has a number, or else the nearest folder around it that has one.</summary>
    public string? Of(string path) => MigrationFiles.IsFlywayMigration(path) || Paths.NameOf(path) is "up.sql" or "migration.sql"
        ? path
        : PlacesOf(path).FirstOrDefault(IsNumbered);

    private IEnumerable<string> PlacesOf(string path) => Paths.FoldersAround(path).TakeWhile(folder => folder != _common).Prepend(path);

    private static string StemOf(string place) => Paths.FolderOf(place) + FirstNumber.Match(Paths.NameOf(place)).Groups["stem"].Value;

    private static string NumberOf(string place) => FirstNumber.Match(Paths.NameOf(place)).Groups["number"].Value;

    private bool IsNumbered(string place) =>
        Numbered.IsMatch(Paths.NameOf(place)) || (NumberOf(place).Length > 0 && _stems.Contains(StemOf(place)));
}
