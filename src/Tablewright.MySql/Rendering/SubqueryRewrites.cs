using Tablewright.MySql.Values;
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
            IExpr[] one = [Sql.Literal<bool>(Functions.True)];
            return Adapt(select with { From = [new(new DerivedNode("_one", one, new SelectNode(one)))] }, rows);
        }

        if (Array.Exists(select.From, static join => join.Kind is JoinKind.Left or JoinKind.Right))
        {
            select = select with { From = Array.ConvertAll(select.From, join => TestedForEachRow(join, rows)) };
        }

        var sortsByOuterRow = Array.Exists(select.OrderBy, key => OwnRows.HasPart(key.Value.Node, rows.IsOuterColumn));
        return select.HasGroups() || sortsByOuterRow ? WithOuterColumnsApart(select, rows) : select;
    }

    /// <summary>Under IN, a time that is NULL in a group counts as one that differs.</summary>
    public static FunctionNode? InTimesOfGroups(FunctionNode test)
    {
        static bool IsTime(IExpr field) => field.SqlType.ValueType == typeof(TimeOnly) || field.SqlType.ValueType == typeof(TimeSpan);
        if (test.Arguments is not [var tested, SubqueryNode { Query: var query }] || !query.HasGroups() || !query.Fields.Any(IsTime))
        {
            return null;
        }

        Node[] items = tested is FunctionNode row && row.Is(Functions.Row) ? [.. row.Arguments] : [tested];
        foreach (var (index, field) in query.Fields.Index().Where(pair => IsTime(pair.Item)))
        {
            items[index] = Template("time_to_sec({0})", items[index]);
            query = query.WithField(index, Sql.Literal<object>(Template("time_to_sec({0})", field.Node)));
        }

        return test.Function.Of(items is [var only] ? only : Functions.Row.Of(items), new SubqueryNode(query));
    }

    /// <summary>Whether it has a subquery once the server has merged the derived tables that it reads.</summary>
    public static bool MayHoldQuery(Node value) => value.HoldsQuery || NodeWalk.Within(value).Any(part => part switch
    {
        TypedColumnNode typed => typed.Model.SqlType.Innermost is StoredType<string> or StoredType<Guid>,
        ColumnNode { Source: DerivedNode rows } column => MayHoldQuery(rows.Fields[DerivedNode.IndexOf(column)].Node),
        _ => false,
    });

    /// <summary>MariaDB takes no subquery in a row before IN.</summary>
    public static Node InAsExists(Node[] row, SelectNode query)
    {
        var rows = query.Around();
        var isEqual = AllOf(row.Zip(rows.Fields, (item, field) => Functions.Equal.Of(item, field.Node)));
        Node Exists(Node test) => Functions.Exists.Of(new SubqueryNode(rows with { Where = test }));
        return new CaseNode([Exists(isEqual), Exists(Functions.IsNull.Of(isEqual))], [Functions.True, Functions.Null, Functions.False]);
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
    /// selects. In a subquery of its own it is just a value.
    /// </summary>
    private static SelectNode WithOuterColumnsApart(SelectNode select, OwnRows rows)
    {
        var apart = new Rewriter((node, walk) => GroupRewrites.IsAggregate(node) || (node.SpansRows && SelectRewrites.IsRow(node)) ? node
            : rows.IsOuterColumn(node, walk) ? new SubqueryNode(new([Sql.Literal<object>(node)]))
            : rows.IsAmong([.. select.GroupBy, .. select.Rollup], node) ? node
            : null);
        return select with
        {
            Fields = [.. select.Fields.Select(apart.Visit)],
            Having = apart.VisitClause(select.Having),
            OrderBy = Array.ConvertAll(select.OrderBy, apart.Visit),
        };
    }
}
