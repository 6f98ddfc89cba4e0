using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>MySQL knows a computed key of a group only where that stands alone among the selected values.</summary>
internal static class GroupRewrites
{
    /// <summary>The one value that all the rows of a group have.</summary>
    private static readonly Function ValueOfGroup = new("SQL", "min({0})");

    public static SelectNode Adapt(SelectNode select, OwnRows rows) => select switch
    {
        // The writer refuses a rollup of only some keys.
        { Rollup.Length: > 0, GroupBy.Length: > 0 } => select,
        { Rollup.Length: > 0 } when IsPlainRollup(select, rows) || rows.IsCorrelated => select,
        { Rollup.Length: > 0 } => AroundGroups(select, rows),
        _ when select.HasCalls(Calls.Window) && !KeepsWindows(select, rows) => AroundGroups(select, rows),
        { GroupBy.Length: > 0 } when WindowRewrites.ComputesWithWindowOfTexts(select) && rows.IsCorrelated =>
            throw new InvalidQueryException(
                "MySQL has no expression of a window over StringAgg in a correlated query. Select the window alone, and compute outside."),
        _ when (GoesWrongBesideGroups(select, rows) || GoesWrongInHaving(select, rows)) && !rows.IsCorrelated => AroundGroups(select, rows),

        // Unless it has an aggregate, MariaDB finds its temporary table corrupted when it runs such a query of long texts again.
        { GroupBy.Length: > 0, IsDistinct: true } => WithKeysInSight(select with { Having = WithAggregate(select.Having) }, rows),
        { GroupBy.Length: > 0 } => WithKeysInSight(select, rows),
        _ => select,
    };

    /// <summary>Whether it is a rollup that MySQL can have neither as it is nor in a derived table.</summary>
    public static bool NeedsLevels(SelectNode select, OwnRows rows, SqlWriter sql) => select is { Rollup: [_, ..], GroupBy: [] }
        && (Array.Exists(select.Rollup, key => sql.TypedFormsOf(key).Length > 0)
            || (!IsPlainRollup(select, rows) && rows.IsCorrelated && !CanKeepRollup(select, rows)));

    /// <summary>Whether its DISTINCT cannot be said as a GROUP BY of what it selects.</summary>
    public static bool HasLastingDistinct(SelectNode select) =>
        select.IsDistinct && (IsGrouped(select) || select.Fields.Any(field => field.Node.HoldsQuery));

    /// <summary>A form whose rows stay merged under EXISTS. A derived table could not refer to the queries around it.</summary>
    public static SelectNode Kept(SelectNode select)
    {
        if (HasLastingDistinct(select))
        {
            return select.Around();
        }

        return select with
        {
            IsDistinct = false,
            GroupBy = IsGrouped(select) ? select.GroupBy : [.. select.Fields.Select(field => OrNullNode.Unwrap(field.Node))],
            Having = WithAggregate(select.Having),
            OrderBy = [],
        };
    }

    /// <summary>Whether HAVING can see a part of the value only through an aggregate.</summary>
    public static bool NeedsAggregateInHaving(SelectNode select, OwnRows rows, Node value) =>
        select.GroupBy.Length > 0 && OwnRows.HasPart(value, (node, walk) => IsHidden(select, rows, node, walk));

    private static Node WithAggregate(Node? having) =>
        SqlParts.AllOf([having, new BinaryNode(">=", Sql.Count().Node, SqlParts.Template("0"))]);

    private static bool IsGrouped(SelectNode select) =>
        select is not { GroupBy: [], Rollup: [] } || select.Fields.Any(field => field.Node.SpansRows);

    private static SelectNode WithKeysInSight(SelectNode select, OwnRows rows)
    {
        var fields = select with { Fields = [.. select.Fields.Select(field => OfGroup(field, select))] };
        return select.Having is { } having
            ? fields with { Having = new Rewriter((node, walk) => InHaving(select, rows, node, walk)).Visit(having) }
            : fields;
    }

