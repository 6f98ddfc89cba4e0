using Tablewright.MySql.Values;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>Says in two queries what MySQL or MariaDB cannot say in one.</summary>
internal static class SelectRewrites
{
    public static SelectNode Adapt(SelectNode select, SqlWriter sql)
    {
        if (KeyNames.AreAmbiguous(select, sql))
        {
            return select.Around(hasOtherNames: true);
        }

        if (!select.HasCalls(Calls.Window))
        {
            return AdaptClauses(select, sql);
        }

        var rows = new OwnRows(select, sql);
        select = WindowRewrites.NeedsOuterQuery(select, rows)
            ? AdaptOuterQuery(WindowRewrites.Outside(select, rows), sql)
            : AdaptClauses(select, sql);
        return WindowSorts.Adapt(select, rows.IsCorrelated);
    }

    /// <summary>A recursive table takes its column types from its first query alone, and would cut or round what comes later.</summary>
    public static SetNode Widen(SetNode set)
    {
        static string? Widest(IExpr field) => field.SqlType.Find(MySqlDialect.Instance)?.Innermost switch
        {
            StoredType<string> => "repeat(' ', 1000000)",
            StoredType<byte[]> when field.SqlType.ValueType == typeof(byte[]) => "repeat(x'00', 1000000)",
            StoredType<decimal> => "CAST(0 AS DECIMAL(65, 28))",
            StoredType<long> or StoredType<int> or StoredType<short> or StoredType<sbyte> => "9223372036854775807",
            StoredType<ulong> or StoredType<uint> or StoredType<ushort> or StoredType<byte> => "18446744073709551615",
            StoredType<DateTime> => "CAST('2000-01-01' AS DATETIME(6))",
            _ => null,
        };

        // A first value that cannot be NULL would make the column refuse a later one.
        var first = set.Left;
        foreach (var (index, field) in set.Left.Fields.Index())
        {
            var value = field.Node;
            if (field.SqlType.ValueType == typeof(string) && TextColumnIn(value) is null
                && TextColumnIn(set.Right.Fields[index].Node) is { } met)
            {
                value = MySqlDialect.Instance.ComparedLike(value, met);
            }

            var widened = SqlParts.Template($"CASE WHEN TRUE THEN {{0}} WHEN FALSE THEN {Widest(field) ?? "NULL"} END", value);
            first = first.WithField(index, field.WithNode(widened));
        }

        return set with { Left = first };
    }

    public static bool IsRow(Node node) => node is FunctionNode call && call.Is(Functions.Row);

    private static SelectNode AdaptClauses(SelectNode select, SqlWriter sql)
    {
        if (SkipsDistinctRows(select))
        {
            select = DistinctAsGroups(select, new(select, sql));
        }

        select = sql.IsInSubquery ? SubqueryRewrites.Adapt(select, new(select, sql)) : select;
        if (select.Rollup.Length > 0 && new OwnRows(select, sql) is var rows && GroupRewrites.NeedsLevels(select, rows, sql))
        {
            select = RollupLevels.AsGroups(select, rows, sql);
        }

        return select.HasGroups() ? AdaptOuterQuery(GroupRewrites.Adapt(select, new(select, sql)), sql) : select;
    }

    /// <summary>A query that has handed its groups or windows to a derived table keeps its DISTINCT and OFFSET.</summary>
    private static SelectNode AdaptOuterQuery(SelectNode select, SqlWriter sql) =>
        SkipsDistinctRows(select) ? AdaptClauses(select, sql) : select;

    private static bool SkipsDistinctRows(SelectNode select) =>
        select is { IsDistinct: true, Offset: not null } && !select.HasGroups() && !select.HasCalls(Calls.Window);

    private static IColumn? TextColumnIn(Node value) => NodeWalk.Within(value, entersQueries: false).OfType<ColumnNode>()
        .Where(column => column.Source is TableNode).Select(column => column.DeclaredColumn())
        .FirstOrDefault(column => column is { Type.HasCollation: true });

    /// <summary>
    /// Where all rows are bound to be the same, MariaDB takes the first as the distinct one even after it has skipped some. It knows
    /// that of a table whose key the filter names too.
    /// </summary>
    private static SelectNode DistinctAsGroups(SelectNode select, OwnRows rows)
    {
        List<Node> keys = [];
        foreach (var value in select.OrderBy.Select(key => key.Value).Concat(select.Fields).Select(value => OrNullNode.Unwrap(value.Node)))
        {
            if (Grouping.IsUnknowable(value))
            {
                return select;
            }

            if (OwnRows.HasPart(value, rows.IsOwnColumn) && !rows.IsAmong([.. keys], value))
            {
                keys.Add(value);
            }
        }

        return keys.Count > 0
            ? select with { IsDistinct = false, GroupBy = [.. keys] }
            : select with { IsDistinct = false, Having = new BinaryNode(">", Sql.Count().Node, SqlParts.Template("0")), OrderBy = [] };
    }
}
