using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// Variables that have got no value. Each is read as a name or a constant, so that the statement around it can still be parsed.
internal abstract partial class Lexer
{
    private const int LongestName = 128;

    private static readonly Regex Placeholder = new(VariableSyntax.Placeholder, RegexOptions.CultureInvariant);

    /// <summary>The next placeholder in the text, which is looked for only once the lexer has passed the last.</summary>
    private Span _placeholder = new(-1, -1);

    /// <summary>The last token.</summary>
    protected Token Previous { get; private set; } = new(TokenKind.End, default, "");

    /// <summary>The token before the last.</summary>
    protected Token BeforePrevious { get; private set; } = new(TokenKind.End, default, "");

    /// <summary>Scans a word that has a placeholder in it, if one starts here.</summary>
    protected Token? ScanPlaceholder()
    {
        var start = Position;
        if (!ReachesPlaceholder() || (IsBetweenDollars(_placeholder) && !IsDollarVariable(start)))
        {
            return null;
        }

        do
        {
            Position = _placeholder.End;
        }
        while (ReachesPlaceholder());
        SkipWhile(c => c != '$' && ContinuesWord(c));
        return VariableFrom(start);
    }

    protected Token VariableFrom(int start)
    {
        var kind = Variables.IsTextAfter(Previous) ? TokenKind.String
            : Variables.IsValueAfter(BeforePrevious, Previous) ? TokenKind.Number
            : TokenKind.Word;
        return TokenFrom(start, kind) with { IsVariable = true };
    }

    /// <summary>Whether a <c>$name$</c> that stands by itself opens a string.</summary>
    protected virtual bool OpensString(Span tag) => false;

    private bool IsBetweenDollars(Span placeholder) => Text[placeholder.End - 1] == '$';

    /// <summary>A name may have dollars of its own, as <c>sys$user$log</c> does.</summary>
    private bool IsDollarVariable(int nameStart) =>
        _placeholder.Start == nameStart ? !OpensString(_placeholder) : Text[_placeholder.Start - 1] is '_' or '.';

    private Span NextPlaceholder(int from)
    {
        if (_placeholder.Start < from)
        {
            var match = Placeholder.Match(Text, from, End - from);
            _placeholder = match.Success ? new(match.Index, match.Index + match.Length) : new(int.MaxValue, int.MaxValue);
        }

        return _placeholder;
    }

    /// <summary>Whether only the letters of a name stand between the position and a placeholder.</summary>
    private bool ReachesPlaceholder()
    {
        var next = NextPlaceholder(Position).Start;
        if (next - Position > LongestName)
        {
            return false;
        }

        var at = Position;
        while (at < next && Text[at] != '$' && ContinuesWord(Text[at]))
        {
            at++;
        }

        return at == next;
    }

    /// <summary>Remembers a token, and marks a quoted name that holds a variable.</summary>
    private Token Note(Token token)
    {
        if (token is { Kind: TokenKind.QuotedName, IsVariable: false } && NextPlaceholder(token.Span.Start).Start < token.Span.End)
        {
            var isAtStart = _placeholder.Start == token.Span.Start + 1;
            token = token with { IsVariable = !IsBetweenDollars(_placeholder) || isAtStart || Text[_placeholder.Start - 1] is '_' or '.' };
        }

        (BeforePrevious, Previous) = (Previous, token);
        return token;
    }
}
