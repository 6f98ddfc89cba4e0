using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// Queries: WITH, set operations, SELECT and VALUES.
internal abstract partial class SqlParser
{
    /// <summary>Whether INTERSECT binds more tightly than UNION and EXCEPT, as the standard has it.</summary>
    protected virtual bool IntersectBindsFirst => true;

    protected bool AtQuery() => StartsQuery(Index);

    /// <summary>Whether a parenthesis stands here that holds a query, rather than an expression or a join that starts with one.</summary>
    protected bool AtSubquery()
    {
        if (!At("("))
        {
            return false;
        }

        var inner = Index + 1;
        for (; At("(", inner); inner++)
        {
            var next = TokenAt(CloserOf(inner) + 1).Key;
            if (next is not (")" or "union" or "intersect" or "except" or "order" or "limit" or "offset" or "fetch" or "for"))
            {
                return false;
            }
        }

        return StartsQuery(inner);
    }

    protected Query ParseQuery() => ParseQuery(mayWrite: false);

    protected Query ParseQueryOrWrite() => ParseQuery(mayWrite: true);

    private Query ParseQuery(bool mayWrite)
    {
        using var level = Nest();
        var first = Current;
        var hasWith = Accept("with");
        var isRecursive = hasWith && Accept("recursive");
        var with = hasWith ? CommaList(ParseCommonTable) : [];
        if (mayWrite && AtWrite)
        {
            return new(ParseWholeWrite()) { With = with, IsRecursive = isRecursive, Span = SpanFrom(first) };
        }

        var body = IntersectBindsFirst
            ? ParseSetOperation(() => ParseSetOperation(ParseQueryTerm, "intersect"), "union", "except")
            : ParseSetOperation(ParseQueryTerm, "union", "except", "intersect");
        var query = new Query(body) { With = with, IsRecursive = isRecursive, OrderBy = ParseOrderBy() };
        return ParseRowLimits(query) with { Span = SpanFrom(first) };
    }

    /// <summary>Parses LIMIT and whatever else may end a query.</summary>
    protected abstract Query ParseRowLimits(Query query);

    /// <summary>Whether the token is an alias where no AS stands before it.</summary>
    protected abstract bool IsBareAlias(Token token, bool ofColumn);

    /// <summary>Whether a common table may change rows.</summary>
    protected virtual bool CommonTablesMayWrite => false;

    /// <summary>Whether <c>VALUES (</c> is a call here, and so starts no subquery.</summary>
    protected virtual bool ValuesIsFunction => false;

    /// <summary>Parses the clauses after a common table that add columns to it.</summary>
    protected virtual CommonTable ParseAddedColumns(CommonTable table) => table;

    /// <summary>Parses INTO after the selected columns, and returns the variables in it.</summary>
    protected virtual List<Expression> ParseInto() => [];

    /// <summary>Parses the words between SELECT and its columns.</summary>
    protected virtual List<string> ParseSelectOptions() => AcceptAny("distinct", "all") is { } word ? [word] : [];

    /// <summary>Parses what follows GROUP BY.</summary>
    protected virtual List<Expression> ParseGroupBy() => CommaList(ParseGroupingItem);

    protected virtual List<Expression> ParseValuesRow() => ParenthesizedList(ParseExpression);

    protected virtual Name ParseColumnAlias() => ParseLabel("an alias");

    /// <summary>Parses what follows LIMIT where a comma may stand in it, with the offset before the comma.</summary>
    protected Query ParseLimitAndOffset(Query query, Func<Expression> parseValue)
    {
        var first = parseValue();
        return Accept(",")
            ? query with { Offset = first, Limit = parseValue() }
            : query with { Limit = first, Offset = Accept("offset") ? parseValue() : null };
    }

    /// <summary>Parses the standard's OFFSET or FETCH, if one stands here.</summary>
    protected Query? ParseOffsetOrFetch(Query query)
    {
        if (Accept("offset"))
        {
            query = query with { Offset = ParseExpression() };
            AcceptAny("row", "rows");
            return query;
        }

        if (AcceptAny("fetch first", "fetch next") is null)
        {
            return null;
        }

        var count = AtAny("row", "rows") ? new Literal(LiteralKind.Number, "1") : ParseExpression();
        ExpectAny("row", "rows");
        return query with { Limit = count, WithTies = ExpectAny("only", "with ties") == "with ties" };
    }

