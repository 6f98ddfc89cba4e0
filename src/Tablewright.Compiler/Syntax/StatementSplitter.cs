using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>The tokens of one statement, ending in an <see cref="TokenKind.End"/> token where its semicolon stands.</summary>
internal sealed record StatementTokens(IReadOnlyList<Token> Tokens)
{
    /// <summary>Rows that follow the statement in the file.</summary>
    public Span? Data { get; init; }

    /// <summary>What to send to the engine in its place.</summary>
    public string? Replacement { get; init; }

    /// <summary>False for what only works from the engine's command-line client.</summary>
    public bool IsForEngine { get; init; } = Tokens[0].Kind != TokenKind.ClientCommand;

    public Span Span => Tokens[0].Span.To(Tokens[^2].Span);

    /// <summary>Where the text after it starts: past its semicolon, or past its rows and the mark that ends them.</summary>
    public int EndIn(SourceText source) => Data is { } rows ? Math.Min(rows.End + 2, source.Text.Length) : Tokens[^1].Span.End;
}

/// <summary>
/// Cuts text into statements before they are parsed, so that a syntax error, even an unclosed parenthesis, stays in its statement.
/// </summary>
internal abstract class StatementSplitter(Lexer lexer)
{
    private const int TokensBeforeRows = 1000;

    /// <param name="keepsRows">Whether a long insert keeps all its tokens, so that it can be parsed.</param>
    public IEnumerable<StatementTokens> Split(bool keepsRows = false)
    {
        List<Token> tokens = [];
        var isOnlyInsert = true;
        while (true)
        {
            var token = lexer.Next();
            var isCommand = token.Kind == TokenKind.ClientCommand;
            if (token.Kind != TokenKind.End && !isCommand && (token.Key != ";" || IsInsideBody(tokens)))
            {
                // Nothing reads the rows of a long insert, and a dump may have millions. A CREATE or ALTER means a missing semicolon.
                isOnlyInsert = tokens.Count == 0 ? token.Key is "insert" or "replace" : isOnlyInsert;
                isOnlyInsert &= token.Key is not ("create" or "alter");
                if (isOnlyInsert && !keepsRows && tokens.Count > TokensBeforeRows && IsPartOfRow(tokens[^1]))
                {
                    tokens.RemoveAt(tokens.Count - 1);
                }

                tokens.Add(token);
                continue;
            }

            if (tokens.Count > 0 && (!isCommand || SendsStatement(token)))
            {
                tokens.Add(new(TokenKind.End, token.Span, token.Key));
                yield return Complete(new(tokens.ToArray()));
                tokens.Clear();
            }

            if (isCommand)
            {
                yield return Complete(new([token, new(TokenKind.End, token.Span, "")]));
            }
            else if (token.Kind == TokenKind.End)
            {
                yield break;
            }
        }
    }

    /// <summary>Whether a semicolon after these tokens belongs to the body of a trigger, rule or function.</summary>
    protected abstract bool IsInsideBody(List<Token> tokens);

    /// <summary>Whether the client command ends the statement before it.</summary>
    protected virtual bool SendsStatement(Token command) => false;

    /// <summary>Lets a statement change how the text after it is read.</summary>
    protected abstract StatementTokens Complete(StatementTokens statement);

    private static bool IsPartOfRow(Token token) =>
        token.Kind is TokenKind.String or TokenKind.Number or TokenKind.Binary || token.Key is "(" or ")" or "," or "-" or "null";
}
