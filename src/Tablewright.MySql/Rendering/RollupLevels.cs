using Tablewright.Rendering;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// A rollup as plain groups, where its totals cannot be in a derived table or a key has several columns. Each row is read once for
/// each level of totals, and a key is NULL at the levels that sum over it.
/// </summary>
internal static class RollupLevels
{
    public static SelectNode AsGroups(SelectNode select, OwnRows rows, SqlWriter sql)
    {
        var numbers = Enumerable.Range(0, select.Rollup.Length + 1).Select(number => $"SELECT {number} AS {DerivedNode.ColumnName(0)}");
        var body = new PlainStatement(new SqlParts().Add(numbers, " UNION ALL ").ToNode()) { IsWrite = false };
        var levels = new DerivedNode("_levels", [Sql.Value(0)], body);
        var level = new ColumnNode(levels, DerivedNode.ColumnName(0), canBeNull: false);

        // The level is the number of keys that count.
        Node AtLevel(Node key, int index) => Template($"IF({{0}} > {index}, {{1}}, NULL)", level, new OrNullNode(key));

        var keys = select.Rollup
            .SelectMany((key, index) => sql.TypedFormsOf(key).Prepend(key).Select(form => (Given: form, Leveled: AtLevel(form, index))))
            .ToList();
        var atLevel = rows.ReadingFrom(value => keys.Find(key => rows.IsAmong([key.Given], value)).Leveled ?? value);
        return select with
        {
            Fields = [.. select.Fields.Select(atLevel.Visit)],
            From = [.. select.From, new(levels)],
            GroupBy = [level, .. keys.Select(key => key.Leveled)],
            Rollup = [],
            Having = atLevel.VisitClause(select.Having),
            OrderBy = Array.ConvertAll(select.OrderBy, atLevel.Visit),
        };
    }
}
