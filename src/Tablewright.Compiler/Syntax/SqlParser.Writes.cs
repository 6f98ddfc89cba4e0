using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// INSERT, UPDATE, DELETE and MERGE.
internal abstract partial class SqlParser
{
    private bool _isInWrite;

    private bool AtWrite => AtAny("insert", "replace into", "update", "delete from", "merge into");

    /// <summary>Parses an element of a key or index.</summary>
    protected abstract KeyElement ParseKeyElement();

    private Write ParseWrite()
    {
        var first = Current;
        var wasInWrite = _isInWrite;
        _isInWrite = true;
        try
        {
            var verb = Advance().Key;
            var resolution = verb == "replace" ? verb : Accept("or") ? Advance().Key : null;
            AcceptAny("into", "from");
            var table = ParseWrittenTable();
            Write write = verb switch
            {
                "update" => new Update(table, ParseSetClauses(), Accept("from") ? ParseFrom() : [], ParseWhere()),
                "delete" => new Delete(table, Accept("using") ? ParseFrom() : [], ParseWhere()),
                "merge" => ParseMerge(table),
                _ => new Insert(table, ParseNewRows(), ParseConflictClauses()),
            };
            var returning = Accept("returning") ? CommaList(ParseSelectItem) : [];
            return write with { Resolution = resolution, Returning = returning, Span = SpanFrom(first) };
        }
        finally
        {
            _isInWrite = wasInWrite;
        }
    }

    private TableSource ParseWrittenTable()
    {
        var first = Current;
        var only = Accept("only");
        var name = ParseObjectName("a table");
        Accept("*");
        var hasAlias = Accept("as") || (IsBareAlias(Current, ofColumn: false) && !AtAny("set", "values", "overriding"));
        return new(name) { Only = only, Alias = hasAlias ? new(ParseName("an alias"), []) : null, Span = SpanFrom(first) };
    }

    private Expression? ParseWhere() => Accept("where") ? ParseExpression() : null;

    private WriteTarget ParseWriteTarget()
    {
        var column = ParseName("a column name");
        var part = Current;
        while (AcceptAny(".", "[") is { } step)
        {
            if (step == "[")
            {
                SkipUntil("]");
            }

            Advance();
        }

        return new(column, SpanFrom(part) is { Length: > 0 } span ? span : null);
    }

    private List<SetClause> ParseSetClauses()
    {
        Expect("set");
        return CommaList(() =>
        {
            var targets = At("(") ? ParenthesizedList(ParseWriteTarget) : [ParseWriteTarget()];
            Expect("=");
            return new SetClause(targets, ParseExpression());
        });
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
