using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

/// <summary>SQLite's tokens, and the dot commands of its shell.</summary>
internal sealed class SqliteLexer(SourceText source) : Lexer(source, source.Whole)
{
    private static readonly string[] Operators =
        ["->>", "->", "||", "<<", ">>", "<=", ">=", "==", "!=", "<>", "::", "+", "-", "*", "/", "%", "<", ">", "=", "&", "|", "~"];

    /// <summary>A dot command can only stand between statements.</summary>
    private bool _isBetweenStatements = true;

    protected override Token Scan()
    {
        var token = ScanPlaceholder() ?? ScanToken();
        _isBetweenStatements = token.Key == ";" || token.Kind == TokenKind.ClientCommand;
        return token;
    }

    protected override bool SkipBlockComment()
    {
        var close = Text.IndexOf("*/", Position + 2, StringComparison.Ordinal);
        Position = close < 0 ? End : close + 2;
        return true;
    }

    private Token ScanToken()
    {
        var start = Position;
        switch (Peek())
        {
            case '\'':
                return ScanQuoted(start, TokenKind.String, '\'');
            case '"' or '`':
                return ScanQuoted(start, TokenKind.QuotedName, Peek());
            case '[':
                return ScanQuoted(start, TokenKind.QuotedName, ']');
            case 'x' or 'X' when Peek(1) == '\'':
                Position++;
                return ScanQuoted(start, TokenKind.Binary, '\'');
            case '.' when _isBetweenStatements:
                return ScanClientCommand();
            case '?' or '@' or '$' or ':' when Peek(1) != ':':
                Position++;
                SkipWhile(ContinuesWord);
                return TokenFrom(start, TokenKind.Parameter);
        }

        return ScanWordOrNumber() ?? (Peek() is '(' or ')' or ',' or ';' or '.' ? ScanSymbol(TokenKind.Punctuation, 1)
            : Array.Find(Operators, symbol => string.CompareOrdinal(Text, start, symbol, 0, symbol.Length) == 0) is { } found
                ? ScanSymbol(TokenKind.Operator, found.Length)
                : ScanUnexpected());
    }
}
