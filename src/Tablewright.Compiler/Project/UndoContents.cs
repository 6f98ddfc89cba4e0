using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>Tells from what a file holds whether it undoes another, where its name leaves that open.</summary>
internal sealed class UndoContents(IReadOnlyList<string> paths, FileTree tree)
{
    /// <summary>A rename and a removal of rows have no name.</summary>
    private static readonly Regex Drops = new(
        $@"\bdrop\s+(({CreatedNames.Kinds}|column)\s+)?{CreatedNames.Name}|\brename\b|(^|;)\s*(delete|truncate)\s", CreatedNames.Options);

    private readonly Dictionary<string, (HashSet<string> Made, HashSet<string> Dropped)> _names = [];

    /// <summary>
    /// Whether it makes what no other file makes or drops, and drops nothing but what it makes, as <c>reverse_dns.sql</c> may beside
    /// <c>dns.sql</c>.
    /// </summary>
    public bool MakesNewObjects(string path)
    {
        var (made, dropped) = NamesIn(path);
        return made.Count > 0 && dropped.IsSubsetOf(made) && made.Any(name => paths.All(other => other == path || !Knows(other, name)));

        // A later migration may drop it, but one beside it that drops it is what this file undoes.
        bool Knows(string other, string name) => NamesIn(other).Made.Contains(name)
            || (NamesIn(other).Dropped.Contains(name) && NumberOf(other) == NumberOf(path));
    }

    /// <summary>
    /// Many migrations may share a date, so a name such as <c>20240131_rollback.sql</c> does not say which it undoes, if any. It does
    /// undo one that names all that it drops or makes again.
    /// </summary>
    public LeftOutFile? WhyUndoOfItsDay(string path)
    {
        if (UndoFiles.DateIfEndsInWord(Paths.NameOf(path)) is not { } date || MakesNewObjects(path))
        {
            return null;
        }

        var changed = NamesIn(path).Made.Union(NamesIn(path).Dropped).ToList();
        var sameDay = paths.Where(other => Paths.FolderOf(other) == Paths.FolderOf(path) && UndoFiles.IsOfDate(Paths.NameOf(other), date));
        bool Accounts(string other, string name) => name is ""
            ? Paths.HasExtension(path, "rollback.sql")
            : Regex.IsMatch(CreatedNames.WithoutComments(tree.TextOf(other)), $@"(?<!\w){Regex.Escape(name)}(?!\w)", CreatedNames.Options);

        return changed.Count > 0 && sameDay.Any(other => changed.TrueForAll(name => Accounts(other, name)))
            ? new(path, "it undoes a migration of its date")
            : null;
    }

    private static string NumberOf(string path) => Regex.Match(Paths.NameOf(path), @"\d+").Value;

    private (HashSet<string> Made, HashSet<string> Dropped) NamesIn(string path)
    {
        if (!_names.TryGetValue(path, out var names))
        {
            var text = tree.TextOf(path);
            var dropped = Drops.Matches(CreatedNames.WithoutComments(text)).Cast<Match>().Select(match => match.Groups["name"].Value);
            _names[path] = names = (SetOf(CreatedNames.In(text)), SetOf(dropped));
        }

        return names;

        static HashSet<string> SetOf(IEnumerable<string> names) => new(names, StringComparer.OrdinalIgnoreCase);
    }
}
