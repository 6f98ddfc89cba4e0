namespace Tablewright.Compiler.Syntax;

// INSERT, UPDATE, DELETE and MERGE.
internal abstract partial class SqlParser
{
    protected abstract bool AtWrite { get; }

    /// <summary>Whether DELETE takes other tables with USING.</summary>
    protected virtual bool DeleteMayJoin => true;

    protected bool IsInWrite { get; private set; }

    /// <summary>Parses an element of a key or index.</summary>
    protected abstract KeyElement ParseKeyElement();

    /// <summary>Parses what stands between the verb and INTO or the table, and says what becomes of a conflict.</summary>
    protected virtual string? ParseResolution() => null;

    /// <summary>Parses what follows the written table and its alias.</summary>
    protected virtual List<KeywordClause> ParseTableClauses() => [];

    protected virtual WriteTarget ParseWriteTarget() => new(ParseName("a column name"));

    protected virtual Write ParseWrite()
    {
        var verb = Advance().Key;
        var resolution = verb == "replace" ? verb : verb == "delete" ? null : ParseResolution();
        if (verb != "update")
        {
            Expect(verb == "delete" ? "from" : "into");
        }

        var table = ParseWrittenTable();
        Write write = verb switch
        {
            "update" => new Update(table, ParseSetClauses(), Accept("from") ? ParseFrom() : [], ParseWhere()),
            "delete" => new Delete(table, DeleteMayJoin && Accept("using") ? ParseFrom() : [], ParseWhere()),
            "merge" => ParseMerge(table),
            _ => new Insert(table, ParseNewRows(), ParseConflictClauses()),
        };
        return ParseReturning(write) with { Resolution = resolution };
    }

    protected Write ParseReturning(Write write)
    {
        if (!Accept("returning"))
        {
            return write;
        }

        var names = Accept("with") ? ParenthesizedList(() => ParseNameClause("old as", "new as") ?? throw Expected("OLD or NEW")) : [];
        return write with { ReturningNames = names, Returning = CommaList(ParseSelectItem) };
    }

    /// <summary>Parses the ORDER BY and LIMIT that choose the rows to update or delete.</summary>
    protected Write ParseWriteLimits(Write write)
    {
        var order = ParseOrderBy();
        var limits = Accept("limit") ? ParseLimitAndOffset(new(write), ParseExpression) : null;
        return write with { OrderBy = order, Limit = limits?.Limit, Offset = limits?.Offset };
    }

    protected Expression? ParseWhere()
    {
        if (!Accept("where"))
        {
            return null;
        }

        var first = Current;
        return IsInWrite && Accept("current of") ? new CurrentRow(ParseName("a cursor")) { Span = SpanFrom(first) } : ParseExpression();
    }

    protected List<SetClause> ParseSetClauses()
    {
        Expect("set");
        return CommaList(ParseSetClause);
    }

    protected SetClause ParseSetClause()
    {
        var targets = At("(") ? ParenthesizedList(ParseWriteTarget) : [ParseWriteTarget()];
        if (AcceptAny("==", ":=") is null)
        {
            Expect("=");
        }

        return new(targets, ParseExpression());
    }

    private Write ParseWholeWrite()
    {
        var (first, wasInWrite) = (Current, IsInWrite);
        IsInWrite = true;
        try
        {
            return ParseWrite() with { Span = SpanFrom(first) };
        }
        finally
        {
            IsInWrite = wasInWrite;
        }
    }

    private TableSource ParseWrittenTable()
    {
        var first = Current;
        var only = At("only") && !IsName(Current) && Accept("only");
        var name = only && At("(") ? InParentheses(() => ParseObjectName("a table")) : ParseObjectName("a table");
        Accept("*");
        var hasAlias = Accept("as") || (IsBareAlias(Current, ofColumn: false) && !AtAny("set", "values", "overriding"));
        var alias = hasAlias ? new Alias(ParseName("an alias"), []) : null;
        return new(name) { Only = only, Alias = alias, Clauses = ParseTableClauses(), Span = SpanFrom(first) };
    }

    private NewRows ParseNewRows()
    {
        var columns = At("(") && !AtSubquery() ? ParenthesizedList(ParseWriteTarget) : [];
        var overriding = AcceptAny("overriding system value", "overriding user value")?.Split(' ')[1];
        return new(columns, Accept("default values") ? null : ParseQuery()) { Overriding = overriding };
    }

    private List<ConflictClause> ParseConflictClauses()
    {
        List<ConflictClause> clauses = [];
        while (Accept("on conflict"))
        {
            var constraint = Accept("on constraint") ? ParseName("a constraint name") : null;
            var clause = new ConflictClause(At("(") ? ParenthesizedList(ParseKeyElement) : [], ParseWhere(), constraint);
            var updates = ExpectAny("do nothing", "do update") == "do update";
            clauses.Add(updates ? clause with { Changes = ParseSetClauses(), Where = ParseWhere() } : clause);
        }

        return clauses;
    }

    private Merge ParseMerge(TableSource table)
    {
        Expect("using");
        var source = ParseJoins();
        Expect("on");
        var condition = ParseExpression();
        List<MergeBranch> branches = [];
        while (Accept("when"))
        {
            branches.Add(ParseMergeBranch());
        }

        return new(table, source, condition, branches);
    }

    private MergeBranch ParseMergeBranch()
    {
        var rows = ExpectAny("matched", "not matched by source", "not matched by target", "not matched") switch
        {
            "matched" => MergeCase.Matched,
            "not matched by source" => MergeCase.OnlyInTarget,
            _ => MergeCase.OnlyInSource,
        };
        var branch = new MergeBranch(rows, Accept("and") ? ParseExpression() : null);
        Expect("then");
        return ExpectAny("insert", "update", "delete", "do nothing") switch
        {
            "insert" => branch with { Rows = ParseNewRows() },
            "update" => branch with { Changes = ParseSetClauses() },
            var action => branch with { Deletes = action == "delete" },
        };
    }
}
