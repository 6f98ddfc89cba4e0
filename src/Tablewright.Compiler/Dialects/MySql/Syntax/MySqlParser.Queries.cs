using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Where MySQL's queries differ from the standard.
internal sealed partial class MySqlParser
{
    protected override bool HasOptionalConditions => true;

    protected override string[] JoinWords => ["join", "straight_join"];

    protected override bool IsBareAlias(Token token, bool ofColumn) => (IsName(token) || (ofColumn && token.Kind == TokenKind.String))
        && !(token.Key == "window" && Peek(2).Key == "as")
        && !(token.Key == "offset" && Peek(1).Kind == TokenKind.Number);

    protected override Name ParseColumnAlias() => Current.Kind == TokenKind.String ? ReadName() : ParseName("an alias");

    protected override bool ParseSelectOptions()
    {
        var isDistinct = false;
        while (AcceptAny(
            "all", "distinct", "distinctrow", "high_priority", "straight_join", "sql_small_result", "sql_big_result", "sql_buffer_result",
            "sql_cache", "sql_no_cache", "sql_calc_found_rows") is { } option)
        {
            isDistinct |= option is "distinct" or "distinctrow";
        }

        return isDistinct;
    }

    protected override bool ParseGroupingSuffix()
    {
        AcceptAny("asc", "desc");
        return Accept("with rollup");
    }

    protected override List<Expression> ParseValuesRow()
    {
        Accept("row");
        return base.ParseValuesRow();
    }

    protected override Query ParseRowLimits(Query query)
    {
        if (Accept("limit"))
        {
            query = ParseLimitAndOffset(query, ParsePrefix);
        }
        else if (AtAny("offset", "fetch"))
        {
            query = query with { Limit = new Literal(LiteralKind.Null, "null") };
            SkipUntil(")", "with check");
        }

        if (AcceptAny("for update", "for share", "lock in share mode") is { } strength)
        {
            query = ParseRowLock(query, strength);
            SkipUntil(")");
        }

        return query;
    }

    protected override FromItem ParseNamedSource()
    {
        if (At("dual"))
        {
            return new FunctionSource([new(new RowConstructor([]) { Span = Advance().Span }, [])], WithOrdinality: false);
        }

        if (Accept("json_table ("))
        {
            var document = ParseExpression();
            Expect(",");
            ParseText();
            var call = new TableCall(document, ParseJsonColumns());
            Expect(")");
            return new FunctionSource([call], WithOrdinality: false) { Alias = ParseAlias() };
        }

        var name = ParseObjectName("a table or a subquery");
        if (Accept("partition"))
        {
            SkipParentheses();
        }

        SkipSystemTime();
        var source = new TableSource(name) { Alias = ParseAlias() };
        while (AcceptAny("use", "force", "ignore") is not null)
        {
            ExpectAny("index", "key");
            AcceptAny("for join", "for order by", "for group by");
            SkipParentheses();
        }

        return source;
    }

    private void SkipSystemTime()
    {
        if (Accept("for system_time") && ExpectAny("all", "as of", "between", "from") is var form and not "all")
        {
            do
            {
                AcceptAny("timestamp", "transaction");
                ParseExpression(Precedence.Comparison);
            }
            while (form != "as of" && AcceptAny("and", "to") is not null);
        }
    }

    private List<DeclaredColumn> ParseJsonColumns()
    {
        using var level = Nest();
        Expect("columns");
        return [.. ParenthesizedList(ParseJsonColumn).SelectMany(columns => columns)];
    }

    private List<DeclaredColumn> ParseJsonColumn()
    {
        if (Accept("nested path") || (Peek(1).Kind == TokenKind.String && Accept("nested")))
        {
            ParseText();
            return ParseJsonColumns();
        }

        var name = ParseName("a column name");
        var type = Accept("for ordinality") ? TypeNamed("int", name.Span) : ParseColumnType();
        SkipUntil(",", ")");
        return [new(name, TypeNamed(type.Word + (type.IsUnsigned ? " unsigned" : ""), type.Span))];
    }
}
