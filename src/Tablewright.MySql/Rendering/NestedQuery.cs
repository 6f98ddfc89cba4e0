using Tablewright.MySql.Values;
using Tablewright.Reading;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// Turns a nested query into an aggregate that gives a <see cref="NestedText"/>. On MariaDB a derived table cannot see the query
/// around it, so the aggregate stands in the nested query itself wherever it can, and LIMIT becomes a cut in the text.
/// </summary>
internal static class NestedQuery
{
    public static Node Aggregate(SelectNode select)
    {
        if (select is not { GroupBy: [], Rollup: [], Having: null } || select.Fields.Select(field => field.Node)
            .Concat(select.OrderBy.Select(key => key.Value.Node)).Any(value => value.SpansRows))
        {
            select = select.AroundSorted();
        }

        // An aggregate of outer columns alone would belong to the outer query, so each row takes in a column of this table.
        IExpr[] bracket = [Sql.Literal<string>(Template("'('"))];
        var anchor = new DerivedNode("_row", bracket, new SelectNode(bracket));

        // The encoded rows are distinct byte by byte. Where a collation takes more for equal, the reader merges and cuts them.
        var isMergedLater = select.IsDistinct && select.Fields.Any(IsText);
        var values = select.Fields.Select(Encode).Concat(isMergedLater ? [WeightOf(select.Fields)] : []);
        var row = new SqlParts().Add("CONCAT(").Add(anchor.Column(0).Node).Add(", ").Add(values, ", ',', ").Add(", ')')").ToNode();
        var start = Template("'['");
        if (isMergedLater)
        {
            var (skipped, kept) = (select.Offset ?? Template("0"), select.Limit ?? Template($"{int.MaxValue}"));
            start = Template("CONCAT('[', {0}, '+', {1}, '/')", skipped, kept);
            select = select with { Limit = null, Offset = null };
        }

        var isCut = select is not { Limit: null, Offset: null };
        Node rows = new SqlParts().Add(select.IsDistinct ? "GROUP_CONCAT(DISTINCT " : "GROUP_CONCAT(").Add(row)
            .Add(select.OrderBy.Length > 0 ? " ORDER BY " : "").Add(MySqlFunctions.WithNullsApart(select.OrderBy), ", ")
            .Add(isCut ? " SEPARATOR ';')" : " SEPARATOR '')").ToNode();
        Node count = select.IsDistinct ? Template("COUNT(DISTINCT {0})", row) : Template("COUNT(*)");
        if (select.Offset is { } offset)
        {
            count = Template("GREATEST({0} - {1}, 0)", count, offset);
            rows = Template("SUBSTRING_INDEX({0}, ';', -{1})", rows, count);
        }

        if (select.Limit is { } limit)
        {
            count = Template("LEAST({0}, {1})", count, limit);
            rows = Template("SUBSTRING_INDEX({0}, ';', {1})", rows, limit);
        }

        // Inner lists are not escaped, so no separator may stay for the list around this one to cut at.
        rows = isCut ? Template("REPLACE({0}, ';', '')", rows) : rows;
        var text = Template("IFNULL(CONCAT({2}, {0}, ':', IFNULL({1}, ''), ']'), '!')", count, rows, start);
        return new SubqueryNode(
            new([Sql.Literal<string>(text)]) { From = [.. select.From, new(anchor)], Where = select.Where, With = select.With });
    }

    /// <summary>Inside the aggregate, MariaDB refuses the aggregates of a common table that is defined outside it.</summary>
    public static bool CollectsFromCommonTable(SelectNode select) => select.HasCalls(Calls.Subquery)
        && select.Fields.Concat<object>(select.OrderBy).SelectMany(value => NodeWalk.Within(value))
            .Any(part => part is DerivedNode { IsCommon: true });

    private static bool IsText(IExpr field) => field.TypeIn(MySqlDialect.Instance).Innermost is StoredType<string>;

    /// <summary>A digest that two rows share exactly if DISTINCT takes them for equal.</summary>
    private static FragmentNode WeightOf(IReadOnlyList<IExpr> fields) => new SqlParts().Add("CONCAT('x', SHA2(CONCAT_WS(',', ")
        .Add(fields.Select(field => IsText(field) ? NestedText.WeightOfText.Of(field.Node) : Encode(field)), ", ").Add("), 256))").ToNode();

    private static Node Encode(IExpr field) => field.TypeIn(MySqlDialect.Instance) is INestedType
        ? Template("IFNULL({0}, 'n')", field.Node)
        : new NestedFieldNode(field);
}
