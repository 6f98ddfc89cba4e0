using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Finds a page of rows that have no order.</summary>
internal static class PagingCheck
{
    public static void Check(Body body, Statement statement)
    {
        // A queue's workers take whichever rows are not locked.
        if (!statement.MayBeRefined && !statement.Has("OrderBy") && !statement.Has("ForUpdate") && statement.From is [var first, ..]
            && statement.Clauses.Find(clause => clause.Name is "Limit" or "Offset") is { } paging)
        {
            body.Report(Rules.LimitWithoutOrder, Body.NameOf(paging.Call), first.Source, paging.Name);
        }
    }
}
