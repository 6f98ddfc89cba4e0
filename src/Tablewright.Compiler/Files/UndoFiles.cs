using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Files;

/// <summary>
/// Tells the files that undo migrations. A word such as "rollback" in a name is not enough, since <c>0007_cool_down.sql</c> and
/// <c>0008_revert_prices.sql</c> are migrations: there must be a file for it to undo.
/// </summary>
/// <param name="paths">The paths of all files, in lower case and with forward slashes.</param>
internal sealed class UndoFiles(HashSet<string> paths)
{
    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Words = "down|downgrade|rollback|undo|revert";

    private static readonly string[] Opposites = ["up", "upgrade", "apply", "deploy", "do", "forward", "migrate", "migration"];

    private static readonly Regex Certain = new(@"(^|\.)(down|rollback)\.sql$|^\d+\.undo\.|^u\d+([._]\d+)*__", Options);
    private static readonly Regex Word = new($"(?<=^|[-_. ])({Words})(?=[-_. ])", Options);
    private static readonly Regex NumberAndWord = new($@"^(?<number>v?\d+[-_.]+)({Words})\.sql$", Options);
    private static readonly Regex UndoFolder = new($"/(({Words})s?([-_]?scripts)?|(?<verify>verify))(?=/)", Options);

    private readonly Dictionary<string, bool> _folders = [];

    /// <summary>Whether its name alone says so.</summary>
    public static bool IsCertain(string name) => Certain.IsMatch(name);

    /// <summary>Whether the files around it say so.</summary>
    public bool UndoesAnother(string folder, string name)
    {
        if (!_folders.TryGetValue(folder, out var isUndoFolder))
        {
            _folders[folder] = isUndoFolder = UndoFolder.Matches("/" + folder).Cast<Match>().Any(match => HasSiblings(folder, match));
        }

        return isUndoFolder
            || Word.Matches(name).Cast<Match>().SelectMany(word => Counterparts(name, word)).Any(other => paths.Contains(folder + other))
            || (NumberAndWord.Match(name) is { Success: true } bare && HasNamesake(folder + bare.Groups["number"].Value, folder + name));
    }

    /// <summary>The name without the word, and with each word for the other direction.</summary>
    private static IEnumerable<string> Counterparts(string name, Match word)
    {
        var (before, after) = (name.Substring(0, word.Index), name.Substring(word.Index + word.Length));
        string[] without = [before.TrimEnd('-', '_', '.', ' ') + after, before + after.TrimStart('-', '_', ' ')];
        return without.Concat(Opposites.Select(opposite => before + opposite + after));
    }

    private bool HasNamesake(string start, string own) =>
        paths.Any(path => path != own && path.StartsWith(start, StringComparison.Ordinal));

    /// <summary>A folder of undo files stands beside what it undoes. Sqitch's checks stand beside its <c>deploy</c>.</summary>
    private bool HasSiblings(string folder, Match match)
    {
        var (parent, own) = (folder.Substring(0, match.Index), folder.Substring(0, match.Index + match.Length));
        var start = match.Groups["verify"].Success ? parent + "deploy/" : parent;
        return paths.Any(path => path.StartsWith(start, StringComparison.Ordinal) && !path.StartsWith(own, StringComparison.Ordinal));
    }
}
