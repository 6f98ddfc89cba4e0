using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>Finds the parameters written <c>@name</c>. To the engine's lexer that is a word after the end of an operator.</summary>
internal static class NamedParameters
{
    public static List<Token> In(SourceText source, IReadOnlyList<Token> tokens)
    {
        List<Token> result = [];
        foreach (var token in tokens)
        {
            if (token.Kind != TokenKind.Word || result is not [.., var sign] || sign.Span.End != token.Span.Start || !EndsInSign(sign))
            {
                result.Add(token);
                continue;
            }

            // What stands before the sign is an operator of its own, as in "id=@id".
            var at = token.Span.Start - 1;
            result.RemoveAt(result.Count - 1);
            result.AddRange(new PostgresLexer(source, new(sign.Span.Start, at)).ReadAll().Where(part => part.Kind != TokenKind.End));
            result.Add(new(TokenKind.Parameter, new(at, token.Span.End), $"@{token.Value}"));
        }

        return result;
    }

    /// <summary>The engine's own operators that end so stay what they are.</summary>
    private static bool EndsInSign(Token token) =>
        token is { Kind: TokenKind.Operator, Key: [.., '@'] and not ("<@" or "^@" or "@@" or "@@@" or "@-@") };
}
