using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// MySQL's literals and operators.
internal sealed partial class MySqlParser
{
    /// <summary>Whether a character set stands here before a string, as in <c>_utf8mb4'text'</c>.</summary>
    private bool AtIntroducer => Current.Key is ['_', ..] && Peek(1).Kind is TokenKind.String or TokenKind.Binary
        && (Current.Key is "_binary" or "_ascii" or "_latin1" or ['_', 'u', 't', 'f', ..] || Current.Span.End == Peek(1).Span.Start);

    protected override Expression ParsePrefix()
    {
        var first = Current;
        if (AcceptAny("not", "-", "+", "~", "!", "binary") is { } prefix)
        {
            return new Unary(prefix == "!" ? "not" : prefix, ParseExpression(prefix == "not" ? Precedence.Not : Precedence.Prefix));
        }

        if (AtIntroducer || first.Kind == TokenKind.String)
        {
            return ParseStringLiteral();
        }

        if (first.Key is "date" or "time" or "timestamp" && Peek(1).Kind == TokenKind.String)
        {
            var type = new TypeName(new(new Name(first.Key == "timestamp" ? "datetime" : first.Key, Advance().Span)), first.Span);
            return new KeywordFunction(first.Key, type, [new("", ParseStringLiteral())], IsNeverNull: true);
        }

        if (first.Key == "interval" && !(Peek(1).Key == "(" && !CompoundStatements.StartsBlock(Tokens, Index) && Peek(2).Key != "select"))
        {
            Advance();
            var amount = ParseExpression();
            return new Interval(amount, Ascii.ToLower(ParseLabel("a unit of time").Text));
        }

        if (first.Kind == TokenKind.Parameter && Peek(1).Key == ":=")
        {
            Index += 2;
            return new Binary(":=", new ParameterReference(first.Value) { Span = first.Span }, ParseExpression());
        }

        return ParseKeywordForm() ?? ParseCommonPrimary() ?? (IsName(Current) ? ParseNamed(ParseName()) : throw Expected("an expression"));
    }

    protected override int InfixPrecedence() => Current.Key switch
    {
        "or" or "||" => Precedence.Or,
        "xor" => Precedence.Xor,
        "and" or "&&" => Precedence.And,
        "=" or "<=>" or "<>" or "!=" or "<" or "<=" or ">" or ">=" or "is" or "in" or "between" or "like" or "regexp" or "rlike" =>
            Precedence.Comparison,
        "not" when Peek(1).Key is "in" or "between" or "like" or "regexp" or "rlike" => Precedence.Comparison,
        "sounds" or "member" when Peek(1).Key is "like" or "of" => Precedence.Comparison,
        "|" => Precedence.BitOr,
        "&" => Precedence.BitAnd,
        "<<" or ">>" => Precedence.Shift,
        "+" or "-" => Precedence.Sum,
        "*" or "/" or "%" or "div" or "mod" => Precedence.Product,
        "^" => Precedence.BitXor,
        "collate" or "->" or "->>" => Precedence.Postfix,
        _ => 0,
    };

    protected override Expression ParseInfix(Expression left, int precedence)
    {
        var negated = Accept("not");
        switch (Advance().Key)
        {
            case "collate":
                var at = Current.Span;
                return new Collate(left, new(new Name(ParseCollation(), at)));
            case "is":
                negated = Accept("not");
                var kind = ExpectAny("null", "unknown", "true", "false") switch
                {
                    "true" => PredicateKind.IsTrue,
                    "false" => PredicateKind.IsFalse,
                    _ => PredicateKind.IsNull,
                };
                return new Predicate(kind, negated, [left]);
            case "<=>":
                return new Predicate(PredicateKind.IsDistinct, true, [left, ParseExpression(precedence)]);
            case "in":
                return ParseIn(left, negated);
            case "between":
                return ParseBetween(left, negated, precedence, precedence);
            case "like" or "regexp" or "rlike":
                return ParsePattern(PredicateKind.Like, left, negated, precedence);
            case "sounds" or "member":
                Advance();
                return ParsePattern(PredicateKind.Other, left, negated, precedence);
            case var _ when AtAny("any (", "some (", "all ("):
                Advance();
                return new Predicate(PredicateKind.In, false, [left, ParseSubquery(SubqueryKind.Rows)]);
            case var symbol:
                return new Binary(
                    symbol switch { "&&" => "and", "||" => "or", "mod" => "%", _ => symbol }, left, ParseExpression(precedence));
        }
    }

    private Literal ParseStringLiteral()
    {
        var introducer = AtIntroducer ? Advance().Key : null;
        var prefix = $"{introducer} {PrefixOf(Current)}".Trim();
        var text = Current.Kind == TokenKind.Binary ? Advance().Value : ParseText();
        return new(introducer == "_binary" ? LiteralKind.Binary : LiteralKind.String, text) { Prefix = prefix.Length == 0 ? null : prefix };
    }

    private static class Precedence
    {
        public const int Or = 1;
        public const int Xor = 2;
        public const int And = 3;
        public const int Not = 4;
        public const int Comparison = 5;
        public const int BitOr = 6;
        public const int BitAnd = 7;
        public const int Shift = 8;
        public const int Sum = 9;
        public const int Product = 10;
        public const int BitXor = 11;
        public const int Prefix = 12;
        public const int Postfix = 13;
    }
}
