using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// Prefix, infix and postfix operators.
internal partial class PostgresParser
{
    protected override Expression ParsePrefix()
    {
        if (Accept("not"))
        {
            return new Unary("not", ParseExpression(Precedence.Not));
        }

        if (Current.Kind != TokenKind.Operator && !AtQualifiedOperator())
        {
            return ParseIndirection();
        }

        if (Current.Key is "*" or "/" or "%" or "^" or "<" or ">" or "=" or "<=" or ">=" or "<>")
        {
            throw Expected("an expression");
        }

        var (name, schema) = ParseOperator();
        var operand = ParseExpression(name is "+" or "-" ? Precedence.Sign : Precedence.Operator);

        // The engine folds the sign into a number, which matters for the smallest integer of each width.
        return name == "-" && operand is Literal { Kind: LiteralKind.Number, Text: [not '-', ..] } number
            ? number with { Text = $"-{number.Text}" }
            : new Unary(name, operand) { Schema = schema };
    }

    protected override int InfixPrecedence() => Current.Key switch
    {
        // "SELECT 1 and" names a column "and".
        _ when Current.Kind == TokenKind.Word && (Peek(1).Key is "," or "from" || Peek(1).Kind == TokenKind.End)
            && Current.Key is not ("isnull" or "notnull") => 0,
        "or" => Precedence.Or,
        "and" => Precedence.And,
        "is" or "isnull" or "notnull" => Precedence.Is,
        "<" or ">" or "=" or "<=" or ">=" or "<>" => Precedence.Comparison,
        "between" or "in" or "like" or "ilike" or "overlaps" => Precedence.Pattern,
        "similar" when Peek(1).Key == "to" => Precedence.Pattern,
        "not" when Peek(1).Key is "between" or "in" or "like" or "ilike" or "similar" => Precedence.Pattern,
        "+" or "-" => Precedence.Sum,
        "*" or "/" or "%" => Precedence.Product,
        "^" => Precedence.Power,
        "at" when AtAny("at time zone", "at local") => Precedence.TimeZone,
        "collate" => Precedence.Collate,
        "::" => Precedence.Cast,
        _ => Current.Kind == TokenKind.Operator || AtQualifiedOperator() ? Precedence.Operator : 0,
    };

    protected override Expression ParseInfix(Expression left, int precedence)
    {
        var span = Current.Span;
        switch (precedence)
        {
            case Precedence.Or or Precedence.And:
                return new Binary(Advance().Key, left, ParseExpression(precedence));
            case Precedence.Is:
                return ParseIs(left);
            case Precedence.Pattern:
                return ParseKeywordTest(left);
            case Precedence.TimeZone:
                var isLocal = AcceptAny("at time zone", "at local") == "at local";
                return BuiltInCall("timezone", span, isLocal ? [left] : [ParseExpression(precedence), left]);
            case Precedence.Collate:
                Advance();
                return new Collate(left, ParseDottedName(ParseLabel("a collation")));
            case Precedence.Cast:
                Advance();
                return new Cast(left, ParseType());
            default:
                var (name, schema) = ParseOperator();
                return (Expression?)ParseQuantified(name, schema is null ? name : $"{schema}.{name}", left)
                    ?? new Binary(name, left, ParseExpression(precedence)) { Schema = schema };
        }
    }

    private bool AtQualifiedOperator() => At("operator (");

    private (string Name, Name? Schema) ParseOperator()
    {
        if (!Accept("operator"))
        {
            return (Advance().Key, null);
        }

        var name = InParentheses(ParseOperatorName);
        return (name.Last.Text, name.Qualifier);
    }

