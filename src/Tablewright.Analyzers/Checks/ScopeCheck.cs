using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>
/// Walks a finished statement and its subqueries as the renderer does, knowing which sources each expression can see. Until a query
/// is finished it may still get more joins, or become a subquery of one that has the missing table.
/// </summary>
internal sealed class ScopeCheck(Body body)
{
    /// <summary>The sources of the statement being walked and of those around it, outermost first.</summary>
    private List<InScope> _scope = [];

    public static void Check(Body body, IOperation finished, bool isRead = true) =>
        new ScopeCheck(body).Visit(body.Reader.ReadStatement(finished), isRead);

    /// <param name="statement">The statement.</param>
    /// <param name="isRead">Its columns end up in C# types, and are not merely tested by an expression.</param>
    private void Visit(Statement statement, bool isRead)
    {
        statement.Sides.ForEach(side => Visit(side, isRead));
        if (!statement.IsPlain)
        {
            return;
        }

        var own = statement.From.Select((join, index) => new InScope(join.Source, statement.IsOptional(index))).ToList();
        _scope.AddRange(own);
        for (var index = 0; index < own.Count; index++)
        {
            ShowOnly(own, statement.From[index].Name is "JoinLateral" or "LeftJoinLateral" ? index : 0);
            VisitDerived(own[index].Source);
        }

        foreach (var clause in statement.Clauses)
        {
            ShowOnly(own, clause.Name == "On" ? clause.SourcesBefore : own.Count);
            clause.Terms.ForEach(term => Visit(term, isRead: false));
        }

        ShowOnly(own, own.Count);
        foreach (var item in statement.Items)
        {
            Visit(item.Term, isRead: false);
            if (isRead)
            {
                OuterJoinCheck.Check(body, item, IsOptional);
            }
        }

        _scope.RemoveRange(_scope.Count - own.Count, own.Count);
        GroupingCheck.Check(body, statement);
        PagingCheck.Check(body, statement);
        InsertCheck.Check(body, statement);
    }

    private static void ShowOnly(List<InScope> sources, int count)
    {
        for (var index = 0; index < sources.Count; index++)
        {
            sources[index].IsHidden = index >= count;
        }
    }

    private void VisitDerived(Source source)
    {
        if (source.Query is { } query)
        {
            // A common table is written before the whole statement, and so sees none of it.
            var outer = _scope;
            _scope = source.Origin.IsCall("As") ? _scope : [];
            Visit(query, isRead: true);
            _scope = outer;
        }
    }

    private void Visit(Term term, bool isRead)
    {
        switch (term)
        {
            case CallTerm call:
                call.Arguments.ForEach(argument => Visit(argument, isRead: call.Name == "Nested"));
                break;
            case QueryTerm subquery:
                Visit(subquery.Query, isRead);
                break;
            case ColumnTerm column when Find(column.Source) is null:
                var why = _scope.Exists(other => other.Source.MayBe(column.Source))
                    ? "cannot be seen from here. Join it earlier, or use a lateral join."
                    : _scope.Find(other => column.Source.Table is { } table && other.Source.Table?.Is(table) == true) is { } alias
                        ? $"is in FROM only as '{alias.Source}'. Use the columns of that one."
                        : "is not in FROM. Add it with From or a join.";
                body.Report(Rules.NotInFrom, column.Code.Syntax, column, column.Source, why);
                break;
        }
    }

    private InScope? Find(Source source) => _scope.FindLast(other => !other.IsHidden && other.Source.MayBe(source));

    private bool IsOptional(Source source) => Find(source) is { IsOptional: true } found && found.Source.Is(source);

    private sealed record InScope(Source Source, bool IsOptional)
    {
        public bool IsHidden { get; set; }
    }
}