    /// <summary>Whether it is worked out from the rows of a group. Plain SQL may be.</summary>
    public static bool IsAggregate(Node node) => node is CallNode { Call.Over: null }
        || (node is FunctionNode call && call.Is(ValueOfGroup))
        || (node is FragmentNode { IsOpaque: true } && !node.Calls.HasFlag(Calls.Window));

    private static IEnumerable<object> OutputParts(SelectNode select) =>
        select.Fields.Concat<object>(select.OrderBy).SelectMany(value => NodeWalk.Within(value, entersQueries: false));

    /// <summary>MariaDB's IN may look up another group's value, and its DISTINCT may not see what is computed from aggregates.</summary>
    private static bool GoesWrongBesideGroups(SelectNode select, OwnRows rows)
    {
        // What is in a key or an aggregate is worked out for each row.
        var ofGroups = rows.ReadingFrom(_ => Functions.Null);
        bool LooksUp(IExpr value) => value.Node.HoldsQuery && NodeWalk.Within(ofGroups.Visit(value.Node), entersQueries: false)
            .Any(part => part is FunctionNode test && test.Is(Functions.InQuery));

        return select is { IsDistinct: true, GroupBy: [_, ..] }
            || select.Fields.Concat(select.OrderBy.Select(key => key.Value)).Any(LooksUp);
    }

    /// <summary>
    /// To be seen in HAVING, a key may need an aggregate. MariaDB may crash on one in a subquery, and plain SQL may have one around the
    /// key already. Some rows before IN are refused there too.
    /// </summary>
    private static bool GoesWrongInHaving(SelectNode select, OwnRows rows)
    {
        bool IsComputedKey(Node node, Rewriter walk) => node is not (ColumnNode or FragmentNode) && IsHidden(select, rows, node, walk);
        bool GoesWrong(Node part) => part switch
        {
            SubqueryNode => NeedsAggregateInHaving(select, rows, part),
            FragmentNode { IsOpaque: true } => OwnRows.HasPart(part, IsComputedKey),
            FunctionNode { Arguments: [var row, _] } test => test.Is(Functions.InQuery) && InQueries.IsRowWithQuery(row),
            _ => false,
        };

        // The text of plain SQL in a subquery may name this query's tables.
        var parts = NodeWalk.Within(select.Having, entersQueries: false).OfType<Node>().ToList();
        return parts.Exists(GoesWrong) && !parts.Exists(part => part is SubqueryNode && NamesTablesInText(part));
    }

    private static bool IsHidden(SelectNode select, OwnRows rows, Node node, Rewriter walk) =>
        InHaving(select, rows, node, walk) is { } seen && seen != node;

    private static bool NamesTablesInText(Node value) => NodeWalk.Within(value).OfType<FragmentNode>()
        .Any(text => text.IsOpaque && Array.Exists(text.Texts, part => part.Any(char.IsLetter)));

    private static bool IsKey(Node[] keys, Node node) => Array.Exists(keys, node.Matches);

    /// <summary>
    /// MariaDB's windows over groups may lose HAVING and some aggregates, so they go in an outer query. Plain SQL may name the tables in
    /// its text, and a derived table cannot refer to the queries around it, so those keep theirs.
    /// </summary>
    private static bool KeepsWindows(SelectNode select, OwnRows rows) => rows.IsCorrelated
        || OutputParts(select).Any(part => part is FragmentNode { IsOpaque: true } text && text.Calls.HasFlag(Calls.Window));

    private static bool IsWrapped(IExpr field) => field.SqlType.Find(MySqlDialect.Instance) is { WrapsSelected: true };

    /// <summary>ONLY_FULL_GROUP_BY does not see a key that is an expression inside the conversion that sends it.</summary>
    private static IExpr OfGroup(IExpr field, SelectNode select) =>
        OrNullNode.Unwrap(field.Node) is not ColumnNode && IsWrapped(field) && IsKey(select.GroupBy, field.Node)
            ? field.WithNode(ValueOfGroup.Of(field.Node))
            : field;

