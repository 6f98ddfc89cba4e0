using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// MySQL's INSERT, REPLACE, UPDATE and DELETE, which share little with the standard's.
internal sealed partial class MySqlParser
{
    private bool _isInUpsert;

    protected override bool AtWrite => AtAny("insert", "replace", "update", "delete");

    /// <summary>After ON DUPLICATE KEY UPDATE, <c>VALUES(a)</c> is the value that was to be inserted.</summary>
    protected override bool ValuesIsFunction => _isInUpsert;

    protected override Write ParseWrite()
    {
        var verb = Advance().Key;
        var hints = Repeated(() => AcceptAny("low_priority", "high_priority", "delayed") ?? (verb == "delete" ? AcceptAny("quick") : null));
        var resolution = verb == "replace" ? verb : AcceptAny("ignore");
        var write = verb switch
        {
            "update" => ParseWriteLimits(ParseUpdate()),
            "delete" => ParseWriteLimits(ParseDelete()),
            _ => ParseInsert(mayUpdate: verb == "insert"),
        };
        return ParseReturning(write) with { Hints = hints, Resolution = resolution };
    }

    protected override WriteTarget ParseWriteTarget()
    {
        var name = ParseObjectName("a column name");
        return new(name.Last) { Table = name.Qualifier is null ? null : name.WithoutLast() };
    }

    private Write ParseUpdate()
    {
        var sources = ParseFrom();
        return sources is [TableSource table]
            ? new Update(table, ParseSetClauses(), [], ParseWhere())
            : new JoinedUpdate(sources, ParseSetClauses(), ParseWhere());
    }

    /// <summary>Parses <c>FROM t</c>, <c>a, b FROM sources</c> or <c>FROM a, b USING sources</c>.</summary>
    private Write ParseDelete()
    {
        var startsWithFrom = Accept("from");
        var start = Index;
        var targets = CommaList(() =>
        {
            var name = ParseObjectName("a table");
            Accept(". *");
            return name;
        });
        if (!startsWithFrom || targets.Count > 1 || At("using"))
        {
            Expect(startsWithFrom ? "using" : "from");
            return new JoinedDelete(targets, ParseFrom(), ParseWhere());
        }

        Index = start;
        var first = Current;
        return new Delete(ParseTableSource() with { Span = SpanFrom(first) }, [], ParseWhere());
    }

    private Insert ParseInsert(bool mayUpdate)
    {
        Accept("into");
        var first = Current;
        var table = new TableSource(ParseObjectName("a table")) { Clauses = Repeated(ParsePartitions), Span = SpanFrom(first) };
        var rows = At("set") ? ParseAssignedRow() : ParseInsertedRows();
        var alias = Accept("as") ? new Alias(ParseName("an alias"), ParseOptionalColumnNames()) : null;
        _isInUpsert = mayUpdate && Accept("on duplicate key update");
        List<ConflictClause> conflicts = _isInUpsert ? [new([], null, null) { Changes = CommaList(ParseSetClause) }] : [];
        _isInUpsert = false;
        return new(table, rows, conflicts) { RowAlias = alias };
    }

    private NewRows ParseInsertedRows()
    {
        var columns = At("(") && !AtSubquery() ? ParenthesizedList(ParseWriteTarget, mayBeEmpty: true) : [];
        var first = Current;
        if (AcceptAny("values", "value") is null)
        {
            return new(columns, ParseQuery());
        }

        var rows = CommaList<IReadOnlyList<Expression>>(() =>
        {
            Accept("row");
            return ParenthesizedList(ParseExpression, mayBeEmpty: true);
        });
        return new(columns, QueryOf(rows, first));
    }

    /// <summary><c>SET a = 1</c> means <c>(a) VALUES (1)</c>.</summary>
    private NewRows ParseAssignedRow()
    {
        var first = Current;
        var changes = ParseSetClauses();
        return new([.. changes.SelectMany(change => change.Targets)], QueryOf([changes.ConvertAll(change => change.Value)], first));
    }

    private Query QueryOf(List<IReadOnlyList<Expression>> rows, Token first) =>
        new(new ValuesList(rows) { Span = SpanFrom(first) }) { Span = SpanFrom(first) };
}
