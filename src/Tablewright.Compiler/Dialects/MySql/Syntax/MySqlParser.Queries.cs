using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Where MySQL's queries differ from the standard.
internal sealed partial class MySqlParser
{
    private static readonly string[] SelectOptions =
    [
        "all", "distinct", "high_priority", "straight_join", "sql_small_result", "sql_big_result", "sql_buffer_result", "sql_cache",
        "sql_no_cache", "sql_calc_found_rows",
    ];

    protected override bool HasOptionalConditions => true;

    protected override string[] JoinWords => ["join", "straight_join"];

    protected override bool IsBareAlias(Token token, bool ofColumn) => (IsName(token) || (ofColumn && token.Kind == TokenKind.String))
        && !(token.Key == "window" && Peek(2).Key == "as")
        && !(token.Key == "offset" && Peek(1).Kind is TokenKind.Number or TokenKind.Parameter)
        && !(token.Key == "returning" && IsInWrite);

    protected override Name ParseColumnAlias() => Current.Kind == TokenKind.String ? ReadName() : ParseName("an alias");

    protected override List<string> ParseSelectOptions() => Repeated(() => Accept("distinctrow") ? "distinct" : AcceptAny(SelectOptions));

    protected override List<Expression> ParseInto() => Accept("into") ? CommaList(() => ParseExpression(Precedence.Postfix)) : [];

    protected override List<Expression> ParseGroupBy()
    {
        var first = Current;
        var keys = CommaList(() =>
        {
            var key = ParseGroupingItem();
            return AcceptAny("asc", "desc") == "desc" ? new Grouping(GroupingKind.Descending, [key]) { Span = key.Span } : key;
        });
        return Accept("with rollup") ? [new Grouping(GroupingKind.Rollup, keys) { Span = SpanFrom(first) }] : keys;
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

        while (ParseOffsetOrFetch(query) is { } further)
        {
            query = further;
        }

        query = ParseLateInto(query);
        while (AcceptAny("for update", "for share", "lock in share mode") is { } strength)
        {
            query = ParseRowLock(query, strength);
        }

        return ParseLateInto(query);
    }

    protected override FromItem ParseNamedSource()
    {
        if (At("dual"))
        {
            return new FunctionSource([new(new RowConstructor([]) { Span = Advance().Span }, [])], WithOrdinality: false);
        }

        var first = Current;
        if (!Accept("json_table ("))
        {
            return ParseTableSource();
        }

        var document = ParseExpression();
        Expect(",");
        var call = new Call(new(new Name(first.Key, first.Span)), [new(document), new(ParseExpression())]) { Span = SpanFrom(first) };
        var columns = ParseJsonColumns();
        Expect(")");
        return new FunctionSource([new(call, columns)], WithOrdinality: false) { Alias = ParseAlias() };
    }

    private Query ParseLateInto(Query query) =>
        query.Body is Select { Into: [] } select && At("into") ? query with { Body = select with { Into = ParseInto() } } : query;

    private TableSource ParseTableSource()
    {
        var name = ParseObjectName("a table or a subquery");
        List<KeywordClause> rows = [.. Repeated(ParsePartitions), .. ParseSystemTime()];
        return new(name) { Alias = ParseAlias(), Clauses = [.. rows, .. Repeated(() => ParsePartitions() ?? ParseIndexHint())] };
    }

    private KeywordClause? ParsePartitions() =>
        Accept("partition") ? new("partition") { Names = ParenthesizedList(() => ParseObjectName("a partition")) } : null;

    private KeywordClause? ParseIndexHint()
    {
        if (AcceptAny("use", "force", "ignore") is not { } verb)
        {
            return null;
        }

        ExpectAny("index", "key");
        var words = $"{verb} index {AcceptAny("for join", "for order by", "for group by")}".TrimEnd();
        return new(words) { Names = ParenthesizedList(() => new ObjectName(ParseLabel("an index")), mayBeEmpty: true) };
    }

    private List<KeywordClause> ParseSystemTime()
    {
        KeywordClause ParsePoint(string words) =>
            new($"{words} {AcceptAny("timestamp", "transaction")}".TrimEnd(), ParseExpression(Precedence.Comparison));

        return (Accept("for system_time") ? ExpectAny("all", "as of", "between", "from") : null) switch
        {
            null => [],
            "all" => [new("for system_time all")],
            "as of" => [ParsePoint("for system_time as of")],
            var form => [ParsePoint($"for system_time {form}"), ParsePoint(ExpectAny("and", "to"))],
        };
    }

    private List<ColumnDeclaration> ParseJsonColumns()
    {
        using var level = Nest();
        Expect("columns");
        return ParenthesizedList(ParseJsonColumn);
    }

    private ColumnDeclaration ParseJsonColumn()
    {
        if (Accept("nested path") || (Peek(1).Kind == TokenKind.String && Accept("nested")))
        {
            var path = new KeywordClause("path", ParseExpression());
            return new NestedColumns(ParseJsonColumns()) { Clauses = [path] };
        }

        var name = ParseName("a column name");
        return ParseWordClause("for ordinality") is { } ordinality
            ? new DeclaredColumn(name, TypeNamed("int", name.Span)) { Clauses = [ordinality] }
            : new(name, ParseColumnType()) { Clauses = Repeated(() => ParseValueClause("path", "exists path") ?? ParseJsonFallback()) };
    }
}
