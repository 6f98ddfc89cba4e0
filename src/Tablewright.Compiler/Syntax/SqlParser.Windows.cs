using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// Sorting, and the clauses of aggregate and window functions.
internal abstract partial class SqlParser
{
    private static readonly string[] FrameUnits = ["rows", "range", "groups"];

    /// <summary>Parses the operator of <c>ORDER BY x USING</c>, where there is such a thing.</summary>
    protected virtual string? ParseSortOperator() => null;

    protected List<SortKey> ParseOrderBy() => Accept("order by") ? CommaList(ParseSortKey) : [];

    /// <summary>Parses what may follow the parentheses of an aggregate or window function.</summary>
    protected Call ParseCallClauses(Call call)
    {
        if (Accept("within group"))
        {
            call = call with { WithinGroup = InParentheses(ParseOrderBy) };
        }

        if (Accept("filter ( where"))
        {
            call = call with { Filter = ParseExpression() };
            Expect(")");
        }

        if (At("over") && (Peek(1).Key == "(" || IsName(Peek(1))))
        {
            Advance();
            call = call with { Over = ParseWindow() };
        }

        return call with { Span = new(call.Name.Span.Start, TokenAt(Index - 1).Span.End) };
    }

    private SortKey ParseSortKey() => new(ParseExpression(), AcceptAny("asc", "desc") == "desc")
    {
        Operator = ParseSortOperator(),
        NullsFirst = AcceptAny("nulls first", "nulls last") is { } place ? place == "nulls first" : null,
    };

    private NamedWindow ParseNamedWindow()
    {
        var name = ParseName("a window name");
        Expect("as");
        return new(name, ParseWindow());
    }

    private Window ParseWindow()
    {
        if (!Accept("("))
        {
            return new(ParseName("a window"), [], [], null);
        }

        var basis = IsName(Current) && !At("partition by") && !AtAny(FrameUnits) ? ParseName() : null;
        var window = new Window(basis, Accept("partition by") ? ParseExpressions() : [], ParseOrderBy(), ParseFrame());
        Expect(")");
        return window;
    }

    private WindowFrame? ParseFrame()
    {
        if (AcceptAny(FrameUnits) is not { } unit)
        {
            return null;
        }

        var hasEnd = Accept("between");
        var start = ParseFrameBound();
        var end = new FrameBound(FrameSide.CurrentRow, null);
        if (hasEnd)
        {
            Expect("and");
            end = ParseFrameBound();
        }

        return new(unit, start, end, Accept("exclude") ? ExpectAny("current row", "group", "ties", "no others") : null);
    }

    private FrameBound ParseFrameBound()
    {
        if (Accept("current row"))
        {
            return new(FrameSide.CurrentRow, null);
        }

        var offset = Accept("unbounded") ? null : ParseExpression();
        return new(ExpectAny("preceding", "following") == "preceding" ? FrameSide.Preceding : FrameSide.Following, offset);
    }
}
