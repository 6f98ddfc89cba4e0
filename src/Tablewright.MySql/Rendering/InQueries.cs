using Tablewright.MySql.Values;
using Tablewright.Rendering;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>The forms of IN of a query that MariaDB refuses or gets wrong, in forms that it gets right.</summary>
internal static class InQueries
{
    public static Node Adapt(Node tested, SelectNode query, SqlWriter sql, bool isRequired)
    {
        // MariaDB would run a correlated query before the window has its value. In a derived table, plain SQL cannot make it one unseen.
        if (tested.Calls.HasFlag(Calls.Window))
        {
            query = new OwnRows(query, sql).IsCorrelated
                ? throw new InvalidQueryException(
                    "MySQL has no window before In of a correlated query here. Select the window in a derived table.")
                : query.Around();
        }

        // Its sort keys may be dropped below, so they are checked now.
        query = query.OrderBy is [] ? query : sql.Prepare(query, needsValues: false);

        // IN takes no subquery with a LIMIT of its own, and MariaDB compares before it has worked out a window.
        if (query is not { Limit: null, Offset: null } || (query.HasCalls(Calls.Window) && !new OwnRows(query, sql).IsCorrelated))
        {
            return Adapt(tested, query.Around(), sql, isRequired);
        }

        if (query.Fields.Any(field => field.Node.Calls.HasFlag(Calls.Window)))
        {
            return CanMove(tested) ? ByBestRow(tested, Unhiding(query, tested, sql)) : throw new InvalidQueryException(
                "MySQL has no In of an aggregate or plain SQL in a correlated query of a window. Select that value in a derived table.");
        }

        // Without a table, the comparison would go into a HAVING, from which a subquery cannot see the outer row.
        query = query.From is [] && query.HasCalls(Calls.Subquery) ? SubqueryRewrites.FromOneRow(query) : query;

        // Beside a window that it sorts by, it would lose its HAVING.
        query = query.HasCalls(Calls.Window) ? SubqueryRewrites.Unsorted(query) : query;

        // Where NULL is as false, the values stay as they are, so that an index can find them.
        (tested, query) = query.HasGroups() && !isRequired ? WithTimesAsNumbers(tested, query) : (tested, query);

        // MariaDB takes a subquery in a row only where it can make a join of the IN.
        if (IsRowWithQuery(tested) && !tested.SpansRows)
        {
            if (!new OwnRows(query, sql).IsCorrelated)
            {
                return ByExists(tested, query.Around());
            }

            if (CanMove(tested))
            {
                query = Unhiding(query, tested, sql);
                return query.HasGroups() ? ByBestRow(tested, query) : ByExists(tested, query);
            }
        }
        else if (SelectRewrites.IsRow(tested) && NodeWalk.Within(tested).Any(IsQuery))
        {
            throw new InvalidQueryException(
                "MySQL has no In of a Row that holds an aggregate and a subquery in a correlated query. Use Exists.");
        }

        // A bare aggregate would be looked up as it was in another group.
        var mayBeAggregate = !SelectRewrites.IsRow(tested) && HoldsAggregate(tested);
        return Functions.InQuery.Of(mayBeAggregate ? Functions.Coalesce.Of(tested) : tested, new SubqueryNode(query));
    }

    public static bool IsRowWithQuery(Node tested) => SelectRewrites.IsRow(tested) && MayHoldQuery(tested);

    private static Node[] ItemsOf(Node tested) => tested is FunctionNode row && row.Is(Functions.Row) ? [.. row.Arguments] : [tested];

    private static Node Matches(Node tested, SelectNode query) =>
        AllOf(ItemsOf(tested).Zip(query.Fields, (item, field) => Functions.Equal.Of(item, field.Node)));

    private static bool HoldsAggregate(Node value) =>
        NodeWalk.Within(value, entersQueries: false).OfType<Node>().Any(GroupRewrites.IsAggregate);

    /// <summary>Whether it means the same inside the query. An aggregate would be of its rows, and plain SQL of its tables.</summary>
    private static bool CanMove(Node tested) => !HoldsAggregate(tested);

