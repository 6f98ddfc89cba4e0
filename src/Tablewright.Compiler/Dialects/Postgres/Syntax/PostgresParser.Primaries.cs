using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// Operands: typed literals, constructors, and the functions that the standard spells with keywords.
internal partial class PostgresParser
{
    private static readonly Dictionary<string, string> ValueKeywordTypes = new()
    {
        ["current_date"] = "date",
        ["current_time"] = "timetz",
        ["current_timestamp"] = "timestamptz",
        ["localtime"] = "time",
        ["localtimestamp"] = "timestamp",
        ["current_user"] = "name",
        ["current_role"] = "name",
        ["session_user"] = "name",
        ["user"] = "name",
        ["current_catalog"] = "name",
        ["current_schema"] = "name",
    };

    protected override Argument ParseArgument()
    {
        if (Peek(1).Key is not ("=>" or ":="))
        {
            return new(ParseExpression());
        }

        var name = ParseLabel();
        Advance();
        return new(ParseExpression(), name.Text);
    }

    private static Call BuiltInCall(string name, Span span, IEnumerable<Expression> arguments) =>
        new(BuiltInName(name, span), [.. arguments.Select(argument => new Argument(argument))]) { Span = span };

    private Expression ParsePrimary()
    {
        var first = Current;
        if (ParseCommonPrimary() is { } common)
        {
            var isNational = first.Kind == TokenKind.String && Source.Text[first.Span.Start] is 'n' or 'N';
            return isNational ? new Cast(common, BuiltInType("bpchar", first.Span)) : common;
        }

        if (Accept("array"))
        {
            return At("(") ? ParseSubquery(SubqueryKind.Array) : ParseArrayItems();
        }

        if (ValueKeywordTypes.Find(Current.Key) is { } type && !At("current_schema ("))
        {
            var keyword = Advance();
            return new KeywordFunction(
                keyword.Key, BuiltInType(type, keyword.Span) with { Modifiers = ParseModifiers() }, [], keyword.Key != "current_schema");
        }

        if ((ParseTypedLiteral() ?? ParseKeywordCall()) is { } special)
        {
            return special;
        }

        if (!IsName(Current) && !(Identifiers.FunctionOnly.Contains(Current.Key) && Peek(1).Key == "("))
        {
            throw Expected("an expression");
        }

        var named = ParseNamed(ParseLabel());
        return named is ColumnReference typeName && Current.Kind == TokenKind.String
            ? new Cast(ParseCommonPrimary()!, new(typeName.Name, typeName.Name.Span))
            : named;
    }

    private ArrayConstructor ParseArrayItems()
    {
        using var level = Nest();
        Expect("[");
        var items = At("]") ? [] : CommaList(() => At("[") ? ParseArrayItems() : ParseExpression());
        Expect("]");
        return new(items);
    }

    /// <summary>Parses a literal after a type that is spelled with keywords, which may as well be the name of a column.</summary>
    private Cast? ParseTypedLiteral()
    {
        var start = Index;
        var afterModifiers = Peek(1).Key == "(" ? TokenAt(CloserOf(Index + 1) + 1) : Peek(1);
        if (!KeywordTypes.Contains(Current.Key) || afterModifiers.Kind is not (TokenKind.String or TokenKind.Word))
        {
            return null;
        }

        var type = ParseScalarType();
        if (Current.Kind != TokenKind.String)
        {
            Index = start;
            return null;
        }

        var literal = ParseCommonPrimary()!;
        return new(literal, type.Name.Last.Text switch
        {
            "interval" => ParseIntervalFields(type),
            "bpchar" or "bit" when Tokens[Index - 2].Key != ")" => type with { Modifiers = [] },
            _ => type,
        });
    }

    private Expression? ParseKeywordCall()
    {
        var keyword = Current;
        if (Accept("collation for"))
        {
            return BuiltInCall("pg_collation_for", keyword.Span, [InParentheses(ParseExpression)]);
        }

        if (Accept("system_user"))
        {
            return BuiltInCall(keyword.Key, keyword.Span, []);
        }

        if (Peek(1).Key != "(")
        {
            return null;
        }

        if (Accept("row"))
        {
            return new RowConstructor(ParenthesizedList(ParseExpression, mayBeEmpty: true));
        }

        Func<Expression>? parseArguments = keyword.Key switch
        {
            "extract" => () => ParseExtract(keyword.Span),
            "position" => () => ParsePosition(keyword.Span),
            "substring" or "overlay" => () => ParseKeywordArguments(keyword),
            "trim" => () => ParseTrim(keyword.Span),
            "normalize" => () => ParseNormalize(keyword.Span),
            "treat" => ParseTreat,
            _ => null,
        };
        if (parseArguments is null)
        {
            return ParseDocumentFunction();
        }

        Advance();
        return InParentheses(parseArguments);
    }

    private Call ParseExtract(Span span)
    {
        var field = new Literal(LiteralKind.String, Advance().Value);
        Expect("from");
        return BuiltInCall("extract", span, [field, ParseExpression()]);
    }

    private Call ParsePosition(Span span)
    {
        var sought = ParseExpression(Precedence.Pattern);
        Expect("in");
        return BuiltInCall("position", span, [ParseExpression(), sought]);
    }

    private Call ParseKeywordArguments(Token keyword)
    {
        List<Argument> arguments = [ParseArgument()];
        while (AcceptAny(",", "placing", "from", "for", "similar", "escape") is { } separator)
        {
            arguments.Add(ParseArgument() with { Keyword = separator == "," ? null : separator });
        }

        return new(BuiltInName(keyword.Key, keyword.Span), arguments) { Span = keyword.Span };
    }

    private Call ParseTrim(Span span)
    {
        var name = AcceptAny("both", "leading", "trailing") switch { "leading" => "ltrim", "trailing" => "rtrim", _ => "btrim" };
        var before = At("from") ? [] : ParseExpressions();
        return BuiltInCall(name, span, [.. Accept("from") ? ParseExpressions() : [], .. before]);
    }

    private Call ParseNormalize(Span span)
    {
        var text = ParseExpression();
        var form = Accept(",") ? ExpectAny("nfc", "nfd", "nfkc", "nfkd").ToUpperInvariant() : null;
        return BuiltInCall("normalize", span, form is null ? [text] : [text, new Literal(LiteralKind.String, form)]);
    }

    private Cast ParseTreat()
    {
        var operand = ParseExpression();
        Expect("as");
        return new(operand, ParseType());
    }
}
