using Tablewright.Judge.Engines;

namespace Tablewright.Judge.Judging;

/// <summary>What a run must have tried to count for anything.</summary>
internal static class Coverage
{
    private const string Checks = "inline, prepared, compiled, CountAsync, ExistsAsync, whole query nested, After, compiled After, "
        + "In as ==, prepared write, compiled write, write outside a transaction";

    private const string Sources = "Join, LeftJoin, RightJoin, FullJoin, CrossJoin, JoinLateral, OnKey, derived table, AsCte, Recursive, "
        + "Values, correlated, Union, UnionAll, Intersect, Except";

    private const string Clauses = "Where, GroupBy, GroupByRollup, Having, Distinct, DistinctOn, OrderBy, Desc, NullsFirst, NullsLast, "
        + "Limit, Offset";

    private const string Expressions = "Scalar, Exists, In of a query, Nested, list, Row, Case, Coalesce, NullIf, Cast, Between, "
        + "IsDistinctFrom, +, /, StartsWith, Contains, EndsWith, Like, Count, Sum, Avg, Min, Max, Filter, Over, Rows";

    private const string Writes = "InsertInto, Columns, Update, DeleteFrom, Using, Returning, DoNothing, DoUpdate, Excluded, partial index";

    /// <summary>The features and kinds that the engine has, and that no case with the right rows has used.</summary>
    public static IEnumerable<string> Missing(Engine engine, IEnumerable<Verdict> verdicts)
    {
        var features = new[] { Checks, Sources, Clauses, Expressions, Writes }.SelectMany(list => list.Split(", "));
        var kinds = engine.Tables.SelectMany(table => table.Columns).Select(column => column.Shape.Kind.Name);
        var used = verdicts.Where(verdict => verdict.HasRows).SelectMany(verdict => verdict.Features);
        return features.Concat(kinds).Except(engine.Lacks).Except(used);
    }
}
