using System.Text.RegularExpressions;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>Finds the ends of statements as psql does.</summary>
internal sealed class PostgresSplitter(PostgresLexer lexer) : StatementSplitter(lexer)
{
    private static readonly Regex Send = new(@"^\\g(x|set|exec|desc)?\b", RegexOptions.CultureInvariant);
    private static readonly Regex ClientCopy = new(@"^\\copy\b.*\bfrom\s+stdin\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private readonly PostgresLexer _lexer = lexer;

    /// <summary>Whether a semicolon after the tokens from the start on belongs to a rule's actions or a BEGIN ATOMIC body.</summary>
    public static bool IsInsideBody(IReadOnlyList<Token> tokens, int start, int end)
    {
        if (end - start < 4 || tokens[start].Key != "create")
        {
            return false;
        }

        var kind = tokens[start + (tokens[start + 1].Key == "or" ? 3 : 1)].Key;
        var depth = 0;
        for (var i = start + 1; i < end && kind is "rule" or "function" or "procedure"; i++)
        {
            depth += (kind == "rule", tokens[i].Key) switch
            {
                (true, "(") => 1,
                (true, ")") => -1,
                (false, "atomic") when tokens[i - 1].Key == "begin" => 1,
                (false, "case" or "end") when depth == 0 || tokens[i - 1].Key is "." or "as" => 0,
                (false, "case") => 1,
                (false, "end") => -1,
                _ => 0,
            };
        }

        return depth > 0;
    }

    protected override bool IsInsideBody(List<Token> tokens) => IsInsideBody(tokens, 0, tokens.Count);

    protected override bool SendsStatement(Token command) => Send.IsMatch(command.Value);

    protected override StatementTokens Complete(StatementTokens statement)
    {
        var tokens = statement.Tokens;
        if (tokens is [{ Key: "set" }, { Key: "standard_conforming_strings" }, _, var value, _])
        {
            _lexer.PlainStringsHaveEscapes = Ascii.ToLower(value.Value) is "off" or "false";
        }

        if (tokens[0].Kind == TokenKind.ClientCommand)
        {
            return ClientCopy.IsMatch(tokens[0].Value)
                ? new([tokens[0] with { Span = new(tokens[0].Span.Start + 1, tokens[0].Span.End) }, tokens[1]])
                {
                    Data = _lexer.ReadCopyData(),
                    IsForEngine = true,
                }
                : statement;
        }

        if (tokens[0].Key == "copy" && tokens.Where((token, i) => token.Key == "stdin" && tokens[i - 1].Key == "from").Any())
        {
            return statement with { Data = _lexer.ReadCopyData() };
        }

        // A script runs in the database that it is given; one that makes its own goes on with \connect.
        return tokens is [{ Key: "create" or "drop" }, { Key: "database" }, ..] ? statement with { IsForEngine = false } : statement;
    }
}
