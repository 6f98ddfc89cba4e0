using Tablewright.Rendering;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>The forms of a subquery that MariaDB gets wrong, mostly without a word, in forms that it gets right.</summary>
internal static class SubqueryRewrites
{
    public static SelectNode Adapt(SelectNode select, OwnRows rows)
    {
        // One row needs no sorting, and under IN the sort keys below would lose it.
        if (select is { From: [], OrderBy: [_, ..] } && !select.HasGroups())
        {
            select = select with { OrderBy = [] };
        }

        // Without a table, a subquery is replaced by its value, whatever its limit and offset are.
        if (select is { From: [] } and not { Limit: null, Offset: null })
        {
            select = FromOneRow(select);
        }

        if (Array.Exists(select.From, static join => join.Kind is JoinKind.Left or JoinKind.Right))
        {
            select = select with { From = Array.ConvertAll(select.From, join => TestedForEachRow(join, rows)) };
        }

        var sortsByOuterRow = Array.Exists(select.OrderBy, key => OwnRows.HasPart(key.Value.Node, rows.IsOuterColumn));
        var selectsOuterColumn = select is not { From: [], Fields: [_] }
            && select.Fields.Any(field => OrNullNode.Unwrap(field.Node) is ColumnNode column && !rows.IsOwn(column.Source));
        return select.HasGroups() || select.HasCalls(Calls.Window) || sortsByOuterRow || selectsOuterColumn
            ? WithOuterColumnsApart(select, rows)
            : select;
    }

    /// <summary>A query that has no table, with one of a single row.</summary>
    public static SelectNode FromOneRow(SelectNode query)
    {
        IExpr[] one = [Sql.Literal<bool>(Functions.True)];
        return query with { From = [new(new DerivedNode("_one", one, new SelectNode(one)))] };
    }

    /// <summary>Under EXISTS, MariaDB does not merge rows, and passes over the HAVING of groups that have a window.</summary>
    public static Node Exists(FunctionNode test, SelectNode query, SqlWriter sql)
    {
        if (query is { Offset: ParameterNode, Limit: null or ParameterNode } && GroupRewrites.HasLastingDistinct(query)
            && new OwnRows(query, sql).IsCorrelated)
        {
            return ExistsInUnion(Unsorted(sql.Prepare(query, needsValues: false)));
        }

        if (query.HasCalls(Calls.Window) && query.HasGroups() && query is not { IsDistinct: true, Offset: not null })
        {
            // A window changes no number of rows, but what is dropped with it must be checked first.
            query = sql.Prepare(query, needsValues: false);
            query = query.HasGroups() ? query with { Fields = [Sql.Count()], IsDistinct = false, OrderBy = [] } : query;
        }

        return test.Function.Of(new SubqueryNode(test.SkipsMergedRows() is null ? query : GroupRewrites.Kept(query)));
    }

    /// <summary>The query without its order, unless an aggregate there is what makes one group of its rows.</summary>
    public static SelectNode Unsorted(SelectNode query) =>
        (query with { OrderBy = [] }) is var unsorted && unsorted.HasGroups() == query.HasGroups() ? unsorted : query;

    /// <summary>A union with no rows merges those of the query, and may refer to the queries around it.</summary>
    private static FunctionNode ExistsInUnion(SelectNode query)
    {
        var nothing = $"SELECT {string.Join(", ", query.Fields.Select(_ => "NULL"))} FROM DUAL WHERE FALSE";
        var rows = new SubqueryNode(query with { IsDistinct = false, Limit = null, Offset = null });
        return Template($"EXISTS ({{0}} UNION ({nothing}) LIMIT {{1}} OFFSET {{2}})", rows, query.Limit ?? Template("1"), query.Offset!);
    }

    /// <summary>An outer join passes over a part of its condition that depends on the outer query alone.</summary>
    private static JoinNode TestedForEachRow(JoinNode join, OwnRows rows)
    {
        var column = join.Source switch
        {
            TableNode { Table.AllColumns: [var first, ..] } table => new ColumnNode(table, first.Name, canBeNull: true),
            DerivedNode derived => new ColumnNode(derived, DerivedNode.ColumnName(0), canBeNull: true),
            _ => null,
        };
        if (column is null || join is not { Kind: JoinKind.Left or JoinKind.Right, On: { } on } || !OwnRows.HasPart(on, rows.IsOuterColumn))
        {
            return join;
        }

        var parts = new Rewriter((part, _) => part is BinaryNode { Symbol: "AND" } ? null
            : OwnRows.HasPart(part, rows.IsOwnColumn) && part is BinaryNode { IsComparison: true } ? part
            : Template("IF({0} IS NULL, {1}, {1})", column, part));
        return join with { On = parts.Visit(on) };
    }

    /// <summary>
    /// A query that groups or sorts takes an outer column for one of its own, and HAVING looks for it among what the outer query
    /// selects. IN may crash on one that is selected. In a subquery of its own it is just a value.
    /// </summary>
    private static SelectNode WithOuterColumnsApart(SelectNode select, OwnRows rows)
    {
        // A row before IN cannot hold both an aggregate and a subquery.
        bool IsRowOfGroup(Node row) =>
            SelectRewrites.IsRow(row) && (row.SpansRows || GroupRewrites.NeedsAggregateInHaving(select, rows, row));

        var apart = new Rewriter((node, walk) => node switch
        {
            _ when GroupRewrites.IsAggregate(node) => node,
            FunctionNode { Arguments: [var row, var query] } test when test.Is(Functions.InQuery) && IsRowOfGroup(row) =>
                test.Function.Of(row, walk.Visit(query)),
            _ when rows.IsOuterColumn(node, walk) => new SubqueryNode(new([Sql.Literal<object>(node)])),
            _ => rows.IsAmong([.. select.GroupBy, .. select.Rollup], node) ? node : null,
        });
        return select with
        {
            Fields = [.. select.Fields.Select(apart.Visit)],
            Having = apart.VisitClause(select.Having),
            OrderBy = Array.ConvertAll(select.OrderBy, apart.Visit),
        };
    }
}
