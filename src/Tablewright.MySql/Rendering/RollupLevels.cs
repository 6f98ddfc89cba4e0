using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// A rollup as plain groups, for a correlated query, which cannot have its totals in a derived table. Each row is read once for each
/// level of totals, and a key is NULL at the levels that sum over it.
/// </summary>
internal static class RollupLevels
{
    public static SelectNode AsGroups(SelectNode select, OwnRows rows)
    {
        var numbers = Enumerable.Range(0, select.Rollup.Length + 1).Select(number => $"SELECT {number} AS {DerivedNode.ColumnName(0)}");
        var body = new PlainStatement(new SqlParts().Add(numbers, " UNION ALL ").ToNode()) { IsWrite = false };
        var levels = new DerivedNode("_levels", [Sql.Value(0)], body);
        var level = new ColumnNode(levels, DerivedNode.ColumnName(0), canBeNull: false);

        // The level is the number of keys that count.
        Node[] keys = [.. select.Rollup.Select((key, index) => Template($"IF({{0}} > {index}, {{1}}, NULL)", level, new OrNullNode(key)))];
        var atLevel = rows.ReadingFrom(
            value => Array.FindIndex(select.Rollup, key => rows.IsAmong([key], value)) is >= 0 and var index ? keys[index] : value);
        return select with
        {
            Fields = [.. select.Fields.Select(atLevel.Visit)],
            From = [.. select.From, new(levels)],
            GroupBy = [level, .. keys],
            Rollup = [],
            Having = atLevel.VisitClause(select.Having),
            OrderBy = Array.ConvertAll(select.OrderBy, atLevel.Visit),
        };
    }
}
