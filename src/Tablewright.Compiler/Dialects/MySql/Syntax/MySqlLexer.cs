using System.Text;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

/// <summary>MySQL's tokens, its executable comments, and the commands of its command-line client.</summary>
internal sealed partial class MySqlLexer(SourceText source) : Lexer(source, source.Whole)
{
    private static readonly string[] Operators =
    [
        "<=>", "->>", "->", "||", "&&", "<<", ">>", "<=", ">=", "!=", "<>", ":=", "::",
        "+", "-", "*", "/", "%", "<", ">", "=", "&", "|", "~", "^", "!",
    ];

    private string _delimiter = ";";
    private Token _previous;

    /// <summary>Whether DELIMITER has replaced the semicolon.</summary>
    public bool HasOwnDelimiter => _delimiter != ";";

    /// <summary>Whether the last token was that replacement, which ends a statement wherever it stands.</summary>
    public bool EndedAtOwnDelimiter => HasOwnDelimiter && _previous.Key == ";" && _previous.Value != ";";

    /// <summary>The <c>sql_mode</c> in lower case, which decides what double quotes and backslashes mean.</summary>
    public string Mode { get; set; } = "";

    // "1--1" is a subtraction, but the client drops any "--" line between statements, Drizzle writes "-->" and Migratus "--;;".
    protected override bool AtLineComment =>
        !AtOwnDelimiter && (Peek() == '#' || (base.AtLineComment && (Peek(2) is <= ' ' or '>' or ';' || IsBetweenStatements)));

    private bool IsBetweenStatements =>
        Previous.Key == ";" || _previous is { Kind: TokenKind.End or TokenKind.ClientCommand, Key: null or "" };

    private bool AtOwnDelimiter => HasOwnDelimiter && At(_delimiter);

    /// <summary>The text as a string, spelled as the server does.</summary>
    public static string Literal(string text) =>
        $"'{text.Replace("\\", "\\\\").Replace("'", "''").Replace("\n", "\\n").Replace("\r", "\\r").Replace("\0", "\\0")}'";

    protected override Token Scan() => _previous = ScanCommentMark() ?? NoteComments(ScanToken());

    private bool At(string text) => string.CompareOrdinal(Text, Position, text, 0, text.Length) == 0;

    private Token ScanToken()
    {
        var start = Position;
        if (AtOwnDelimiter)
        {
            return ScanSymbol(TokenKind.Punctuation, _delimiter.Length) with { Key = ";" };
        }

        if (ScanPlaceholder() is { } variable)
        {
            return variable;
        }

        switch (Peek())
        {
            case '`':
            case '"' when Mode.Contains("ansi"):
                return ScanQuoted(start, TokenKind.QuotedName, Peek());
            case '\'' or '"':
                return ScanString(start);
            case 'n' or 'N' when Peek(1) == '\'':
                Position++;
                return ScanString(start);
            case 'x' or 'X' or 'b' or 'B' when Peek(1) == '\'':
                Position++;
                return ScanQuoted(start, TokenKind.Binary, '\'');
            case '\\' when Peek(1) is 'g' or 'G':
                return ScanSymbol(TokenKind.Punctuation, 2) with { Key = ";" };
            case '\\' when IsBetweenStatements:
                return ScanClientCommand();
            case '@' or '?':
                return ScanVariable(start);
            case '.' when _previous.Span.End == start && _previous.Kind is TokenKind.Word or TokenKind.QuotedName:
            case '(' or ')' or ',' or ';' or '{' or '}':
            case '.' when !Ascii.IsDigit(Peek(1)):
            case ':' when Peek(1) is not ('=' or ':'):
                return ScanSymbol(TokenKind.Punctuation, 1);
        }

        return ContinuesWord(Peek()) || Peek() == '.' ? ScanWord(start)
            : Array.Find(Operators, At) is { } symbol ? ScanSymbol(TokenKind.Operator, symbol.Length)
            : ScanUnexpected();
    }

    /// <summary>Scans a word or a number. A name may start with digits: <c>2fa_secret</c>.</summary>
    private Token ScanWord(int start)
    {
        if (!StartsWord(Peek()) && _previous.Key != "." && ScanWordOrNumber() is { } number
            && (number.Value.Contains(".") || ((!ContinuesWord(Peek()) || AtOwnDelimiter) && !number.Value.Contains("_"))))
        {
            return number.Value is ['0', 'x' or 'b', ..] ? number with { Kind = TokenKind.Binary } : number;
        }

        Position = start + 1;
        SkipWhile(c => ContinuesWord(c) && !AtOwnDelimiter);
        var word = TokenFrom(start, TokenKind.Word);
        var key = Ascii.ToLower(word.Value);
        if (key is not ("delimiter" or "source") || !IsBetweenStatements || !Source.StartsLine(start) || Peek() is not (' ' or '\t'))
        {
            return word with { Key = key };
        }

        var argument = Text[Position..LineEnd(Position)].Trim().Split(' ', '\t')[0].Trim('\'', '"', '`');
        _delimiter = key == "delimiter" && argument.Length > 0 ? argument : _delimiter;
        Position = start;
        return ScanClientCommand();
    }

    private Token ScanVariable(int start)
    {
        Position += Peek(1) == '@' ? 2 : 1;
        if (ScanPlaceholder() is { } host)
        {
            return TokenFrom(start, TokenKind.Parameter, "@" + host.Value);
        }

        if (Peek() is '`' or '\'' or '"')
        {
            var quoted = ScanQuoted(start, TokenKind.Parameter, Peek());
            return quoted.Kind == TokenKind.Invalid ? quoted : quoted with { Value = "@" + quoted.Value };
        }

        SkipWhile(c => (ContinuesWord(c) || c == '.') && !AtOwnDelimiter);
        return TokenFrom(start, TokenKind.Parameter);
    }

    private Token ScanString(int start)
    {
        var hasEscapes = !Mode.Contains("no_backslash_escapes");
        var token = ScanQuoted(start, TokenKind.String, Peek(), hasEscapes);
        if (!hasEscapes || token.Kind == TokenKind.Invalid || !token.Value.Contains("\\"))
        {
            return token;
        }

        var value = new StringBuilder();
        for (var i = 0; i < token.Value.Length; i++)
        {
            _ = token.Value[i] != '\\' ? value.Append(token.Value[i]) : token.Value[++i] switch
            {
                '%' or '_' => value.Append('\\').Append(token.Value[i]),
                var c => value.Append("0bnrtZ".IndexOf(c) is >= 0 and var known ? "\0\b\n\r\t\x1A"[known] : c),
            };
        }

        return token with { Value = value.ToString() };
    }
}
