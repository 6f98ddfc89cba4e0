using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// PostgreSQL's additions to queries.
internal partial class PostgresParser
{
    private (NewObject Table, Option Persistence)? _into;

    protected override bool CommonTablesMayWrite => true;

    protected override bool IsBareAlias(Token token, bool ofColumn) =>
        ofColumn && token.Kind == TokenKind.Word && !IsName(token)
            ? !Identifiers.NeedAs.Contains(token.Key) && Peek(1).Key is "," or "from"
            : IsName(token) && !(ofColumn && Identifiers.NeedAs.Contains(token.Key));

    protected override void ParseInto()
    {
        if (Accept("into"))
        {
            AcceptAny("global", "local");
            var persistence = IsName(Peek(1)) || Peek(1).Key == "table" ? AcceptAny("temp", "temporary", "unlogged") : null;
            Accept("table");
            _into = (ParseNewObject(isTemporary: persistence is "temp" or "temporary"), PersistenceOf(persistence));
        }
    }

    protected override string? ParseSortOperator() => Accept("using") ? ParseOperator().Name : null;

    protected override Query ParseRowLimits(Query query)
    {
        while (AcceptAny("limit all", "limit", "offset", "fetch first", "fetch next",
            "for update", "for no key update", "for share", "for key share", "for read only") is { } clause)
        {
            switch (clause)
            {
                case "limit":
                    query = query with { Limit = ParseExpression() };
                    break;
                case "offset":
                    query = query with { Offset = ParseExpression() };
                    AcceptAny("row", "rows");
                    break;
                case "fetch first" or "fetch next":
                    query = query with { Limit = AtAny("row", "rows") ? new Literal(LiteralKind.Number, "1") : ParseExpression() };
                    ExpectAny("row", "rows");
                    query = query with { WithTies = ExpectAny("only", "with ties") == "with ties" };
                    break;
                case not ("limit all" or "for read only"):
                    query = ParseRowLock(query, clause);
                    break;
            }
        }

        return query;
    }

    protected override IReadOnlyList<SelectItem> ParseAddedColumns()
    {
        List<SelectItem> added = [];
        if (AcceptAny("search depth first by", "search breadth first by") is { } search)
        {
            added.Add(ParseAddedColumn(name => PathOf(name, isArray: search == "search depth first by")));
        }

        if (Accept("cycle"))
        {
            added.Add(ParseAddedColumn(_ => Accept("to") ? ParseExpression() : new Literal(LiteralKind.Boolean, "true")));
            SkipUntil("using");
            Expect("using");
            var path = ParseName();
            added.Add(new(PathOf(path, isArray: true), path));
        }

        return added;
    }

    protected override FromItem ParseNamedSource()
    {
        if (Accept("rows from"))
        {
            return ParseFunctionSource(
                ParenthesizedList(() => new TableCall(ParseTableCall(), Accept("as") ? ParseDeclaredColumns() : [])));
        }

        if (AtAny("xmltable (", "json_table ("))
        {
            return ParseFunctionSource([ParseDocumentTable()]);
        }

        var only = Accept("only");
        var end = Index + 1;
        while (At(".", end))
        {
            end += 2;
        }

        if (!only && (At("(", end) || ValueKeywordTypes.ContainsKey(Current.Key)))
        {
            return ParseFunctionSource([new(ParseTableCall(), [])]);
        }

        var name = At("(") ? InParentheses(() => ParseObjectName("a table")) : ParseObjectName("a table or a subquery");
        Accept("*");
        var source = new TableSource(name) { Only = only, Alias = ParseAlias() };
        if (Accept("tablesample"))
        {
            ParseExpression();
            if (Accept("repeatable"))
            {
                ParseExpression();
            }
        }

        return source;
    }

    private static Cast PathOf(Name column, bool isArray) =>
        new(new Literal(LiteralKind.Null, "null"), BuiltInType("record", column.Span) with { IsArray = isArray });

    private SelectItem ParseAddedColumn(Func<Name, Expression> parseValue)
    {
        CommaList(() => ParseName("a column name"));
        Expect("set");
        var name = ParseName();
        return new(parseValue(name), name);
    }

    private Expression ParseTableCall() => ParseExpression(Precedence.Cast);

    private List<DeclaredColumn> ParseDeclaredColumns() => ParenthesizedList(() =>
    {
        var column = new DeclaredColumn(ParseName("a column name"), ParseType());
        SkipUntil(",", ")");
        return column;
    });

    private FunctionSource ParseFunctionSource(List<TableCall> calls)
    {
        var source = new FunctionSource(calls, Accept("with ordinality"));
        var name = Accept("as") ? (At("(") ? null : ParseName("an alias")) : IsName(Current) ? ParseName() : null;
        if (At("(") && Peek(2).Key is not ("," or ")"))
        {
            calls[0] = calls[0] with { Columns = ParseDeclaredColumns() };
        }

        return name is null ? source : source with { Alias = new(name, ParseOptionalColumnNames()) };
    }
}
