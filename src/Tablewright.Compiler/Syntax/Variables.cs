using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>What the tokens around a variable without a value say about it.</summary>
internal static class Variables
{
    private static readonly Regex Spelling = new(
        $@"{VariableSyntax.Placeholder}|^:(?<quote>['""]?)(?<name>\w+)\k<quote>$", RegexOptions.CultureInvariant);

    private static readonly HashSet<string> Comparisons = Ascii.Words("= == < > <= >= <> != like between limit offset");

    private static readonly HashSet<string> BeforeValues = Ascii.Words(
        "default + - * / || => := with by start increment cache minvalue maxvalue restart then else modulus remainder");

    /// <summary>The words before the names of what no type depends on.</summary>
    private static readonly HashSet<string> BeforeDetails = Ascii.Words(
        "authorization tablespace use database constraint index concurrently collate role version server @");

    /// <summary>The variables that a token has, each with where it stands.</summary>
    public static IEnumerable<Substitution> In(Token token, SourceText source) =>
        from Match match in Spelling.Matches(source[token.Span])
        where token.IsVariable || match.Length >= token.Span.Length - 2
        let start = token.Span.Start + match.Index
        let form = VariableSyntax.FormOf(match.Groups["quote"].Value)
        select new Substitution(new(start, start + match.Length), match.Groups["name"].Value, form);

    public static bool IsTextAfter(Token previous) => previous.Key is "is";

    public static bool IsValueAfter(Token beforePrevious, Token previous) =>
        Comparisons.Contains(previous.Key) || BeforeValues.Contains(previous.Key) || (beforePrevious.Key, previous.Key) is ("in", "(");

    /// <summary>Whether no value of the variable at the index could change a type.</summary>
    /// <param name="tokens">Those of its statement.</param>
    /// <param name="index">Where it is.</param>
    /// <param name="isInQuery">Whether the statement takes its columns from a query, in which a constant has a type too.</param>
    public static bool IsHarmlessAt(IReadOnlyList<Token> tokens, int index, bool isInQuery)
    {
        if (index < 1)
        {
            return false;
        }

        var (beforePrevious, previous) = (tokens[Math.Max(0, index - 2)], tokens[index - 1]);
        var namesIndex = previous.Key == "exists" && index > 3 && tokens[index - 4].Key is "index" or "concurrently";
        if (BeforeDetails.Contains(previous.Key) || IsTextAfter(previous) || namesIndex
            || (beforePrevious.Key, previous.Key) is ("owner", "to"))
        {
            return true;
        }

        return IsValueAfter(beforePrevious, previous) && !(isInQuery && BeforeValues.Contains(previous.Key));
    }
}
