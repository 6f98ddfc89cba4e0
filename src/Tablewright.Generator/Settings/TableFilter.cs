using Tablewright.Compiler.Model;

namespace Tablewright.Generator.Settings;

/// <summary>Chooses the tables and views that get code. A pattern is <c>name</c> or <c>schema.name</c>, with wildcards.</summary>
internal sealed record TableFilter(EquatableArray<string> Include, EquatableArray<string> Exclude)
{
    public bool Keeps(QualifiedName table) =>
        (Include.Count == 0 || Include.Any(pattern => Matches(pattern, table))) && !Exclude.Any(pattern => Matches(pattern, table));

    public IEnumerable<string> UnusedPatterns(IReadOnlyList<Relation> relations) =>
        Include.Concat(Exclude).Where(pattern => !relations.Any(relation => Matches(pattern, relation.Name)));

    private static bool Matches(string pattern, QualifiedName table) =>
        Matches(pattern, pattern.Contains('.') ? table.ToString() : table.Name);

    private static bool Matches(string pattern, string text)
    {
        // On a mismatch only the last star has to take one more character, so no pattern takes exponential time.
        var (at, star, starTakesUpTo) = (0, -1, 0);
        for (var index = 0; index < text.Length;)
        {
            if (at < pattern.Length && pattern[at] == '*')
            {
                (star, starTakesUpTo) = (at++, index);
            }
            else if (at < pattern.Length
                && (pattern[at] == '?' || char.ToUpperInvariant(pattern[at]) == char.ToUpperInvariant(text[index])))
            {
                (at, index) = (at + 1, index + 1);
            }
            else if (star >= 0)
            {
                (at, index) = (star + 1, ++starTakesUpTo);
            }
            else
            {
                return false;
            }
        }

        return pattern.Skip(at).All(c => c == '*');
    }
}