    private Predicate? ParseQuantified(string name, string words, Expression left)
    {
        if (Peek(1).Key != "(" || AcceptAny("any", "some", "all") is not { } quantifier)
        {
            return null;
        }

        var right = AtSubquery() ? ParseSubquery(SubqueryKind.Rows) : InParentheses(ParseExpression);
        Predicate test = (name, quantifier == "all", right) switch
        {
            ("=", false, Subquery { Kind: SubqueryKind.Rows }) => new(PredicateKind.In, false, [left, right]),
            ("=", false, ArrayConstructor array) => new(PredicateKind.In, false, [left, .. array.Items]),
            ("=", false, _) => new(PredicateKind.InArray, false, [left, right]),
            ("<>", true, ArrayConstructor array) => new(PredicateKind.In, true, [left, .. array.Items]),
            _ => new(PredicateKind.Other, false, [left, right]),
        };
        return test with { Words = $"{words} {(quantifier == "all" ? "all" : "any")}" };
    }

    private Predicate ParseKeywordTest(Expression left)
    {
        var negated = Accept("not");
        var keyword = ExpectAny("in", "between", "like", "ilike", "similar to", "overlaps");
        switch (keyword)
        {
            case "in":
                return ParseIn(left, negated);
            case "overlaps":
                return ParsePattern(PredicateKind.Other, left, negated, Precedence.Pattern) with { Function = keyword };
            case "between":
                AcceptAny("symmetric", "asymmetric");
                return ParseBetween(left, negated, Precedence.Is, Precedence.Pattern);
            default:
                var kind = keyword switch { "like" => PredicateKind.Like, "ilike" => PredicateKind.ILike, _ => PredicateKind.Other };
                return ParseQuantified(keyword, negated ? $"not {keyword}" : keyword, left)
                    ?? ParsePattern(kind, left, negated, Precedence.Pattern);
        }
    }

    private Predicate ParseIs(Expression left)
    {
        var keyword = Advance().Key;
        if (keyword != "is")
        {
            return new(PredicateKind.IsNull, keyword == "notnull", [left]);
        }

        var negated = Accept("not");
        AcceptAny("nfc", "nfd", "nfkc", "nfkd");
        switch (ExpectAny("null", "true", "false", "unknown", "distinct from", "document", "normalized", "json"))
        {
            case "null" or "unknown":
                return new(PredicateKind.IsNull, negated, [left]);
            case "true":
                return new(PredicateKind.IsTrue, negated, [left]);
            case "false":
                return new(PredicateKind.IsFalse, negated, [left]);
            case "normalized":
                return new(PredicateKind.Other, negated, [left]) { Function = negated ? null : "is_normalized" };
            case "distinct from":
                return new(PredicateKind.IsDistinct, negated, [left, ParseExpression(Precedence.Is)]);
            default:
                AcceptAny("value", "array", "object", "scalar");
                AcceptAny("with unique keys", "without unique keys", "with unique", "without unique");
                return new(PredicateKind.Other, negated, [left]);
        }
    }

    /// <summary>Parses a primary with the subscripts and field selections after it.</summary>
    private Expression ParseIndirection()
    {
        var first = Current;
        return ParseIndirection(ParsePrimary(), first);
    }

    private Expression ParseIndirection(Expression value, Token first)
    {
        while (AtAny("[", "."))
        {
            Deepen();
            value = Accept(".") ? new FieldAccess(value, Accept("*") ? null : ParseLabel("a field")) : ParseSubscripts(value);
            value = value with { Span = SpanFrom(first) };
        }

        return value;
    }

    private Subscript ParseSubscripts(Expression operand)
    {
        List<SubscriptIndex> indexes = [];
        while (Accept("["))
        {
            var lower = At(":") ? null : ParseExpression();
            var isSlice = Accept(":");
            indexes.Add(new(lower, isSlice, isSlice && !At("]") ? ParseExpression() : null));
            Expect("]");
        }

        return new(operand, indexes);
    }

    protected static class Precedence
    {
        public const int Or = 1;
        public const int And = 2;
        public const int Not = 3;
        public const int Is = 4;
        public const int Comparison = 5;
        public const int Pattern = 6;
        public const int Operator = 7;
        public const int Sum = 8;
        public const int Product = 9;
        public const int Power = 10;
        public const int TimeZone = 11;
        public const int Collate = 12;
        public const int Sign = 13;
        public const int Cast = 14;
    }
}
