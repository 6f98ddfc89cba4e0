using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>Finds what pasting and wrong encodings leave in a statement, where the engine would take it without a word.</summary>
internal static class DamagedText
{
    private static readonly char[] Invisible = ['\u00A0', '\u2002', '\u2003', '\u2007', '\u2009', '\u200B', '\u202F', '\u3000', '\uFEFF'];

    /// <summary>Reports the first such place in the statement.</summary>
    public static void Report(IReadOnlyList<Token> tokens, SourceText source, DiagnosticList diagnostics)
    {
        var isDefinition = tokens[0].Key is "create" or "alter";
        foreach (var token in tokens)
        {
            if (token.Kind == TokenKind.Word && token.Value.IndexOfAny(Invisible) is >= 0 and var index)
            {
                var message = $"U+{(int)token.Value[index]:X4} is not white space in SQL, but part of a name. Use a plain space.";
                var at = token.Span.Start + index;
                diagnostics.Add(SchemaRules.DamagedText, message, source.Locate(new(at, at + 1)));
                return;
            }

            // The bodies of routines are left alone, since the bytes are likely in their comments.
            if (isDefinition && token.Kind == TokenKind.String && source.Text[token.Span.Start] != '$' && token.Value.Contains('\uFFFD')
                && source.Locate(token.Span) is var location && !diagnostics.Items.Any(known => known.Location == location))
            {
                diagnostics.Add(SchemaRules.DamagedText, "This text holds bytes that are not UTF-8. Save the file as UTF-8.", location);
                return;
            }
        }
    }
}
