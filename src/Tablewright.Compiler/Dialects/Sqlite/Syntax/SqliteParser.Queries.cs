using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

// SQLite's operators, and where its queries differ from the standard.
internal sealed partial class SqliteParser
{
    protected override bool IntersectBindsFirst => false;

    protected override bool HasLooseJoins => true;

    protected override bool HasProcedures => false;

    protected override bool DeleteMayJoin => false;

    protected override bool AtWrite => AtAny("insert", "replace", "update", "delete");

    protected override bool IsBareAlias(Token token, bool ofColumn) => IsName(token)
        && token.Key is not ("inner" or "left" or "right" or "full" or "cross" or "natural" or "outer" or "indexed")
        && !(token.Key == "window" && Peek(2).Key == "as");

    protected override Query ParseRowLimits(Query query) => Accept("limit") ? ParseLimitAndOffset(query, ParseExpression) : query;

    protected override FromItem ParseNamedSource()
    {
        var source = ParseTableOrCall("a table or a subquery") with { Alias = ParseAlias() };
        return source is TableSource table ? table with { Clauses = ParseTableClauses() } : source;
    }

    protected override List<KeywordClause> ParseTableClauses() =>
        (ParseNameClause("indexed by") ?? ParseWordClause("not indexed")) is { } choice ? [choice] : [];

    protected override string? ParseResolution() => Accept("or") ? ExpectAny("abort", "fail", "ignore", "replace", "rollback") : null;

    protected override Write ParseWrite() => base.ParseWrite() switch
    {
        Insert insert => insert,
        var write => ParseWriteLimits(write),
    };

    protected override Expression ParsePrefix()
    {
        if (AcceptAny("not", "-", "+", "~") is { } prefix)
        {
            return new Unary(prefix, ParseExpression(prefix == "not" ? Precedence.Not : Precedence.Collate));
        }

        if (Current.Key is "current_date" or "current_time" or "current_timestamp")
        {
            return new Call(new(ParseLabel()), []);
        }

        if (AtAny("raise ( ignore", "raise ( abort", "raise ( fail", "raise ( rollback"))
        {
            Index += 2;
            var action = new KeywordClause(Advance().Key, Accept(",") ? ParseExpression() : null);
            Expect(")");
            return new KeywordFunction("raise", new(new(new Name("", default)), default), [action], IsNeverNull: false);
        }

        var isQualifier = Current.Kind == TokenKind.String && Peek(1).Key == ".";
        return (isQualifier ? null : ParseCommonPrimary()) ?? (IsName(Current) ? ParseNamed(ParseName()) : throw Expected("an expression"));
    }

    protected override int InfixPrecedence() => Current.Key switch
    {
        "or" => Precedence.Or,
        "and" => Precedence.And,
        "=" or "==" or "<>" or "!=" or "is" or "in" or "between" or "like" or "glob" or "match" or "regexp" or "isnull" or "notnull" =>
            Precedence.Equality,
        "not" when Peek(1).Key is "in" or "between" or "like" or "glob" or "match" or "regexp" or "null" => Precedence.Equality,
        "<" or "<=" or ">" or ">=" => Precedence.Order,
        "&" or "|" or "<<" or ">>" => Precedence.Bits,
        "+" or "-" => Precedence.Sum,
        "*" or "/" or "%" => Precedence.Product,
        "||" or "->" or "->>" => Precedence.Concatenation,
        "collate" => Precedence.Collate,
        _ => 0,
    };

    protected override Expression ParseInfix(Expression left, int precedence)
    {
        var negated = Accept("not");
        switch (Advance().Key)
        {
            case "collate":
                return new Collate(left, new(ParseLabel("a collation")));
            case "isnull":
                return new Predicate(PredicateKind.IsNull, false, [left]);
            case "notnull" or "null":
                return new Predicate(PredicateKind.IsNull, true, [left]);
            case "is":
                negated = Accept("not") ^ Accept("distinct from");
                return ParseExpression(precedence) is var other && other is Literal { Kind: LiteralKind.Null }
                    ? new Predicate(PredicateKind.IsNull, negated, [left])
                    : new(PredicateKind.IsDistinct, !negated, [left, other]);
            case "in" when At("("):
                return ParseIn(left, negated);
            case "in":
                var first = Current;
                var source = ParseTableOrCall("'(' or a table") with { Span = SpanFrom(first) };
                return new Predicate(PredicateKind.Other, negated, [left, new SourceRows(source) { Span = source.Span }]);
            case "between":
                return ParseBetween(left, negated, Precedence.Not, precedence);
            case "like" or "glob":
                return ParsePattern(PredicateKind.Like, left, negated, precedence);
            case "match" or "regexp":
                return ParsePattern(PredicateKind.Other, left, negated, precedence);
            case var symbol:
                return new Binary(symbol, left, ParseExpression(precedence));
        }
    }

    private FromItem ParseTableOrCall(string description)
    {
        var name = ParseObjectName(description);
        return At("(") ? new FunctionSource([new(ParseCall(name), [])], WithOrdinality: false) : new TableSource(name);
    }

    private static class Precedence
    {
        public const int Or = 1;
        public const int And = 2;
        public const int Not = 3;
        public const int Equality = 4;
        public const int Order = 5;
        public const int Bits = 6;
        public const int Sum = 7;
        public const int Product = 8;
        public const int Concatenation = 9;
        public const int Collate = 10;
    }
}
