using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// Expressions, by precedence climbing. A dialect supplies its operators and its own primaries.
internal abstract partial class SqlParser
{
    protected Expression ParseExpression() => ParseExpression(0);

    /// <summary>Parses an expression whose operators all bind more tightly than the given precedence.</summary>
    protected Expression ParseExpression(int precedence)
    {
        using var level = Nest();
        var first = Current;
        var left = ParsePrefix();
        left = first.Key == "(" ? left : left with { Span = SpanFrom(first) };
        while (InfixPrecedence() is var next && next > precedence)
        {
            var (wrapped, start) = (left, Index);
            left = ParseInfix(left, next) with { Span = SpanFrom(first) };
            left = left is Predicate { Words: "" } test ? test with { Words = WordsOf(test, start) } : left;
            if (left is not Binary binary || !ReferenceEquals(binary.Left, wrapped))
            {
                // Only chains of binary operators are walked without recursion.
                Deepen();
            }
        }

        return left;
    }

    /// <summary>Parses an operand with its prefix operators.</summary>
    protected abstract Expression ParsePrefix();

    /// <summary>The precedence of the infix or postfix operator that stands here, or 0.</summary>
    protected abstract int InfixPrecedence();

    protected abstract Expression ParseInfix(Expression left, int precedence);

    protected abstract TypeName ParseType();

    protected List<Expression> ParseExpressions() => CommaList(ParseExpression);

    /// <summary>Parses a literal, a parenthesis, CASE, CAST or EXISTS, if one stands here.</summary>
    protected Expression? ParseCommonPrimary()
    {
        switch (Current.Kind)
        {
            case TokenKind.Number:
                return new Literal(LiteralKind.Number, Advance().Value);
            case TokenKind.String:
                return new Literal(LiteralKind.String, Advance().Value);
            case TokenKind.Binary:
                return new Literal(LiteralKind.Binary, Current.Value) { Prefix = PrefixOf(Advance()) };
            case TokenKind.Parameter:
                return new ParameterReference(Current.Value) { Place = Current.Span, Span = Advance().Span };
        }

        switch (Current.Key)
        {
            case "null":
                return new Literal(LiteralKind.Null, Advance().Key);
            case "true" or "false":
                return new Literal(LiteralKind.Boolean, Advance().Key);
            case "default" when IsInWrite:
                return new DefaultValue { Span = Advance().Span };
            case "sqlc":
                return ParseNamedParameter();
            case "case":
                return ParseCase();
            case "cast" when Accept("cast ("):
                var operand = ParseExpression();
                Expect("as");
                var type = ParseType();
                Expect(")");
                return new Cast(operand, type);
            case "exists" when Peek(1).Key == "(":
                Advance();
                return ParseSubquery(SubqueryKind.Exists);
            case "(":
                return ParseParenthesized();
            default:
                return null;
        }
    }

    /// <summary>The letter before the quote of a literal, if it has one.</summary>
    protected string? PrefixOf(Token literal) =>
        Ascii.IsLetter(Source.Text[literal.Span.Start]) ? Ascii.ToLower(Source.Text.Substring(literal.Span.Start, 1)) : null;

    protected Subquery ParseSubquery(SubqueryKind kind)
    {
        var first = Current;
        return new(kind, InParentheses(ParseQuery)) { Span = SpanFrom(first) };
    }

    /// <summary>Parses a column, <c>table.*</c> or a call, whose first name has been read.</summary>
    protected Expression ParseNamed(Name first)
    {
        var name = ParseDottedName(first);
        return Accept(". *") ? new Star(name) : At("(") ? ParseCall(name) : new ColumnReference(name);
    }

    protected Predicate ParseIn(Expression left, bool negated) =>
        new(
            PredicateKind.In,
            negated,
            AtSubquery() ? [left, ParseSubquery(SubqueryKind.Rows)] : [left, .. ParenthesizedList(ParseExpression, true)]);

    protected Predicate ParseBetween(Expression left, bool negated, int lowPrecedence, int highPrecedence)
    {
        var low = ParseExpression(lowPrecedence);
        Expect("and");
        return new(PredicateKind.Between, negated, [left, low, ParseExpression(highPrecedence)]);
    }

    protected Predicate ParsePattern(PredicateKind kind, Expression left, bool negated, int precedence)
    {
        var pattern = ParseExpression(precedence);
        return new(kind, negated, Accept("escape") ? [left, pattern, ParseExpression(precedence)] : [left, pattern]);
    }

    protected Call ParseCall(ObjectName name)
    {
        Expect("(");
        var hasStar = Accept("*");
        var isDistinct = AcceptAny("distinct", "all") == "distinct";
        var passesArray = false;
        var arguments = hasStar || At(")") ? [] : CommaList(() =>
        {
            passesArray = Accept("variadic");
            return ParseArgument();
        });
        var order = ParseOrderBy();
        if (!Accept(")"))
        {
            throw Expected("',' or ')'");
        }

        var call = new Call(name, arguments) { HasStar = hasStar, PassesArray = passesArray, IsDistinct = isDistinct, OrderBy = order };
        return ParseCallClauses(call);
    }

    protected virtual Argument ParseArgument() => new(ParseExpression());

    /// <summary>The words of a test that has just been read, from its first one up to its second operand or a parenthesis.</summary>
    private string WordsOf(Predicate test, int start)
    {
        var end = test.Operands is [_, var second, ..] ? second.Span.Start : int.MaxValue;
        var tokens = Enumerable.Range(start, Index - start).Select(TokenAt).TakeWhile(token => token.Span.Start < end && token.Key != "(");
        return string.Join(" ", tokens.Select(token => token.Key));
    }

    private Expression ParseParenthesized()
    {
        if (AtSubquery())
        {
            return ParseSubquery(SubqueryKind.Scalar);
        }

        var first = Current;
        var items = ParenthesizedList(ParseExpression);
        Expression inner = items is [var only] ? only : new RowConstructor(items);
        inner = inner with { Span = SpanFrom(first) };
        return inner;
    }

    private Case ParseCase()
    {
        Expect("case");
        var operand = At("when") ? null : ParseExpression();
        List<(Expression, Expression)> branches = [];
        do
        {
            Expect("when");
            var condition = ParseExpression();
            Expect("then");
            branches.Add((condition, ParseExpression()));
        }
        while (At("when"));

        var otherwise = Accept("else") ? ParseExpression() : null;
        Expect("end");
        return new(operand, branches, otherwise);
    }
}