    /// <summary>Parses what follows the first words of a lock.</summary>
    protected Query ParseRowLock(Query query, string strength)
    {
        var sources = Accept("of") ? CommaList(() => ParseObjectName()) : [];
        var waiting = Accept("wait") ? $"wait {Expect(TokenKind.Number, "a number").Value}" : AcceptAny("nowait", "skip locked");
        return query with { Locks = [.. query.Locks, new(strength, sources, waiting)] };
    }

    protected SelectItem ParseSelectItem()
    {
        if (At("*"))
        {
            return new(new Star(null) { Span = Advance().Span });
        }

        if (ParseEmbed() is { } embed)
        {
            return new(embed);
        }

        var value = ParseExpression();
        return new(value, Accept("as") || IsBareAlias(Current, ofColumn: true) ? ParseColumnAlias() : null);
    }

    protected Expression ParseGroupingItem()
    {
        using var level = Nest();
        var first = Current;
        if (AcceptAny("rollup (", "cube (", "grouping sets (") is null)
        {
            return Accept("( )") ? new RowConstructor([]) { Span = SpanFrom(first) } : ParseExpression();
        }

        var kind = first.Key switch { "rollup" => GroupingKind.Rollup, "cube" => GroupingKind.Cube, _ => GroupingKind.Sets };
        var items = CommaList(ParseGroupingItem);
        Expect(")");
        return new Grouping(kind, items) { Span = SpanFrom(first) };
    }

    private bool StartsQuery(int index) =>
        TokenAt(index).Key is "select" or "with" or "table" || (At("values (", index) && !ValuesIsFunction) || At("values row", index);

    private CommonTable ParseCommonTable()
    {
        var name = ParseName("the name of a common table");
        var columns = ParseOptionalColumnNames();
        Expect("as");
        var hint = AcceptAny("materialized", "not materialized");
        var query = InParentheses(() => ParseQuery(CommonTablesMayWrite));
        return ParseAddedColumns(new(name, columns, query, []) { IsMaterialized = hint is null ? null : hint == "materialized" });
    }

    private QueryBody ParseSetOperation(Func<QueryBody> parseOperand, params string[] operators)
    {
        var start = Current;
        var first = parseOperand();
        List<SetStep> rest = [];
        while (AcceptAny(operators) is { } name)
        {
            rest.Add(new(name, AcceptAny("all", "distinct") == "all", parseOperand()));
        }

        return rest.Count == 0 ? first : new SetOperation(first, rest) { Span = SpanFrom(start) };
    }

    private QueryBody ParseQueryTerm()
    {
        var first = Current;
        QueryBody term = At("(") ? InParentheses(ParseQuery) : ExpectAny("select", "values", "table") switch
        {
            "select" => ParseSelect(),
            "values" => new ValuesList(CommaList<IReadOnlyList<Expression>>(ParseValuesRow)),
            _ => new Select([new(new Star(null) { Span = first.Span })], [ParseSource()]),
        };
        return term with { Span = SpanFrom(first) };
    }

    private Select ParseSelect()
    {
        var options = ParseSelectOptions();
        var isDistinct = options.Contains("distinct");
        var distinctOn = isDistinct && Accept("on") ? ParenthesizedList(ParseExpression) : [];
        var items = AtEnd || AtAny("from", "where", "into", "union", ")", ";") ? [] : CommaList(ParseSelectItem);
        var into = ParseInto();
        var select = new Select(items, Accept("from") ? ParseFrom() : [])
        {
            IsDistinct = isDistinct,
            DistinctOn = distinctOn,
            Options = options.FindAll(option => option is not ("distinct" or "all")),
            Into = into,
            Where = ParseWhere(),
        };
        if (Accept("group by"))
        {
            select = select with { GroupsDistinctly = AcceptAny("all", "distinct") == "distinct", GroupBy = ParseGroupBy() };
        }

        return select with
        {
            Having = Accept("having") ? ParseExpression() : null,
            Windows = Accept("window") ? CommaList(ParseNamedWindow) : [],
        };
    }
}