    /// <summary>Whether it has a subquery once the server has merged the derived tables that it reads.</summary>
    private static bool MayHoldQuery(Node value) => NodeWalk.Within(value).Any(part => part switch
    {
        TypedColumnNode typed => typed.Model.SqlType.Innermost is StoredType<string> or StoredType<Guid>,
        ColumnNode { Source: DerivedNode rows } column => MayHoldQuery(rows.Fields[DerivedNode.IndexOf(column)].Node),
        _ => IsQuery(part),
    });

    /// <summary>An empty list is sent as a query of no rows.</summary>
    private static bool IsQuery(object part) =>
        part is SubqueryNode or SourceNode || (part is ParameterNode { IsList: true } list && !list.Items().Any());

    private static CaseNode ByExists(Node tested, SelectNode query)
    {
        Node Exists(Node test) =>
            Functions.Exists.Of(new SubqueryNode(query with { Where = AllOf([query.Where, test]), IsDistinct = false, OrderBy = [] }));

        var matches = Matches(tested, query);
        return new([Exists(matches), Exists(Functions.IsNull.Of(matches))], [Functions.True, Functions.Null, Functions.False]);
    }

    /// <summary>Each row says whether it matches, and the best answer counts: true, else unknown, else false.</summary>
    private static FunctionNode ByBestRow(Node tested, SelectNode query)
    {
        var score = Template("CASE {0} WHEN TRUE THEN 2 WHEN FALSE THEN 0 ELSE 1 END", Matches(tested, query));
        var best = query with
        {
            Fields = [Sql.Literal<int>(score)],
            IsDistinct = false,
            OrderBy = [Sql.Literal<int>(Template("1")).Desc()],
            Limit = Sql.Value(1).Node,
        };
        return Template("CASE {0} WHEN 2 THEN TRUE WHEN 1 THEN NULL ELSE FALSE END", new SubqueryNode(best));
    }

    /// <summary>The query with a derived table in place of each source that would hide one which the tested value reads.</summary>
    private static SelectNode Unhiding(SelectNode query, Node tested, SqlWriter sql)
    {
        var read = NodeWalk.Within(tested).OfType<ColumnNode>().Select(column => column.Source).ToList();
        var copies = query.From.Select(join => join.Source).Where(source => read.Exists(source.Is)).Distinct().ToDictionary(
            source => source, source => new Wrapper(new([Sql.Literal<bool>(Functions.True)]) { From = [new(source)] }));
        var rows = new OwnRows(query, sql);
        var reading = new Rewriter((node, walk) =>
            rows.IsOwnColumn(node, walk) && copies.TryGetValue(rows.SourceOf((ColumnNode)node), out var copy)
                ? copy.Column(Sql.Literal<object>(node))
                : null);

        JoinNode Joined(JoinNode join) =>
            join with { Source = copies.GetValueOrDefault(join.Source)?.Rows ?? join.Source, On = reading.VisitClause(join.On) };

        var clauses = (SubqueryNode)reading.Visit(new SubqueryNode(query with { From = [] }));
        return clauses.Query with { From = Array.ConvertAll(query.From, Joined) };
    }

    /// <summary>Under IN, a date or time that is NULL in a group may count as one that differs.</summary>
    private static (Node Tested, SelectNode Query) WithTimesAsNumbers(Node tested, SelectNode query)
    {
        var items = ItemsOf(tested);
        foreach (var (index, field) in query.Fields.Index())
        {
            var asNumber = field.SqlType.Find(MySqlDialect.Instance)?.Innermost switch
            {
                StoredType<TimeSpan> => "time_to_sec({0})",
                StoredType<DateOnly> or StoredType<DateTime> => "(CAST({0} AS DATETIME(6)) + 0)",
                _ => null,
            };
            if (asNumber is not null)
            {
                items[index] = Template(asNumber, items[index]);
                query = query.WithField(index, Sql.Literal<object>(Template(asNumber, field.Node)));
            }
        }

        return (items is [var only] ? only : Functions.Row.Of(items), query);
    }
}
