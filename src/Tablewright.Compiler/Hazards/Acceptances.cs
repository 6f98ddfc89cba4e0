using System.Text.RegularExpressions;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Hazards;

/// <summary>Reads the comments that accept hazards: above a statement, inside it, or after it on its last line.</summary>
internal static class Acceptances
{
    public const string Accept = "tablewright:accept";

    private static readonly Regex Comment = new(
        $@"--[ \t]*{Accept}[ \t]+(?<word>[a-z-]+)([ \t]*,[ \t]*(?<word>[a-z-]+))*",
        RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

    /// <summary>The accepted words, by the index of their statement.</summary>
    public static ILookup<int, string> In(SourceText source, List<StatementTokens> statements) => (
        from Match match in Comment.Matches(source.Text)
        let next = statements.FindIndex(statement => statement.Span.End > match.Index) is >= 0 and var found ? found : statements.Count
        let isInside = next < statements.Count && statements[next].Span.Start < match.Index
        let isText = isInside && statements[next].Tokens.Any(token => token.Span.Start < match.Index && match.Index < token.Span.End)

        // The body of a block is a string too, and has comments of its own.
        where !isText || statements[next].Tokens[0].Key == "do"
        from Capture word in match.Groups["word"].Captures
        select (Index: isInside || source.StartsLine(match.Index) ? next : next - 1, Word: word.Value))
        .ToLookup(accepted => accepted.Index, accepted => accepted.Word);
}
