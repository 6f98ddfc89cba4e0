using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// MySQL's operators, and its functions that have a grammar of their own.
internal sealed partial class MySqlParser
{
    private static readonly HashSet<string> NiladicFunctions = Ascii.Words(
        "current_date current_time current_timestamp current_user localtime localtimestamp utc_date utc_time utc_timestamp");

    private static readonly HashSet<string> ReservedFunctions = Ascii.Words(
        "char default if insert interval left mod repeat replace right values");

    /// <summary>The functions whose first argument is a keyword, such as a unit of time.</summary>
    private static readonly HashSet<string> UnitFunctions = Ascii.Words("extract timestampadd timestampdiff get_format");

    /// <summary>The functions that have words such as FROM and SEPARATOR among their arguments.</summary>
    private static readonly HashSet<string> WordyFunctions = Ascii.Words(
        "char group_concat json_arrayagg json_value mid position substr substring trim weight_string");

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
            Index += AtIntroducer ? 1 : 0;
            var isBinary = first.Key == "_binary";
            return new Literal(
                isBinary ? LiteralKind.Binary : LiteralKind.String, Current.Kind == TokenKind.Binary ? Advance().Value : ParseText());
        }

        if (first.Key is "date" or "time" or "timestamp" && Peek(1).Kind == TokenKind.String)
        {
            var type = new TypeName(new(new Name(first.Key == "timestamp" ? "datetime" : first.Key, Advance().Span)), first.Span);
            return new KeywordFunction(ParseText(), type, [], IsNeverNull: true);
        }

        if (first.Key == "interval" && !(Peek(1).Key == "(" && !CompoundStatements.StartsBlock(Tokens, Index) && Peek(2).Key != "select"))
        {
            Advance();
            var amount = ParseExpression();
            return new Interval(amount, Ascii.ToLower(ParseLabel("a unit of time").Text));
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

    private Expression? ParseKeywordForm()
    {
        var first = Current;
        var isCall = Peek(1).Key == "(";
        ObjectName Named(string name) => new(new Name(name, first.Span));
        if (AcceptAny("next value for", "previous value for", "nextval (", "lastval (") is { } sequence)
        {
            ParseObjectName("a sequence");
            Index += sequence[^1] == '(' && At(")") ? 1 : 0;
            return new Call(Named(first.Key[0] == 'n' ? "nextval" : "lastval"), []);
        }

        if (Accept("convert ("))
        {
            var operand = ParseExpression();
            var type = ExpectAny(",", "using") == ","
                ? ParseType()
                : new(Named(ParseCharacterSet() == "binary" ? "binary" : "char"), first.Span);
            Expect(")");
            return new Cast(operand, type);
        }

        if (Accept("match"))
        {
            SkipUntil("against");
            Expect("against");
            SkipParentheses();
            return new Call(Named("match"), []);
        }

        if (isCall && Accept("row"))
        {
            return new RowConstructor(ParenthesizedList(ParseExpression));
        }

        return isCall && (UnitFunctions.Contains(first.Key) || WordyFunctions.Contains(first.Key)) ? ParseWordyCall()
            : NiladicFunctions.Contains(first.Key) && !isCall ? new Call(new(ParseLabel()), [])
            : isCall && (NiladicFunctions.Contains(first.Key) || ReservedFunctions.Contains(first.Key)) ? ParseCall(new(ParseLabel()))
            : null;
    }

    private Expression ParseWordyCall()
    {
        var function = Current.Key;
        var name = new ObjectName(ParseLabel());
        var closer = CloserOf(Index++);
        var unit = Current.Key.Replace("sql_tsi_", "");
        Index += UnitFunctions.Contains(function) ? 2 : 0;
        var isDistinct = AcceptAny("distinct", "leading", "trailing", "both") == "distinct";
        Accept("from");
        List<Argument> arguments = [];
        do
        {
            var value = ParseExpression(function == "position" ? Precedence.Comparison : 0);
            arguments.Add(new(function == "timestampadd" && arguments.Count == 0 ? new Interval(value, unit) : value));
        }
        while (AcceptAny(",", "from", "for", "in") is not null);

        var call = new Call(At("using") ? name.WithLast("concat") : name, arguments) { IsDistinct = isDistinct, OrderBy = ParseOrderBy() };
        var returned = Accept("returning") ? ParseType() : null;
        Index = AtAny("separator", "limit", "using", "as", "null", "error", "default") ? closer : Index;
        Expect(")");
        return returned is null ? ParseCallClauses(call) : new Cast(call, returned);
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
