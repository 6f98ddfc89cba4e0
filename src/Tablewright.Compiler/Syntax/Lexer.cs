using System.Text;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>The lexical rules that the dialects share: white space, comments, words, numbers and quoting.</summary>
internal abstract partial class Lexer(SourceText source, Span range)
{
    private static readonly char[] LineEnds = ['\r', '\n'];

    public SourceText Source { get; } = source;

    protected string Text { get; } = source.Text;

    protected int Position { get; set; } = range.Start;

    protected int End { get; } = range.End;

    protected virtual bool AtLineComment => Peek() == '-' && Peek(1) == '-';

    protected virtual bool AtBlockComment => Peek() == '/' && Peek(1) == '*';

    /// <summary>The remaining tokens, the last of which is the end.</summary>
    public List<Token> ReadAll()
    {
        List<Token> tokens = [Next()];
        while (tokens[^1].Kind != TokenKind.End)
        {
            tokens.Add(Next());
        }

        return tokens;
    }

    public Token Next()
    {
        while (Position < End)
        {
            if (Peek() is ' ' or (>= '\t' and <= '\r') or '\uFEFF' or '\x1A')
            {
                Position++;
            }
            else if (AtLineComment)
            {
                if (SkipLineComment() is { } separator)
                {
                    return Note(separator);
                }
            }
            else if (AtBlockComment)
            {
                var start = Position;
                if (!SkipBlockComment())
                {
                    return new(TokenKind.Invalid, new(start, start + 2), "This comment is never closed: expected '*/'.");
                }
            }
            else
            {
                return Note(Scan());
            }
        }

        return new(TokenKind.End, new(End, End), "");
    }

    protected static bool StartsWord(char c) => Ascii.IsLetter(c) || c == '_' || c >= '\x80';

    protected static bool ContinuesWord(char c) => StartsWord(c) || Ascii.IsDigit(c) || c == '$';

    /// <summary>Scans the token that starts at the position.</summary>
    protected abstract Token Scan();

    /// <summary>Moves past a <c>/*</c> comment, and returns whether the engine accepts the way it ends.</summary>
    protected abstract bool SkipBlockComment();

    protected char Peek(int ahead = 0) => Position + ahead < End ? Text[Position + ahead] : '\0';

    protected int LineEnd(int from) => Text.IndexOfAny(LineEnds, from, End - from) is >= 0 and var found ? found : End;

    protected void SkipWhile(Func<char, bool> match)
    {
        while (Position < End && match(Text[Position]))
        {
            Position++;
        }
    }

    protected Token TokenFrom(int start, TokenKind kind, string? value = null) =>
        new(kind, new(start, Position), value ?? Text[start..Position]);

    protected Token ScanSymbol(TokenKind kind, int length)
    {
        var symbol = Text.Substring(Position, length);
        Position += length;
        return new(kind, new(Position - length, Position), symbol, symbol);
    }

    protected Token ScanClientCommand()
    {
        var start = Position;
        Position = LineEnd(start);
        return TokenFrom(start, TokenKind.ClientCommand);
    }

    protected Token ScanUnexpected()
    {
        var start = Position++;
        if (Text[start] == '{' && Peek() is '{' or '%')
        {
            return TokenFrom(start, TokenKind.Invalid, "This looks like a template. Only plain variables, such as {{name}}, are replaced.");
        }

        var shown = char.IsControl(Text[start]) ? $"U+{(int)Text[start]:X4}" : $"'{Text[start]}'";
        return TokenFrom(start, TokenKind.Invalid, $"Unexpected character {shown}.");
    }

    /// <summary>Scans a word or a number, if one starts here.</summary>
    protected Token? ScanWordOrNumber()
    {
        var start = Position;
        if (StartsWord(Peek()))
        {
            SkipWhile(ContinuesWord);
            var word = Text[start..Position];
            return new(TokenKind.Word, new(start, Position), word, Ascii.ToLower(word));
        }

        if (Peek() == '0' && Peek(1) is 'x' or 'X' or 'o' or 'O' or 'b' or 'B' && (Uri.IsHexDigit(Peek(2)) || Peek(2) == '_'))
        {
            Position += 2;
            SkipWhile(c => Uri.IsHexDigit(c) || c == '_');
            return TokenFrom(start, TokenKind.Number);
        }

        if (!Ascii.IsDigit(Peek()) && !(Peek() == '.' && Ascii.IsDigit(Peek(1))))
        {
            return null;
        }

        SkipDigits();
        if (Peek() == '.' && Peek(1) != '.')
        {
            Position++;
            SkipDigits();
        }

        if (Peek() is 'e' or 'E' && Ascii.IsDigit(Peek(Peek(1) is '+' or '-' ? 2 : 1)))
        {
            Position += 2;
            SkipDigits();
        }

        return TokenFrom(start, TokenKind.Number);
    }

    /// <summary>Scans from the opening quote, which is at the position, to the closing one. A doubled quote stands for itself.</summary>
    protected Token ScanQuoted(int start, TokenKind kind, char quote, bool keepEscapes = false)
    {
        var open = Position++;
        var value = new StringBuilder();
        while (Position < End)
        {
            var c = Text[Position++];
            if (c == quote && (Peek() != quote || quote == ']'))
            {
                return TokenFrom(start, kind, value.ToString());
            }

            value.Append(c);
            if (c == quote)
            {
                Position++;
            }
            else if (c == '\\' && keepEscapes && Position < End)
            {
                value.Append(Text[Position++]);
            }
        }

        return Unclosed(start, open + 1, quote.ToString());
    }

    /// <summary>Gives up on a quote that is never closed, and goes on after it so that the rest of the file is still read.</summary>
    protected Token Unclosed(int start, int resume, string quote)
    {
        Position = resume;
        return TokenFrom(start, TokenKind.Invalid, $"This quote is never closed: expected {quote} before the end of the file.");
    }

    private void SkipDigits()
    {
        while (Ascii.IsDigit(Peek()) || (Peek() == '_' && Ascii.IsDigit(Peek(1))))
        {
            Position++;
        }
    }

    /// <summary>Moves past a <c>--</c> comment. One that a migration tool ends statements at counts as a semicolon.</summary>
    private Token? SkipLineComment()
    {
        var start = Position;
        Position = LineEnd(start);
        if (End < Text.Length)
        {
            return null;
        }

        var comment = Text[start..Position];
        if (MigrationMarkers.StartsDownSection(comment, Text, start) && Source.StartsLine(start))
        {
            Position = MigrationMarkers.FindUpSection(Text, Position);
        }
        else if (!MigrationMarkers.EndsStatement(comment))
        {
            return null;
        }

        return new(TokenKind.Punctuation, new(start, start), ";", ";");
    }
}
