using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>
/// Refuses what an engine lacks, or what would do harm. The writer hands each piece over just before it writes it, when the dialect has
/// put its own form in place of what it could. Columns are checked by <see cref="SourceScope"/>, and groups by <see cref="Grouping"/>.
/// </summary>
internal static class QueryChecks
{
    public static void Check(StatementNode statement, Dialect dialect)
    {
        switch (statement)
        {
            case SelectNode select:
                CheckClauses(select, dialect);
                break;
            case UpdateNode { Where: null } update:
                throw NoFilter("update", update.Table);
            case DeleteNode { Where: null } delete:
                throw NoFilter("delete", delete.Table);
            case MergeNode:
                dialect.Require(Features.Merge, "MERGE", "Use an insert with OnConflict.");
                break;
        }
    }

    public static void Check(JoinNode join, Dialect dialect)
    {
        if (join.Kind == JoinKind.Full)
        {
            dialect.Require(Features.FullJoin, "FULL JOIN", "Combine a LeftJoin and a RightJoin with Union.");
        }

        if (join.IsLateral)
        {
            dialect.Require(Features.Lateral, "lateral joins", "Use a correlated subquery or Nested.");
        }
    }

    public static void Check(SourceNode source, Dialect dialect)
    {
        if (source is TableNode { Dialect: { } other } table && !dialect.Name.StartsWith(other, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidQueryException($"'{table.TableName}' belongs to a schema for {other}, and this database is {dialect.Name}.");
        }
    }

    public static void Check(CallSyntax call)
    {
        if (call.Over is not null && (call.IsDistinct || call.OrderBy.Length > 0))
        {
            throw new InvalidQueryException(
                $"{call.Name} cannot have Distinct or OrderBy of its own together with Over. Sort in the window.");
        }
    }

    public static void CheckCommonTable(DerivedNode table, Dialect dialect)
    {
        if (table.Body is WriteNode)
        {
            dialect.Require(Features.WritesInCommonTables, "writes in common tables", "Run the write first, in a transaction.");
        }
    }

    public static void CheckExcluded(ColumnNode column, TableNode? upserted)
    {
        if (upserted is null || !upserted.Is(column.Source))
        {
            throw new InvalidQueryException(
                $"Excluded({column}) can only be used in the DoUpdate of an insert into '{column.Source.Name}'.");
        }
    }

    public static void CheckLiteral(ParameterNode value)
    {
        if (!value.IsConstant)
        {
            throw new InvalidQueryException(
                "The condition of a partial index cannot depend on an argument of a compiled query. Give it the index's own value.");
        }
    }

    public static void CheckParameterCount(int count, Dialect dialect)
    {
        if (count > dialect.MaxParameters)
        {
            throw new InvalidQueryException(
                $"The statement has {count} values, and {dialect.Name} takes at most {dialect.MaxParameters}. "
                + "Use In(list), which sends a list as one value, or split the statement.");
        }
    }

    public static InvalidQueryException NoFilter(string verb, TableNode table) => new(
        $"The filter of this {verb} came out empty, so it would {verb} every row of '{table.Name}'. "
        + "Start with AllRows() if that is meant.");

    private static void CheckClauses(SelectNode select, Dialect dialect)
    {
        if (select.DistinctOn.Length > 0)
        {
            dialect.Require(Features.DistinctOn, "DISTINCT ON", "Filter on RowNumber().Over(...) in a derived table.");
        }

        if (select.Rollup.Length > 0)
        {
            dialect.Require(Features.Rollup, "ROLLUP", "Add the totals with UnionAll.");
        }

        if (select.Lock is not null)
        {
            dialect.Require(Features.RowLocks, "row locks", "A transaction that writes locks the whole database.");
        }
    }
}
