using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// PostgreSQL's additions to queries.
internal partial class PostgresParser
{
    private (NewObject Table, Option Persistence)? _into;

    protected override bool CommonTablesMayWrite => true;

    protected override bool AtWrite => AtAny("insert", "update", "delete", "merge");

    protected override bool IsBareAlias(Token token, bool ofColumn) =>
        ofColumn && token.Kind == TokenKind.Word && !IsName(token)
            ? !Identifiers.NeedAs.Contains(token.Key) && Peek(1).Key is "," or "from"
            : IsName(token) && !(ofColumn && Identifiers.NeedAs.Contains(token.Key));

    protected override Statement StatementOf(Query query) => _into is var (table, persistence)
        ? new CreateFromQuery(ObjectKind.Table, table, [], query) { Options = [persistence] }
        : base.StatementOf(query);

    protected override WriteTarget ParseWriteTarget()
    {
        using var level = Nest();
        var first = Current;
        var target = base.ParseWriteTarget();
        var column = new ColumnReference(new(target.Column)) { Span = first.Span };
        return AtAny("[", ".") ? target with { Part = ParseIndirection(column, first) } : target;
    }

    protected override List<Expression> ParseInto()
    {
        if (Accept("into"))
        {
            AcceptAny("global", "local");
            var persistence = IsName(Peek(1)) || Peek(1).Key == "table" ? AcceptAny("temp", "temporary", "unlogged") : null;
            Accept("table");
            _into = (ParseNewObject(isTemporary: persistence is "temp" or "temporary"), PersistenceOf(persistence));
        }

        return [];
    }

    protected override string? ParseSortOperator()
    {
        if (!Accept("using"))
        {
            return null;
        }

        var (name, schema) = ParseOperator();
        return schema is null ? name : $"{schema}.{name}";
    }

    protected override Query ParseRowLimits(Query query)
    {
        while (ParseRowLimit(query) is { } further)
        {
            query = further;
        }

        return query;
    }

    protected override CommonTable ParseAddedColumns(CommonTable table)
    {
        List<SelectItem> added = [];
        List<KeywordClause> clauses = [];
        if (ParseNameListClause("search depth first by", "search breadth first by") is { } search)
        {
            Expect("set");
            clauses.Add(search);
            added.Add(ParsePathColumn(isArray: search.Words == "search depth first by"));
        }

        if (ParseNameListClause("cycle") is { } cycle)
        {
            Expect("set");
            var mark = ParseName();
            added.Add(new(Accept("to") ? ParseExpression() : new Literal(LiteralKind.Boolean, "true"), mark));
            clauses.AddRange([cycle, .. Repeated(() => ParseValueClause("default"))]);
            Expect("using");
            added.Add(ParsePathColumn(isArray: true));
        }

        return table with { Added = added, Clauses = clauses };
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
        return new TableSource(name) { Only = only, Alias = ParseAlias(), Clauses = Repeated(ParseSampleClause) };
    }

    private Query? ParseRowLimit(Query query) =>
        AcceptAny("limit all", "limit", "for update", "for no key update", "for share", "for key share", "for read only") switch
        {
            null => ParseOffsetOrFetch(query),
            "limit" => query with { Limit = ParseExpression() },
            "limit all" or "for read only" => query,
            var strength => ParseRowLock(query, strength),
        };

    private KeywordClause? ParseSampleClause() => ParseValueClause("tablesample", "repeatable");

    /// <summary>Parses the name of a column that holds the rows passed, which only its type stands for.</summary>
    private SelectItem ParsePathColumn(bool isArray)
    {
        var name = ParseName();
        return new(new Cast(new Literal(LiteralKind.Null, "null"), BuiltInType("record", name.Span) with { IsArray = isArray }), name);
    }

    private Expression ParseTableCall() => ParseExpression(Precedence.Cast);

    private List<DeclaredColumn> ParseDeclaredColumns() => ParenthesizedList(() =>
        new DeclaredColumn(ParseName("a column name"), ParseType()) { Clauses = Repeated(() => ParseNameClause("collate")) });

    private FunctionSource ParseFunctionSource(List<TableCall> calls)
    {
        var source = new FunctionSource(calls, Accept("with ordinality"));
        var name = Accept("as") ? (At("(") ? null : ParseName("an alias")) : IsName(Current) ? ParseName() : null;
        if (At("(") && Peek(2).Key is not ("," or ")"))
        {
            calls[0] = calls[0] with { Declarations = ParseDeclaredColumns() };
        }

        return name is null ? source : source with { Alias = new(name, ParseOptionalColumnNames()) };
    }
}
