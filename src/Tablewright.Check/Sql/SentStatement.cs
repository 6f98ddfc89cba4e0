using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Sql;

/// <summary>One statement of a text, with the edits that make of it what the binder can check.</summary>
internal sealed class SentStatement
{
    private static readonly HashSet<string> DataVerbs = Ascii.Words("select insert update delete with merge replace values call (");

    private readonly List<Edit> _edits = [];

    public SentStatement(SentText text, int index, Library library, string dialect)
    {
        (Text, Tokens) = (text, text.Statements[index].Tokens);

        // The comments before it may have hints.
        _edits.Add(new(new(0, index == 0 ? 0 : text.Statements[index - 1].EndIn(text.Source))));
        _edits.Add(new(new(Tokens[^1].Span.Start, text.Source.Text.Length)));
        _edits.RemoveAll(edit => edit.Span.Length == 0);
        for (var i = 1; i < Tokens.Count - 1; i++)
        {
            if (dialect == Engines.Postgres)
            {
                RespellForNpgsql(i);
            }

            if (Tokens[i - 1].Key == "in" && library is Library.Dapper or Library.Wrapper && ParameterAt(i) is { } list)
            {
                BareLists.Add(list);
                _edits.AddRange([new(Tokens[i - 1].Span, "IN ("), new(list.After, ")")]);
            }
        }

        if (Tokens[0].Key == "copy")
        {
            RespellCopy();
        }

        Holes = new StandIns(text, Tokens).Find();
    }

    public SentText Text { get; }

    /// <summary>Its tokens, as it is written.</summary>
    public IReadOnlyList<Token> Tokens { get; }

    public StandIns Holes { get; }

    /// <summary>The parameters that follow IN with no parentheses.</summary>
    public List<Span> BareLists { get; } = [];

    /// <summary>It is a COPY, which is checked as a statement that has the same names.</summary>
    public bool IsRespelled { get; private set; }

    public bool HasHoles => Text.HasHole(Tokens[0].Span.To(Tokens[^1].Span));

    /// <summary>Whether it is a query or a write, which are the statements that take parameters.</summary>
    public bool IsData => DataVerbs.Contains(Tokens[0].Key);

    /// <summary>Whether it has a placeholder that something else must fill in first.</summary>
    public bool IsTemplate => Tokens.Any(token => token.IsVariable || Text.Source[token.Span] is ['{', ..]);

    /// <summary>Its text, with some more edits, which come first where two change one place.</summary>
    public SourceText ToSource(IEnumerable<Edit> more) => SourceBuilder.Apply(Text.Source, [.. more, .. _edits, .. Holes.Edits]);

    /// <summary>Where a span of such a source is in the text.</summary>
    public static Span Back(SourceText source, Span span) => Back(source.Locate(span));

    public static Span Back(SourceLocation location) => new(location.Offset, location.Offset + location.Length);

    /// <summary>Whether the name of a table starts at a token.</summary>
    public bool NamesTable(int index) => index > 0 && (StandIns.IsBeforeTable(Tokens[index - 1])
        || (Tokens[index - 1].Key is "," or "using" && StandIns.ClauseOf(Tokens, index) is "from" or "join" or "using"));

    public Location Locate(Span inText) => Text.Written.Locate(inText, out _);

    private Span? ParameterAt(int index) => Tokens[index].Kind == TokenKind.Parameter ? Tokens[index].Span
        : Tokens[index].Key is "@" or ":" && IsBeforeWord(index) ? Tokens[index].Span.To(Tokens[index + 1].Span)
        : null;

    private bool IsBeforeWord(int index) => Tokens[index + 1] is { Kind: TokenKind.Word } word && word.Span.Start == Tokens[index].Span.End;

    /// <summary>Npgsql also takes <c>:name</c>, and reads <c>a&lt;@b</c> as a comparison with a parameter.</summary>
    private void RespellForNpgsql(int index)
    {
        var (before, token) = (Tokens[index - 1], Tokens[index]);
        if (!IsBeforeWord(index))
        {
            return;
        }

        var followsOperand = before.Key is ")" or "]" || before.Kind is TokenKind.Number or TokenKind.String or TokenKind.QuotedName;
        var isInBrackets = Tokens.Take(index).Sum(each => each.Key switch { "[" => 1, "]" => -1, _ => 0 }) > 0;
        if (token.Key == ":" && !followsOperand && !(isInBrackets && before.Key is not ("," or "[")))
        {
            _edits.Add(new(token.Span, " @"));
        }
        else if (token.Key == "<@" && Tokens[index + 1].Key != "array" && Tokens[index + 2].Key is not ("." or "("))
        {
            _edits.Add(new(token.Span, "< @"));
        }
    }

    private void RespellCopy()
    {
        var depth = 0;
        var direction =
            Tokens.IndexWhere(token => (depth += token.Key switch { "(" => 1, ")" => -1, _ => 0 }) == 0 && token.Key is "from" or "to");
        if (direction < 2)
        {
            return;
        }

        var open = Tokens.IndexWhere(token => token.Key == "(");
        var columns = open > 0 && open < direction ? (direction - open - 1) / 2 : 0;
        var rest = new Span(Tokens[direction].Span.Start, Tokens[^1].Span.Start);
        IsRespelled = true;
        _edits.AddRange(open == 1 ? [new(Tokens[0].Span), new(rest)]
            : columns == 0 ? [new(Tokens[0].Span, "SELECT FROM"), new(rest)]
            : [new(Tokens[0].Span, "INSERT INTO"), new(rest, $"VALUES ({string.Join(", ", Enumerable.Repeat("DEFAULT", columns))})")]);
    }
}
