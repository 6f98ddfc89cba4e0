using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>PostgreSQL's tokens, and psql's backslash commands.</summary>
internal sealed partial class PostgresLexer(SourceText source, Span range) : Lexer(source, range)
{
    private const string OperatorCharacters = "+-*/<>=~!@#%^&|`?";
    private const string NonStandardOperatorCharacters = "~!@#%^&|`?";

    /// <summary>Set by <c>standard_conforming_strings = off</c>, which old dumps use.</summary>
    public bool PlainStringsHaveEscapes { get; set; }

    /// <summary>Moves past the rows after a <c>COPY ... FROM stdin</c>, and returns where they are.</summary>
    public Span ReadCopyData()
    {
        var start = NextLine(Position);
        for (Position = start; Position < End; Position = NextLine(Position))
        {
            if (Peek() == '\\' && Peek(1) == '.' && LineEnd(Position) == Position + 2)
            {
                Position += 2;
                return new(start, Position - 2);
            }
        }

        return new(start, End);
    }

    protected override Token Scan()
    {
        if ((ScanPsqlVariable() ?? ScanPlaceholder()) is { } variable)
        {
            return variable;
        }

        var start = Position;
        switch (Peek(), Peek(1))
        {
            case ('\'', _):
                return ScanString(start, TokenKind.String, PlainStringsHaveEscapes);
            case ('e' or 'E' or 'n' or 'N' or 'b' or 'B' or 'x' or 'X', '\''):
                var prefix = char.ToLowerInvariant(Text[Position++]);
                return ScanString(start, prefix is 'b' or 'x' ? TokenKind.Binary : TokenKind.String, prefix == 'e');
            case ('u' or 'U', '&') when Peek(2) is '\'' or '"':
                Position += 2;
                return ScanUnicode(start);
            case ('"', _):
                var name = ScanQuoted(start, TokenKind.QuotedName, '"');
                return name.Value.Length > 0 ? name : name with { Kind = TokenKind.Invalid, Value = "A quoted name cannot be empty." };
            case ('$', _):
                return ScanDollar(start);
            case ('\\', ';'):
                Position++;
                return ScanSymbol(TokenKind.Punctuation, 1);
            case ('\\', _):
                return ScanClientCommand();
            case (':', ':' or '=') or ('.', '.'):
                return ScanSymbol(TokenKind.Punctuation, 2);
        }

        return ScanWordOrNumber()
            ?? (Peek() is '(' or ')' or '[' or ']' or ',' or ';' or '.' or ':' ? ScanSymbol(TokenKind.Punctuation, 1)
                : OperatorCharacters.IndexOf(Peek()) >= 0 ? ScanOperator()
                : ScanUnexpected());
    }

    protected override bool SkipBlockComment()
    {
        var depth = 0;
        do
        {
            var step = (Peek(), Peek(1)) switch { ('/', '*') => 1, ('*', '/') => -1, _ => 0 };
            depth += step;
            Position += step == 0 ? 1 : 2;
        }
        while (depth > 0 && Position < End);
        return depth == 0;
    }

    private int NextLine(int from)
    {
        var end = LineEnd(from);
        return Math.Min(End, end + (end + 1 < End && Text[end] == '\r' && Text[end + 1] == '\n' ? 2 : 1));
    }

    private Token ScanString(int start, TokenKind kind, bool hasEscapes)
    {
        var token = ScanQuoted(start, kind, '\'', hasEscapes);
        List<string> parts = [token.Value];
        while (token.Kind == kind && MoveToContinuation())
        {
            token = ScanQuoted(start, kind, '\'', hasEscapes);
            parts.Add(token.Value);
        }

        var value = string.Concat(parts);
        return token.Kind == kind ? token with { Value = hasEscapes ? StringEscapes.DecodeBackslashes(value) : value } : token;
    }

    /// <summary>Two strings with a line break, and perhaps comments, between them are one.</summary>
    private bool MoveToContinuation()
    {
        var start = Position;
        var sawLineBreak = false;
        while (Peek() is ' ' or '\t' or '\r' or '\n' || (Peek() == '-' && Peek(1) == '-'))
        {
            sawLineBreak |= Peek() is '\r' or '\n';
            Position = Peek() == '-' ? LineEnd(Position) : Position + 1;
        }

        var continues = sawLineBreak && Peek() == '\'';
        Position = continues ? Position : start;
        return continues;
    }

    private Token ScanUnicode(int start)
    {
        var token = Peek() == '"' ? ScanQuoted(start, TokenKind.QuotedName, '"') : ScanString(start, TokenKind.String, hasEscapes: false);
        if (token.Kind == TokenKind.Invalid)
        {
            return token;
        }

        var escape = '\\';
        SkipWhile(char.IsWhiteSpace);
        var keyword = ScanWordOrNumber();
        SkipWhile(char.IsWhiteSpace);
        if (keyword?.Key == "uescape" && Peek() == '\'' && Peek(2) == '\'')
        {
            escape = Peek(1);
            Position += 3;
        }
        else
        {
            Position = token.Span.End;
        }

        return StringEscapes.DecodeUnicode(token.Value, escape) is { } value
            ? TokenFrom(start, token.Kind, value)
            : TokenFrom(start, TokenKind.Invalid, $"Invalid Unicode escape: expected {escape}XXXX or {escape}+XXXXXX.");
    }

    private Token ScanDollar(int start)
    {
        Position++;
        if (Ascii.IsDigit(Peek()))
        {
            SkipWhile(Ascii.IsDigit);
            return TokenFrom(start, TokenKind.Parameter);
        }

        SkipWhile(c => c != '$' && ContinuesWord(c));
        if (Peek() != '$')
        {
            Position = start;
            return ScanUnexpected();
        }

        var body = ++Position;
        var tag = Text[start..body];
        var close = Text.IndexOf(tag, body, End - body, StringComparison.Ordinal);
        if (close < 0)
        {
            return Unclosed(start, body, tag);
        }

        Position = close + tag.Length;
        return TokenFrom(start, TokenKind.String, Text[body..close]);
    }

    private Token ScanOperator()
    {
        var length = 0;
        var isStandard = true;
        while (length < Identifiers.MaxBytes && OperatorCharacters.IndexOf(Peek(length)) >= 0
            && (Peek(length), Peek(length + 1)) is not (('-', '-') or ('/', '*')))
        {
            isStandard &= NonStandardOperatorCharacters.IndexOf(Peek(length++)) < 0;
        }

        // So that "a*-1" is a product and not one unknown operator.
        while (isStandard && length > 1 && Peek(length - 1) is '+' or '-')
        {
            length--;
        }

        var token = ScanSymbol(TokenKind.Operator, length);
        return token.Key switch
        {
            "!=" => token with { Key = "<>" },
            "=>" or "`" => token with { Kind = TokenKind.Punctuation },
            _ => token,
        };
    }
}
