using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A position in the tokens of one statement. A phrase is keywords or symbols with spaces between: <c>"if exists"</c>.</summary>
internal abstract class TokenReader(SourceText source, IReadOnlyList<Token> tokens)
{
    private const int LongestQuote = 40;

    private int[]? _closers;
    private int _depth;

    protected SourceText Source { get; } = source;

    protected IReadOnlyList<Token> Tokens { get; } = tokens;

    protected int Index { get; set; }

    protected Token Current => Peek(0);

    protected bool AtEnd => Current.Kind == TokenKind.End;

    protected Token Peek(int ahead) => TokenAt(Index + ahead);

    protected Token TokenAt(int index) => Tokens[Math.Min(index, Tokens.Count - 1)];

    protected Token Advance() => AtEnd ? Current : Tokens[Index++];

    /// <summary>From a token up to the last one read.</summary>
    protected Span SpanFrom(Token first) => new(first.Span.Start, Math.Max(first.Span.Start, TokenAt(Math.Max(Index - 1, 0)).Span.End));

    /// <summary>The SQL from a token up to the last one read.</summary>
    protected string TextFrom(Token first) => Source[SpanFrom(first)];

    protected bool At(string phrase) => Match(phrase, Index) > 0;

    protected bool At(string phrase, int index) => Match(phrase, index) > 0;

    protected bool AtAny(params string[] phrases) => FirstAt(phrases) is not null;

    protected bool Accept(string phrase)
    {
        var length = Match(phrase, Index);
        Index += length;
        return length > 0;
    }

    /// <summary>Reads the first of the phrases that stands here, and returns it.</summary>
    protected string? AcceptAny(params string[] phrases) => FirstAt(phrases) is { } phrase && Accept(phrase) ? phrase : null;

    protected void Expect(string phrase)
    {
        if (!Accept(phrase))
        {
            // Point at the word of the phrase that is missing.
            throw Expected(Show(phrase.Split(' ').First(word => !Accept(word))));
        }
    }

    protected string ExpectAny(params string[] phrases) =>
        AcceptAny(phrases)
            ?? throw Expected($"{string.Join(", ", phrases.Take(phrases.Length - 1).Select(Show))} or {Show(phrases[^1])}", phrases);

    protected Token Expect(TokenKind kind, string description) => Current.Kind == kind ? Advance() : throw Expected(description);

    /// <summary>The error for a token that does not belong here, with the keyword that it may be a misspelling of.</summary>
    protected SchemaException Expected(string description, IEnumerable<string>? keywords = null)
    {
        if (Current.Kind == TokenKind.Invalid)
        {
            return new(SchemaRules.Syntax, Current.Value, Current.Span);
        }

        if (AtEnd)
        {
            var at = Current.Value == ";" || Index == 0 ? Current.Span : Tokens[Index - 1].Span;
            return new(SchemaRules.Syntax, $"Expected {description}, but the statement ends here.", at);
        }

        var text = Source[Current.Span];
        var found = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text;
        var suggestion = keywords is null || Current.Kind != TokenKind.Word
            ? ""
            : Suggestions.For(text.ToUpperInvariant(), keywords.Select(phrase => phrase.Split(' ')[0].ToUpperInvariant()));
        var shown = found.Replace('\r', ' ').Replace('\n', ' ');
        return new(SchemaRules.Syntax, $"Expected {description}, but found '{shown}'.{suggestion}", Current.Span);
    }

    protected List<T> CommaList<T>(Func<T> parseItem)
    {
        List<T> items = [parseItem()];
        while (Accept(","))
        {
            items.Add(parseItem());
        }

        return items;
    }

    protected T InParentheses<T>(Func<T> parse)
    {
        Expect("(");
        var result = parse();
        Expect(")");
        return result;
    }

    protected List<T> ParenthesizedList<T>(Func<T> parseItem, bool mayBeEmpty = false)
    {
        Expect("(");
        var items = mayBeEmpty && At(")") ? [] : CommaList(parseItem);
        return Accept(")") ? items : throw Expected("',' or ')'");
    }

    /// <summary>Moves past a parenthesized group whose content does not matter.</summary>
    protected void SkipParentheses()
    {
        if (!At("("))
        {
            throw Expected("'('");
        }

        Index = CloserOf(Index);
        Expect(")");
    }

    /// <summary>Moves to the next of the phrases that stands outside parentheses, or else to the end.</summary>
    protected void SkipUntil(params string[] phrases)
    {
        while (!AtEnd && !AtAny(phrases))
        {
            Index = Math.Min(At("(") ? CloserOf(Index) + 1 : Index + 1, Tokens.Count - 1);
        }
    }

    /// <summary>Moves as <see cref="SkipUntil"/> does, and returns the SQL that it has passed.</summary>
    protected string TextUntil(params string[] phrases)
    {
        var first = Current;
        SkipUntil(phrases);
        return TextFrom(first);
    }

    /// <summary>The index of the parenthesis that closes the one at the index, or else of the end.</summary>
    protected int CloserOf(int opener) => (_closers ??= PairParentheses())[opener];

    /// <summary>Counts one more level of nesting, until the result is disposed.</summary>
    protected Level Nest()
    {
        var level = new Level(this, _depth);
        Deepen();
        return level;
    }

    /// <summary>Counts one more level of nesting, until the enclosing <see cref="Nest"/> ends.</summary>
    protected void Deepen()
    {
        Limits.EnsureStack(Current.Span);
        if (_depth == Limits.Nesting)
        {
            throw new SchemaException(
                SchemaRules.Limit, $"This statement nests more than {Limits.Nesting} levels deep. Split it up.", Current.Span);
        }

        _depth++;
    }

    private static string Show(string phrase) => Ascii.IsLetter(phrase[0]) ? phrase.ToUpperInvariant() : $"'{phrase}'";

    // Nearly every token is tried against several lists, so this does without LINQ.
    private string? FirstAt(string[] phrases)
    {
        foreach (var phrase in phrases)
        {
            if (At(phrase))
            {
                return phrase;
            }
        }

        return null;
    }

    /// <summary>The number of tokens that the phrase covers at the index, or 0.</summary>
    private int Match(string phrase, int index)
    {
        for (int count = 1, offset = 0; ; count++)
        {
            var key = TokenAt(index + count - 1).Key;
            if (key.Length == 0 || string.CompareOrdinal(phrase, offset, key, 0, key.Length) != 0)
            {
                return 0;
            }

            offset += key.Length;
            if (offset == phrase.Length)
            {
                return count;
            }

            if (phrase[offset++] != ' ')
            {
                return 0;
            }
        }
    }

    private int[] PairParentheses()
    {
        var closers = new int[Tokens.Count];
        var open = new Stack<int>();
        for (var i = 0; i < Tokens.Count; i++)
        {
            closers[i] = Tokens.Count - 1;
            if (Tokens[i].Key == "(")
            {
                open.Push(i);
            }
            else if (Tokens[i].Key == ")" && open.Count > 0)
            {
                closers[open.Pop()] = i;
            }
        }

        return closers;
    }

    protected readonly struct Level(TokenReader reader, int depth) : IDisposable
    {
        public void Dispose() => reader._depth = depth;
    }
}
