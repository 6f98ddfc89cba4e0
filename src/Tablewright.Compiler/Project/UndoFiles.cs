using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>
/// Tells the files that undo migrations. A word such as "rollback" in a name is not enough, since <c>0007_cool_down.sql</c> and
/// <c>0008_revert_prices.sql</c> are migrations: there must be a file for it to undo.
/// </summary>
/// <param name="paths">The paths of all files, in lower case and with forward slashes.</param>
internal sealed class UndoFiles(HashSet<string> paths)
{
    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Words = "down|downgrade|rollback|undo|revert|reverse|(?<![a-z])(rb|dn)";

    private static readonly string[] Opposites = ["up", "upgrade", "apply", "deploy", "do", "forward", "migrate", "migration"];

    private static readonly Regex Certain = new(@"(^|\.)(down|rollback)\.sql$|^\d+\.undo\.|^u\d+([._]\d+)*__", Options);
    private static readonly Regex Word = new($"({Words})(?=[-_. ])", Options);
    private static readonly Regex Number = new($@"^(({Words})[-_.]+)?v?(?<number>\d+([-_.]\d+)*)[-_.]", Options);
    private static readonly Regex AtTheEnd = new($@"[-_.]({Words})\.sql$", Options);
    private static readonly Regex AtAnEnd = new($@"^(v?[\d._-]+)?({Words})[-_.]|{AtTheEnd}", Options);
    private static readonly Regex Date = new(@"^(19|20)\d\d([-_.]?\d\d){0,2}$", Options);
    private static readonly Regex UndoFolder = new($"/(_?({Words})s?([-_]?scripts)?|(?<verify>verify))(?=/)", Options);

    private readonly Dictionary<string, bool> _folders = [];

    /// <summary>Whether its name alone says so.</summary>
    public static bool IsCertain(string name) => Certain.IsMatch(name);

    /// <summary>The date that a name starts with, if it ends in a word for undoing.</summary>
    public static string? DateIfEndsInWord(string name) =>
        name.ToLowerInvariant() is var lower && AtTheEnd.IsMatch(lower) && Date.IsMatch(NumberOf(lower)) ? NumberOf(lower) : null;

    /// <summary>Whether a name is that of a migration of the date.</summary>
    public static bool IsOfDate(string name, string date) =>
        name.ToLowerInvariant() is var lower && NumberOf(lower) == date && !AtAnEnd.IsMatch(lower);

    /// <summary>Whether the files around it say so.</summary>
    public bool UndoesAnother(string folder, string name)
    {
        if (!_folders.TryGetValue(folder, out var isUndoFolder))
        {
            _folders[folder] = isUndoFolder = UndoFolder.Matches("/" + folder).Cast<Match>().Any(match => HasSiblings(folder, match));
        }

        return isUndoFolder
            || Word.Matches(name).Cast<Match>().SelectMany(word => Counterparts(name, word)).Any(other => paths.Contains(folder + other))
            || (AtAnEnd.IsMatch(name) && SharesNumber(folder, name));
    }

    /// <summary>The name without the word, and with each word for the other direction.</summary>
    private static IEnumerable<string> Counterparts(string name, Match word)
    {
        var (before, after) = (name.Substring(0, word.Index), name.Substring(word.Index + word.Length));
        string[] without = [before.TrimEnd('-', '_', '.', ' ') + after, before + after.TrimStart('-', '_', ' ')];
        return without.Concat(Opposites.Select(opposite => before + opposite + after));
    }

    private static string NumberOf(string name) => Number.Match(name).Groups["number"].Value;

    /// <summary>Whether a migration beside it has its number. Any number of migrations may share a date.</summary>
    private bool SharesNumber(string folder, string name) => NumberOf(name) is { Length: > 0 } number && !Date.IsMatch(number) && paths
        .Where(path => path.StartsWith(folder, StringComparison.Ordinal))
        .Select(path => path.Substring(folder.Length))
        .Any(other => !other.Contains('/') && NumberOf(other) == number && !AtAnEnd.IsMatch(other));

    /// <summary>A folder of undo files stands beside what it undoes. Sqitch's checks stand beside its <c>deploy</c>.</summary>
    private bool HasSiblings(string folder, Match match)
    {
        var (parent, own) = (folder.Substring(0, match.Index), folder.Substring(0, match.Index + match.Length));
        var start = match.Groups["verify"].Success ? parent + "deploy/" : parent;
        return paths.Any(path => path.StartsWith(start, StringComparison.Ordinal) && !path.StartsWith(own, StringComparison.Ordinal));
    }
}
