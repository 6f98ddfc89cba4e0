using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// MySQL's functions that have a grammar of their own.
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

    private Expression? ParseKeywordForm()
    {
        var first = Current;
        var isCall = Peek(1).Key == "(";
        if (AtAny("next value for", "previous value for", "nextval (", "lastval ("))
        {
            return ParseSequenceValue();
        }

        if (Accept("convert ("))
        {
            return ParseConvert(first);
        }

        if (At("match"))
        {
            return ParseMatch();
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

    private Call ParseSequenceValue()
    {
        var first = Advance();
        var sequence = Accept("value for") ? ParseObjectName("a sequence") : InParentheses(() => ParseObjectName("a sequence"));
        var name = new Name(first.Key is "next" or "nextval" ? "nextval" : "lastval", first.Span);
        return new(new(name), []) { Keywords = [new("for") { Names = [sequence] }] };
    }

    private Cast ParseConvert(Token first)
    {
        TypeName TextIn(string set) => TypeNamed(set == "binary" ? "binary" : "char", first.Span) with { CharacterSet = set };

        var cast = new Cast(ParseExpression(), ExpectAny(",", "using") == "," ? ParseType() : TextIn(ParseCharacterSet()));
        Expect(")");
        return cast;
    }

    /// <summary>The columns are its first arguments, and what is sought is the last.</summary>
    private Call ParseMatch()
    {
        Argument ParseSearched()
        {
            var column = ParseObjectName("a column");
            return new(new ColumnReference(column) { Span = column.Span });
        }

        var name = new ObjectName(ParseLabel());
        var columns = At("(") ? ParenthesizedList(ParseSearched) : CommaList(ParseSearched);
        Expect("against (");
        var sought = new Argument(ParseExpression(Precedence.Comparison)) { Keyword = "against" };
        var modes = Repeated(() => ParseWordClause("in natural language mode", "in boolean mode", "with query expansion"));
        Expect(")");
        return new(name, [.. columns, sought]) { Keywords = modes };
    }

    private Call ParseWordyCall()
    {
        var function = Current.Key;
        var name = new ObjectName(ParseLabel());
        Expect("(");
        var isDistinct = Accept("distinct");
        var leading = UnitFunctions.Contains(function)
            ? new(Ascii.ToLower(ParseLabel("a unit of time").Text).Replace("sql_tsi_", ""))
            : ParseWordClause("leading", "trailing", "both");
        var separator = UnitFunctions.Contains(function) ? ExpectAny("from", ",") : AcceptAny("from");
        List<Argument> arguments = [];
        do
        {
            var value = ParseExpression(function == "position" ? Precedence.Comparison : 0);
            value = function == "timestampadd" && arguments.Count == 0 ? new Interval(value, leading!.Words) { Span = value.Span } : value;
            arguments.Add(new(value) { Keyword = separator == "," ? null : separator });
        }
        while ((separator = AcceptAny(",", "from", "for", "in")) is not null);

        var call = new Call(name, arguments) { IsDistinct = isDistinct, OrderBy = ParseOrderBy() };
        call = call with { Keywords = [.. new[] { leading }.NotNull(), .. Repeated(ParseFunctionClause)] };
        Expect(")");
        return ParseCallClauses(call);
    }

    /// <summary>Parses a clause after the arguments. A comma stands between the offset and the count of a LIMIT.</summary>
    private KeywordClause? ParseFunctionClause() => Accept("using")
        ? new("using") { Type = TypeNamed("char", Current.Span) with { CharacterSet = ParseCharacterSet() } }
        : ParseValueClause("separator", "limit", "offset", ",", "level") ?? ParseTypeClause("returning", "as") ?? ParseJsonFallback()
            ?? ParseWordClause("asc", "desc", "reverse");

    /// <summary>Parses a part of <c>DEFAULT '0' ON EMPTY</c> or the like.</summary>
    private KeywordClause? ParseJsonFallback() => ParseValueClause("default") ?? ParseWordClause("null", "error", "on empty", "on error");
}
