using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>Tells that a file undoes nothing, although it is named like <c>reverse_dns.sql</c> and stands beside <c>dns.sql</c>.</summary>
internal sealed class UndoContents(IReadOnlyList<string> paths, FileTree tree)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Name = @"(if\s+(not\s+)?exists\s+)?([^\s(;]*\.)?[""`\[]?(?<name>\w+)";

    private static readonly Regex Comments = new(@"--[^\r\n]*|/\*[\s\S]*?\*/", Options);
    private static readonly Regex Makes = new(
        $@"\b(create\s+(or\s+replace\s+)?(\w+\s+)?(table|view|type|function|procedure|index)|add\s+column)\s+(?!on\s){Name}", Options);
    private static readonly Regex Drops = new(
        $@"\bdrop\s+((table|view|type|function|procedure|index|column)\s+)?{Name}|\brename\b|(^|;)\s*(delete|truncate)\s", Options);

    private readonly Dictionary<string, (HashSet<string> Made, HashSet<string> Dropped)> _names = [];

    /// <summary>Whether it makes what no other file makes or drops, and drops nothing but what it makes.</summary>
    public bool MakesNewObjects(string path)
    {
        var (made, dropped) = NamesIn(path);
        return made.Count > 0 && dropped.IsSubsetOf(made) && made.Any(name => paths.All(other => other == path || !Knows(other, name)));

        // A later migration may drop it, but one beside it that drops it is what this file undoes.
        bool Knows(string other, string name) => NamesIn(other).Made.Contains(name)
            || (NamesIn(other).Dropped.Contains(name) && NumberOf(other) == NumberOf(path));
    }

    private static string NumberOf(string path) => Regex.Match(Paths.NameOf(path), @"\d+").Value;

    private static HashSet<string> NamesOf(Regex pattern, string text) =>
        new(pattern.Matches(text).Cast<Match>().Select(match => match.Groups["name"].Value), StringComparer.OrdinalIgnoreCase);

    private (HashSet<string> Made, HashSet<string> Dropped) NamesIn(string path)
    {
        if (!_names.TryGetValue(path, out var names))
        {
            var text = Comments.Replace(tree.TextOf(path), " ");
            _names[path] = names = (NamesOf(Makes, text), NamesOf(Drops, text));
        }

        return names;
    }
}
