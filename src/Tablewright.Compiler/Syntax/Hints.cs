using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A comment that gives the former name of what is declared beside it.</summary>
/// <param name="Former">The name, without its quotes and its schema.</param>
/// <param name="Line">The tokens of the line that it is about: its own, or the next if it stands alone.</param>
/// <param name="MeansFirst">Whether it stands before the line or after a whole statement, and so means what the line starts with.</param>
internal sealed record RenameHint(string Former, IReadOnlyList<Token> Line, bool MeansFirst) : Statement
{
    /// <summary>The name is a string, as only that of an enum's label is.</summary>
    public bool IsLabel { get; init; }

    public bool IsQuoted { get; init; }
}

/// <summary>Reads the comments that written migrations go by.</summary>
internal static class Hints
{
    public const string RenamedFrom = "tablewright:renamed-from";
    public const string Decide = "tablewright:decide";

    private const string NamePattern = @"""([^""\r\n]|"""")+""|'([^'\r\n]|'')+'|`[^`\r\n]+`|\[[^]\r\n]+]|[^\s.,;]+";

    private static readonly Regex Hint = new(
        $@"--[ \t]*({Decide}\b(?<question>[^\r\n]*)|{RenamedFrom}\b[ \t]*((({NamePattern})\.)?(?<last>{NamePattern}))?)",
        RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

    /// <summary>Returns the renames of a file, and reports its open decisions.</summary>
    public static List<RenameHint> Read(SourceText source, Func<SourceText, StatementSplitter> createSplitter, DiagnosticList diagnostics)
    {
        if (source.Text.IndexOf("tablewright:", StringComparison.Ordinal) < 0 || Hint.Matches(source.Text) is not { Count: > 0 } matches)
        {
            return [];
        }

        var tokens = createSplitter(source).Split().SelectMany(statement => statement.Tokens).ToList();
        List<RenameHint> renames = [];
        foreach (Match match in matches)
        {
            var span = new Span(match.Index, match.Index + match.Length);
            var next = tokens.FindIndex(token => token.Span.End > span.Start) is >= 0 and var found ? found : tokens.Count;
            if (next < tokens.Count && tokens[next].Span.Start < span.Start)
            {
                // It is a part of a string or of a routine's body.
                continue;
            }

            if (match.Groups["question"] is { Success: true } question)
            {
                var message = $"This migration waits for a decision. {question.Value.Trim()} Then delete this comment.";
                diagnostics.Add(new(SchemaRules.Undecided, message, source.Locate(span)) { StopsMigrator = true });
            }
            else
            {
                renames.Add(RenameOf(match.Groups["last"].Value, source, span, tokens, next));
            }
        }

        return renames;
    }

    private static RenameHint RenameOf(string name, SourceText source, Span comment, List<Token> tokens, int next)
    {
        bool IsOnLineOf(int position, Token token)
        {
            var (start, end) = (Math.Min(position, token.Span.Start), Math.Max(position, token.Span.Start));
            return source.Text.IndexOfAny(['\n', '\r'], start, end - start) < 0;
        }

        var standsAlone = source.StartsLine(comment.Start);
        List<Token> line = standsAlone
            ? [.. tokens.Skip(next).TakeWhile(token => IsOnLineOf(tokens[next].Span.Start, token))]
            : [.. tokens.Take(next).Reverse().TakeWhile(token => IsOnLineOf(comment.Start, token)).Reverse()];
        var former = name is ['"' or '\'' or '`' or '[', _, .., var quote] ? name[1..^1].Replace($"{quote}{quote}", $"{quote}") : name;
        return new(former, line, MeansFirst: standsAlone || line is [.., { Kind: TokenKind.End }])
        {
            Span = comment,
            IsQuoted = former != name,
            IsLabel = name is ['\'', ..],
        };
    }
}
