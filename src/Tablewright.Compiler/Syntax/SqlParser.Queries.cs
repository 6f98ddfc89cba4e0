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

    protected Query ParseQuery()
    {
        using var level = Nest();
        var first = Current;
        var hasWith = Accept("with");
        var isRecursive = hasWith && Accept("recursive");
        var with = hasWith ? CommaList(ParseCommonTable) : [];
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

    protected virtual Query ParseCommonTableQuery() => ParseQuery();

    /// <summary>Parses the clauses after a common table that add columns to it.</summary>
    protected virtual IReadOnlyList<SelectItem> ParseAddedColumns() => [];

    protected virtual void ParseInto()
    {
    }

    protected virtual void ParseSortDirection() => AcceptAny("asc", "desc");

    /// <summary>Parses the words between SELECT and its columns, and returns whether they ask for distinct rows.</summary>
    protected virtual bool ParseSelectOptions() => AcceptAny("distinct", "all") == "distinct";

    /// <summary>Parses what may follow a key of GROUP BY, and returns whether it adds rows of totals.</summary>
    protected virtual bool ParseGroupingSuffix() => false;

    protected virtual List<Expression> ParseValuesRow() => ParenthesizedList(ParseExpression);

    protected virtual Name ParseColumnAlias() => ParseLabel("an alias");

    protected SelectItem ParseSelectItem()
    {
        if (At("*"))
        {
            return new(new Star(null) { Span = Advance().Span });
        }

        var value = ParseExpression();
        return new(value, Accept("as") || IsBareAlias(Current, ofColumn: true) ? ParseColumnAlias() : null);
    }

    protected List<Expression> ParseSortValues() => [.. ParseOrderBy().Select(key => key.Value)];

    private bool StartsQuery(int index) =>
        TokenAt(index).Key is "select" or "with" or "table" || At("values (", index) || At("values row", index);

    private List<SortKey> ParseOrderBy() => !Accept("order by") ? [] : CommaList(() =>
    {
        var key = new SortKey(ParseExpression(), At("desc"));
        ParseSortDirection();
        AcceptAny("nulls first", "nulls last");
        return key;
    });

    private CommonTable ParseCommonTable()
    {
        var name = ParseName("the name of a common table");
        var columns = ParseOptionalColumnNames();
        Expect("as");
        AcceptAny("materialized", "not materialized");
        return new(name, columns, InParentheses(ParseCommonTableQuery), ParseAddedColumns());
    }

    private QueryBody ParseSetOperation(Func<QueryBody> parseOperand, params string[] operators)
    {
        var start = Current;
        var first = parseOperand();
        List<(string, QueryBody)> rest = [];
        while (AcceptAny(operators) is { } name)
        {
            AcceptAny("all", "distinct");
            rest.Add((name, parseOperand()));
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
        var items = AtEnd || AtAny("from", "where", "into", "union", ")") ? [] : CommaList(ParseSelectItem);
        ParseInto();
        var select = new Select(items, Accept("from") ? ParseFrom() : [])
        {
            IsDistinct = isDistinct,
            DistinctOn = distinctOn,
            Where = Accept("where") ? ParseExpression() : null,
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
            Windows = Accept("window") ? [.. CommaList(ParseNamedWindow).SelectMany(values => values)] : [],
        };
    }

    private List<Expression> ParseNamedWindow()
    {
        ParseName("a window name");
        Expect("as");
        return ParseWindow();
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