    /// <summary>Outside an aggregate, HAVING sees no columns but keys, and of those none whose name another has.</summary>
    private static Node? InHaving(SelectNode select, OwnRows rows, Node node, Rewriter walk)
    {
        if (!rows.IsOfOwnRows(node, walk))
        {
            return null;
        }

        var isKey = rows.IsAmong(select.GroupBy, node);
        var isHidden = node is ColumnNode column
            ? rows.IsOwnColumn(node, walk) && (!isKey || HasNamesake(select.GroupBy, column) || (walk.IsInSubquery && MayBeMerged(column)))
            : isKey;
        return isHidden ? ValueOfGroup.Of(node) : IsAggregate(node) ? node : null;
    }

    /// <summary>Where the server merges a derived table or a view, a subquery in HAVING sees its key as the next group has it.</summary>
    private static bool MayBeMerged(ColumnNode column) => column.Source is not TableNode { Table.Keys.PrimaryKey.Count: > 0 };

    private static bool HasNamesake(Node[] keys, ColumnNode column) => keys.Select(OrNullNode.Unwrap).OfType<ColumnNode>()
        .Any(key => key.Source != column.Source && SourceScope.SameName(key.Name, column.Name));

    private static bool IsPlainRollup(SelectNode select, OwnRows rows) => select is { Having: null, IsDistinct: false, OrderBy: [] }
        && !select.Fields.Any(IsWrapped) && SelectsKeysOnce(select, rows)
        && select.Fields.Select(field => OrNullNode.Unwrap(field.Node))
            .All(value => value is ColumnNode or ParameterNode || IsAggregate(value) || IsKey(select.Rollup, value));

    /// <summary>In the totals a column is NULL wherever it is used, but a computed key only where it is selected alone.</summary>
    private static bool CanKeepRollup(SelectNode select, OwnRows rows)
    {
        var search = rows.ReadingFrom(value => value is not ColumnNode && IsKey(select.Rollup, value) ? Functions.Null : value);
        var uses = select.Fields.Select(field => field.Node).Where(value => !IsKey(select.Rollup, value)).Append(select.Having);
        return select.OrderBy is [] && SelectsKeysOnce(select, rows) && uses.All(value => search.VisitClause(value) == value);
    }

    private static bool SelectsKeysOnce(SelectNode select, OwnRows rows) =>
        Array.TrueForAll(select.Rollup, key => select.Fields.Count(field => rows.IsAmong([key], field.Node)) <= 1);

    /// <summary>
    /// Works out all that is made of keys and aggregates in an outer query. In the totals only the selected key itself is NULL.
    /// </summary>
    private static SelectNode AroundGroups(SelectNode select, OwnRows rows)
    {
        // The limit keeps the server from moving the outer filter in, where it would remove rows from the totals.
        var filtersTotals = select is { Rollup: [_, ..], Having: not null };
        var filtersOutside = filtersTotals || GoesWrongInHaving(select, rows);
        var inner = new Wrapper(select with
        {
            Fields = [Sql.Count()],
            Having = filtersOutside ? null : select.Having,
            IsDistinct = false,
            OrderBy = [],
            Limit = filtersTotals ? SqlParts.Template("18446744073709551615") : null,
            Offset = null,
        });
        var outside = rows.ReadingFrom(value => inner.Column(Sql.Literal<object>(value)));
        return new([.. select.Fields.Select(outside.Visit)])
        {
            IsDistinct = select.IsDistinct,
            From = [new(inner.Rows)],
            Where = filtersOutside ? outside.VisitClause(select.Having) : null,
            OrderBy = Array.ConvertAll(select.OrderBy, outside.Visit),
            Limit = select.Limit,
            Offset = select.Offset,
        };
    }
}
