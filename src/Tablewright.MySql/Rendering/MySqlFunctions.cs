using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>The portable functions, operators and aggregates in SQL that both MySQL and MariaDB take, whatever the sql_mode.</summary>
internal static class MySqlFunctions
{
    /// <summary>A quotient has only four more decimal places than its dividend, unless this widens it first.</summary>
    private const string One = "1.000000000000000000000000";

    /// <summary>A decimal has 28 places after the point below 7.9, and one less for each further digit before it.</summary>
    private const string Fitted = "round({0}, 29 - length(truncate(abs({0}) * 1.2622, 0)))";

    /// <summary>The templates that differ from the standard's. Null marks a function that one of the servers lacks.</summary>
    public static Dictionary<string, string?> Templates { get; } = ListTemplates();

    public static Node Adapt(Node node) => node switch
    {
        // Beside a window of another order, MariaDB loses the text of a window that comes first.
        BinaryNode { Symbol: "||" } text when text.Left.Calls.HasFlag(Calls.Window) =>
            Template("CONCAT('', {0}, {1})", text.Left, text.Right),
        BinaryNode { Symbol: "||" } text => Template("CONCAT({0}, {1})", text.Left, text.Right),
        BinaryNode { Symbol: "/" } quotient => new BinaryNode("DIV", quotient.Left, quotient.Right),
        BinaryNode { Left: FunctionNode left, Right: FunctionNode right } test when left.Is(Functions.Row) && right.Is(Functions.Row) =>
            Adapt(CompareInTurn(test.Symbol, left.Arguments, right.Arguments)),
        BinaryNode { Symbol: "AND" or "OR" } logic when logic.Calls.HasFlag(Calls.Window) => WindowRewrites.AsArithmetic(logic),
        CastNode { From: { } from } cast => MySqlCasts.Adapt(cast, from.ValueType, cast.Type.ValueType),
        FunctionNode { Arguments: [var number] } fit when fit.Is(Functions.FitDecimal) && MayHaveManyDigits(number) =>
            Template(Fitted, Arithmetic.Unfitted(number)),
        FunctionNode { Arguments: [ColumnNode text, ParameterNode start] } search when search.Is(Functions.StartsWith) =>
            new BinaryNode("AND", PrefixSearch.Range(text, start), Template(Templates[Functions.StartsWith.Name]!, text, start)),
        CallNode { Call.Over: { } window } when window.FrameSql.StartsWith(" GROUPS", StringComparison.Ordinal) =>
            throw new InvalidQueryException("MySQL has no GROUPS frames. Use Range over a DenseRank from a derived table."),
        CallNode { Call.Over: { MeasuresDistance: true, Order: [var key] } } when key.HasNullsFirst == key.IsDescending =>
            throw new InvalidQueryException("MySQL has no Range by distance with NULLs out of their usual place. Sort by a Coalesce."),
        CallNode { Call: { Over: { MeasuresDistance: true, Order: [var key] } window } call } when MySqlDialect.IsLiteral(key.Value.Node) =>
            Adapt(new CallNode(call with { Over = window.With(window.Partition, [key.With(AsNumber(key.Value))]) })),
        CallNode { Call: { Filter: not null } or { Name: "string_agg" or "avg" } } call => Adapt(call.Call),
        FunctionNode when WindowRewrites.IsLastNonNull(node) =>
            throw new InvalidQueryException("MySQL has no LastNonNull other than among the selected values. Select it too."),
        _ => node,
    };

    /// <summary>The keys for GROUP_CONCAT, which on MariaDB sorts a NULL as if it were zero or empty.</summary>
    public static IEnumerable<SortKey> WithNullsApart(SortKey[] keys) => keys.SelectMany(key => new SortKey[]
    {
        new(Sql.Literal<bool>(Functions.IsNull.Of(key.Value.Node)), isDescending: key.HasNullsFirst ?? !key.IsDescending),
        new(key.Value, key.IsDescending),
    });

    /// <summary>A comparison of rows would not use an index.</summary>
    private static Node CompareInTurn(string symbol, Node[] left, Node[] right)
    {
        Node condition = new BinaryNode(symbol, left[^1], right[^1]);
        for (var i = left.Length - 2; i >= 0; i--)
        {
            var tie = new BinaryNode("AND", Functions.Equal.Of(left[i], right[i]), condition);
            condition = new BinaryNode("OR", new BinaryNode(symbol[..1], left[i], right[i]), tie);
        }

        return condition;
    }

    /// <summary>The driver writes a null as NULL, which has no type.</summary>
    private static IExpr AsNumber(IExpr value) => value.WithNode(new BinaryNode("+", value.Node, Template("0")));

    private static bool MayHaveManyDigits(Node number) => NodeWalk.Within(number).Any(part =>
        part is CallNode { Call.Name: "avg" } or CastNode { From: not null }
        || (part is FunctionNode call && call.Is(Functions.DivideFractions)));

