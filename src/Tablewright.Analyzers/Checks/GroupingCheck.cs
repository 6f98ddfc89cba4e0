using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Finds aggregates where rows are still single, and single rows' columns where there are only groups.</summary>
internal static class GroupingCheck
{
    public static void Check(Body body, Statement statement)
    {
        if (!statement.IsSelect)
        {
            return;
        }

        var keys = statement.TermsOf("GroupBy", "GroupByRollup").Select(key => key.WithoutOrNull()).ToList();
        var outputs = statement.Items.Select(item => item.Term).Concat(statement.TermsOf("Having", "OrderBy")).ToList();
        var isGrouped = keys.Count > 0 || outputs.SelectMany(OutsideAggregates).Any(term => AggregatesRowsOf(statement, term));
        if (!isGrouped || keys.Exists(key => key.WithParts().Any(part => part is UnknownTerm)))
        {
            return;
        }

        foreach (var column in outputs.SelectMany(output => Ungrouped(output, keys)))
        {
            if (IsOwn(statement, column) && !DependsOnKey(statement, column))
            {
                body.Report(Rules.NotGrouped, column.Code.Syntax, column);
            }
        }
    }

    /// <summary>Checks the condition of a <c>Where</c>, <c>WhereIf</c> or <c>On</c>.</summary>
    public static void CheckFilter(Body body, IInvocationOperation filter)
    {
        var parts = filter.Operands().SelectMany(operand => body.Reader.ReadTerm(operand).WithParts());
        if (parts.OfType<CallTerm>().FirstOrDefault(part => part.IsWindow || part.IsAggregate) is not { } found
            || body.Reader.ReadStatement(filter) is not { IsPlain: true } statement
            || !(found.IsWindow || AggregatesRowsOf(statement, found)))
        {
            return;
        }

        var isWhere = filter.TargetMethod.Name != "On";
        var remedy = found.IsWindow || !isWhere || !statement.IsSelect ? "Select it in a derived table, and filter that" : "Use Having";
        var movesWhole = remedy == "Use Having" && filter.TargetMethod.Name == "Where"
            && filter.Operands() is [var condition] && condition.Syntax.Span.Contains(found.Code.Syntax.Span)
            && OutsideAggregates(body.Reader.ReadTerm(condition)).All(part => part is CallTerm { IsWindow: false } or ValueTerm);
        body.ReportWithHint(
            Rules.AggregateInWhere, found.Code.Syntax, movesWhole ? "Having" : null, found.Code.Syntax, isWhere ? "WHERE" : "ON", remedy);
    }

    private static bool IsOwn(Statement statement, ColumnTerm column) => statement.From.Exists(join => join.Source.Is(column.Source));

    /// <summary>In SQL, an aggregate of only an outer query's columns belongs to that query.</summary>
    private static bool AggregatesRowsOf(Statement statement, Term term) => term is CallTerm { IsAggregate: true }
        && (term.WithParts().All(part => part is CallTerm or ValueTerm)
            || term.WithParts().OfType<ColumnTerm>().Any(column => IsOwn(statement, column)));

    private static IEnumerable<Term> OutsideAggregates(Term term) => PerGroupParts(term).SelectMany(OutsideAggregates).Prepend(term);

    /// <summary>The arguments that are worked out once for each group. Before <c>Over</c>, an aggregate's are too.</summary>
    private static IEnumerable<Term> PerGroupParts(Term term) => term switch
    {
        CallTerm { IsWindow: true, Arguments: [var function, ..] } over => ArgumentsOfWindowed(function).Concat(over.Arguments.Skip(1)),
        CallTerm { IsAggregate: false } call => call.Arguments,
        _ => [],
    };

    private static IEnumerable<Term> ArgumentsOfWindowed(Term function) => function switch
    {
        CallTerm { Name: "Filter" or "Distinct" or "OrderBy", Arguments: [var inner, ..] } call =>
            ArgumentsOfWindowed(inner).Concat(call.Arguments.Skip(1)),
        CallTerm call => call.Arguments,
        _ => [],
    };

    private static IEnumerable<ColumnTerm> Ungrouped(Term term, List<Term> keys) => keys.Exists(key => MayMatch(term, key))
        ? []
        : term is ColumnTerm column ? [column] : PerGroupParts(term).SelectMany(part => Ungrouped(part, keys));

    private static bool MayMatch(Term term, Term key) => (term.WithoutOrNull(), key.WithoutOrNull()) switch
    {
        // A selected condition is the same as its IsTrue(), which is how it becomes a key.
        (CallTerm { Name: not "IsTrue" } condition, CallTerm { Name: "IsTrue", Arguments: [var tested] }) => MayMatch(condition, tested),
        (ColumnTerm a, ColumnTerm b) => a.Source.MayBe(b.Source) && (a.Source.Table is null || a.Column?.Name == b.Column?.Name),
        (CallTerm a, CallTerm b) =>
            a.Name == b.Name && a.Arguments.Count == b.Arguments.Count && a.Arguments.Zip(b.Arguments, MayMatch).All(matches => matches),
        (UnknownTerm, _) or (ValueTerm, ValueTerm) or (QueryTerm, QueryTerm) => true,
        _ => false,
    };

    /// <summary>Whether the group has one row of the column's table, or for a record one value of each column.</summary>
    private static bool DependsOnKey(Statement statement, ColumnTerm column)
    {
        if (column.Source.Table is not { } table)
        {
            return column.IsRecord;
        }

        var grouped = statement.TermsOf("GroupBy").Select(key => key.WithoutOrNull()).OfType<ColumnTerm>()
            .Where(key => key.Source.MayBe(column.Source)).Select(key => key.Column?.Name).ToList();
        return (table.PrimaryKey.Count > 0 ? table.PrimaryKey : table.Columns).TrueForAll(key => grouped.Contains(key.Name))
            || table.Columns.TrueForAll(each => grouped.Contains(each.Name));
    }
}
