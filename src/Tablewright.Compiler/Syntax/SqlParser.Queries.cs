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
            return new(ParseWrite()) { With = with, IsRecursive = isRecursive, Span = SpanFrom(first) };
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

    /// <summary>Parses the clauses after a common table that add columns to it.</summary>
    protected virtual IReadOnlyList<SelectItem> ParseAddedColumns() => [];

    protected virtual void ParseInto()
    {
    }

    /// <summary>Parses the words between SELECT and its columns, and returns whether they ask for distinct rows.</summary>
    protected virtual bool ParseSelectOptions() => AcceptAny("distinct", "all") == "distinct";

    /// <summary>Parses what may follow a key of GROUP BY, and returns whether it adds rows of totals.</summary>
    protected virtual bool ParseGroupingSuffix() => false;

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

    /// <summary>Parses what follows the first words of a lock.</summary>
    protected Query ParseRowLock(Query query, string strength)
    {
        var sources = Accept("of") ? CommaList(() => ParseObjectName()) : [];
        return query with { Locks = [.. query.Locks, new(strength, sources, AcceptAny("nowait", "skip locked"))] };
    }

    protected SelectItem ParseSelectItem()
    {
        if (At("*"))
        {
            return new(new Star(null) { Span = Advance().Span });
        }

        var value = ParseExpression();
        return new(value, Accept("as") || IsBareAlias(Current, ofColumn: true) ? ParseColumnAlias() : null);
    }

    private bool StartsQuery(int index) =>
        TokenAt(index).Key is "select" or "with" or "table" || At("values (", index) || At("values row", index);

    private CommonTable ParseCommonTable()
    {
        var name = ParseName("the name of a common table");
        var columns = ParseOptionalColumnNames();
        Expect("as");
        var hint = AcceptAny("materialized", "not materialized");
        var query = InParentheses(() => ParseQuery(CommonTablesMayWrite));
        return new(name, columns, query, ParseAddedColumns()) { IsMaterialized = hint is null ? null : hint == "materialized" };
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
        var isDistinct = ParseSelectOptions();
        var distinctOn = isDistinct && Accept("on") ? ParenthesizedList(ParseExpression) : [];
        var items = AtEnd || AtAny("from", "where", "into", "union", ")", ";") ? [] : CommaList(ParseSelectItem);
        ParseInto();
        var select = new Select(items, Accept("from") ? ParseFrom() : [])
        {
            IsDistinct = isDistinct,
            DistinctOn = distinctOn,
            Where = ParseWhere(),
        };
        if (Accept("group by"))
        {
            AcceptAny("all", "distinct");
            var hasSets = false;
            select = select with { GroupBy = ParseGrouping(ref hasSets), HasGroupingSets = hasSets };
        }

        return select with
        {
            Having = Accept("having") ? ParseExpression() : null,
            Windows = Accept("window") ? CommaList(ParseNamedWindow) : [],
        };
    }

    private List<Expression> ParseGrouping(ref bool hasSets)
    {
        using var level = Nest();
        List<Expression> values = [];
        do
        {
            if (AcceptAny("rollup (", "cube (", "grouping sets (") is not null)
            {
                hasSets = true;
                values.AddRange(ParseGrouping(ref hasSets));
                Expect(")");
            }
            else if (Accept("( )"))
            {
                hasSets = true;
            }
            else
            {
                var value = ParseExpression();
                values.AddRange(value is RowConstructor row ? row.Items : [value]);
                hasSets |= ParseGroupingSuffix();
            }
        }
        while (Accept(","));
        return values;
    }
}