    private static Node Adapt(CallSyntax call)
    {
        var value = call.Filter is null
            ? call.Arguments[0]
            : new CaseNode([call.Filter], [call.Arguments[0] == Functions.Star ? Template("1") : call.Arguments[0], Template("NULL")]);
        if (call.Name != "string_agg")
        {
            value = call.Name == "avg" ? Template($"({{0}} * {One})", value) : value;
            return new CallNode(call with { Name = call.Name.ToUpperInvariant(), Arguments = [value], Filter = null });
        }

        if (call.Over is not null)
        {
            throw new InvalidQueryException("MySQL has no StringAgg with Over. Use it in a correlated subquery.");
        }

        var text = new SqlParts().Add(call.IsDistinct ? "GROUP_CONCAT(DISTINCT " : "GROUP_CONCAT(").Add(value)
            .Add(call.OrderBy.Length > 0 ? " ORDER BY " : "").Add(WithNullsApart(call.OrderBy), ", ")
            .Add(" SEPARATOR ").Add(call.Arguments[1]).Add(")").ToNode();

        // The server cuts the text at its limit with only a warning.
        return Unless(Template("(length({0}) > /*!@@max_allowed_packet*/ - 4)", text), "StringAgg is longer than max_allowed_packet", text);
    }

    private static Dictionary<string, string?> ListTemplates()
    {
        // Bytes compare exactly, whatever the collation.
        var (text, part) = ("CAST(CONVERT({0} USING utf8mb4) AS BINARY)", "CAST(CONVERT({1} USING utf8mb4) AS BINARY)");
        Dictionary<string, string?> templates = new()
        {
            [Functions.Not.Name] = "(NOT ({0}))",
            [Functions.IsDistinct.Name] = "(NOT ({0} <=> {1}))",
            [Functions.InList.Name] = "({0} IN {1})",
            [Functions.InBytesList.Name] = "({0} IN {1})",
            [Functions.Greatest.Name] = "greatest(coalesce({0}, {1}), coalesce({1}, {0}))",
            [Functions.Least.Name] = "least(coalesce({0}, {1}), coalesce({1}, {0}))",
            [Functions.Grouping.Name] = null,
            [Functions.DivideFractions.Name] = $"({{0}} * {One} / {{1}})",
            [Functions.Round.Name] = "round(CAST({0} AS DECIMAL(65, 28)), {1})",
            [Functions.RoundReal.Name] = "IF(abs({0}) < 1e15, round(CAST({0} AS DECIMAL(65, 28)), {1}), {0})",
            [Functions.Truncated.Name] = "truncate({0}, 0)",
            [Functions.FitSingle.Name] = "CAST({0} AS FLOAT)",
            [Functions.TextAsGuid.Name] = "{0}",
            [Functions.GuidAsText.Name] = "{0}",
            [Functions.RowCount.Name] = null,
            [Functions.Like.Name] = "({0} LIKE {1} ESCAPE x'5C')",
            [Functions.Contains.Name] = $"(locate({part}, {text}) > 0)",
            [Functions.StartsWith.Name] = $"(locate({part}, {text}) = 1)",
            [Functions.EndsWith.Name] = $"(right({text}, length({part})) = {part})",
            [Functions.Length.Name] = "char_length({0})",
            [Functions.Position.Name] = "locate(CONVERT({1} USING utf8mb4) COLLATE utf8mb4_bin, CONVERT({0} USING utf8mb4))",
            [Functions.Now.Name] = "utc_timestamp(6)",
            [Functions.DaysBetween.Name] = "datediff({1}, {0})",
            [Functions.SecondsBetween.Name] = "(timestampdiff(MICROSECOND, {0}, {1}) / 1e6)",
            [Functions.Extract(DatePart.Quarter).Name] = "quarter({0})",
            [Functions.Extract(DatePart.Week).Name] = "weekofyear({0})",
            [Functions.Extract(DatePart.DayOfWeek).Name] = "(weekday({0}) + 1)",
            [Functions.Extract(DatePart.DayOfYear).Name] = "dayofyear({0})",
            [Functions.Truncate(DatePart.Quarter).Name] = "CAST(makedate(year({0}), 1) + INTERVAL (quarter({0}) - 1) QUARTER AS DATETIME)",
            [Functions.Truncate(DatePart.Week).Name] = "CAST(date({0}) - INTERVAL weekday({0}) DAY AS DATETIME)",
            [Functions.AtUtc.Name] = "{0}",
            [Functions.NextValue.Name] = "nextval({1})",
            [Functions.CurrentValue.Name] = "lastval({1})",
        };
        const string Fields = "%Y-%m-%d %H:%i:%s";
        const string Start = "00-01-01 00:00:00";
        foreach (var unit in Functions.WrittenParts)
        {
            var end = (3 * (int)unit) + 2;
            templates[Functions.Extract(unit).Name] = $"extract({unit} FROM {{0}})";
            templates[Functions.Truncate(unit).Name] = $"CAST(date_format({{0}}, '{Fields[..end]}{Start[end..]}') AS DATETIME)";
            templates[Functions.Add(unit).Name] = $"({{0}} + INTERVAL {{1}} {unit})";
        }

        return templates;
    }
}
