using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Sqlite.Values;
using Tablewright.Tree;

namespace Tablewright.Sqlite.Rendering;

/// <summary>SQLite, in the version that Microsoft.Data.Sqlite brings.</summary>
internal sealed class SqliteDialect : Dialect
{
    /// <summary>A value as JSON that keeps its storage class, and every digit of a real. <see cref="NestedRows"/> reads it.</summary>
    private static readonly Function Encode = new(
        "Encode", "json(CASE typeof({0}) WHEN 'real' THEN quote({0}) WHEN 'blob' THEN json_object('hex', hex({0})) "
        + "WHEN 'text' THEN json_quote({0} || '') ELSE json_quote({0}) END)");

    private static readonly Function AsJson = new("JSON", "json({0})");
    private static readonly Dictionary<string, string?> Templates = ListTemplates();

    public static SqliteDialect Instance { get; } = new();

    public override string Name => "SQLite";

    public override Features Features =>
        Features.FullJoin | Features.NullsOrdering | Features.CorrelatedDerivedTables | Features.WithBeforeWrites;

    public override int MaxParameters => 32_766;

    public override int MaxNameBytes => int.MaxValue;

    public override bool NullsAreLargest => false;

    public override string NoLimit => " LIMIT -1";

    public override SqlType<T>? FindType<T>() => SqliteTypeLookup.Find<T>();

    public override string? TemplateOf(Function function) =>
        function.OnlyOn is null && Templates.TryGetValue(function.Name, out var template) ? template : base.TemplateOf(function);

    public override CallSyntax Adapt(CallSyntax call) => call switch
    {
        { Name: "array_agg" } => call with { Name = "json_group_array" },
        { Name: "string_agg", IsDistinct: true } =>
            throw new InvalidQueryException("SQLite has no StringAgg with Distinct. Select the distinct values in a derived table first."),
        _ => call,
    };

    public override Node Adapt(Node node, SqlWriter sql) => SqliteRewrites.Adapt(node);

    public override StatementNode Adapt(StatementNode statement, SqlWriter sql) => statement switch
    {
        UpdateNode update => SqliteRewrites.Adapt(update),
        SelectNode select => SqliteRewrites.Adapt(select),
        _ => statement,
    };

    public override Node? Equality(BinaryNode test) => GuidForms.Equality(test) ?? NumberLikeText.Equality(test);

    public override Node LastValue(IExpr key, ParameterNode last) => GuidForms.LastValue(key, last);

    public override void WriteLiteral(SqlWriter sql, ParameterNode value) => sql.Write(value.CreateParameter(this, null).Value switch
    {
        string text when text.Contains('\0', StringComparison.Ordinal) =>
            throw new InvalidQueryException("The condition of a partial index cannot hold a NUL character."),
        string text => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'",
        byte[] bytes => $"x'{Convert.ToHexString(bytes)}'",
        var number => Convert.ToString(number, System.Globalization.CultureInfo.InvariantCulture)!,
    });

    public override void WriteParameter(SqlWriter sql, string placeholder, ParameterNode parameter)
    {
        if (parameter.IsList)
        {
            sql.Write(placeholder);
        }
        else
        {
            base.WriteParameter(sql, placeholder, parameter);
        }
    }

    public override (string Before, string After) AroundList(bool isNegated, SqlType type) =>
        ($"{(isNegated ? "NOT IN" : "IN")} (SELECT {(type is SqlType<byte[]> ? "unhex(value)" : "value")} FROM json_each(", "))");

    public override void WriteNested(SqlWriter sql, DerivedNode rows, Action writeFrom)
    {
        sql.Write("(SELECT json_group_array(json_array(");
        sql.WriteList(
            rows.AllColumns(),
            static (row, column) => row.Write((column.TypeIn(row.Dialect) is INestedType ? AsJson : Encode).Of(column.Node)));
        sql.Write("))");
        writeFrom();
        sql.Write(")");
    }

    public override DbDataReader OpenNested(DbDataReader reader, int ordinal) =>
        reader is NestedRows outer ? outer.Open(ordinal) : NestedRows.Parse(reader.GetString(ordinal));

    private static Dictionary<string, string?> ListTemplates()
    {
        // The functions of text stop at a NUL, and those of bytes take an empty value for NULL.
        static string Bytes(string text) => $"CAST({text} || '.' AS BLOB)";

        Dictionary<string, string?> templates = new()
        {
            [Functions.InList.Name] = "({0} IN (SELECT value FROM json_each({1})))",
            [Functions.InBytesList.Name] = "({0} IN (SELECT unhex(value) FROM json_each({1})))",
            [Functions.Greatest.Name] = "max(coalesce({0}, {1}), coalesce({1}, {0}))",
            [Functions.Least.Name] = "min(coalesce({0}, {1}), coalesce({1}, {0}))",
            [Functions.Grouping.Name] = null,
            [Functions.Default.Name] = null,
            [Functions.DivideFractions.Name] = "(CAST({0} AS REAL) / {1})",
            [Functions.Round.Name] = "round({0}, {1})",
            [Functions.RoundReal.Name] = "round({0}, {1})",
            [Functions.TextAsGuid.Name] = "{0}",
            [Functions.GuidAsText.Name] = "{0}",
            [Functions.RowCount.Name] =
                $"CASE WHEN {{0}} < 0 THEN {SqliteRewrites.Failure("A number of rows cannot be negative")} ELSE {{0}} END",
            [Functions.Like.Name] = @"({0} LIKE {1} ESCAPE '\')",
            [Functions.Contains.Name] = "(instr({0}, {1}) > 0)",
            [Functions.StartsWith.Name] = "(instr({0}, {1}) = 1)",
            [Functions.EndsWith.Name] = $"(substr({Bytes("{0}")}, -length({Bytes("{1}")})) = {Bytes("{1}")})",
            [Functions.Position.Name] = "instr({0}, {1})",
            [Functions.Now.Name] = "rtrim(rtrim(strftime('%Y-%m-%d %H:%M:%f', 'now'), '0'), '.')",
            [Functions.DaysBetween.Name] = "CAST(julianday({1}) - julianday({0}) AS INTEGER)",
            [Functions.SecondsBetween.Name] = "round(unixepoch({1}, 'subsec') - unixepoch({0}, 'subsec'), 3)",
            [Functions.Extract(DatePart.Quarter).Name] = "((strftime('%m', {0}) + 2) / 3)",
            [Functions.Extract(DatePart.Week).Name] = "CAST(strftime('%V', {0}) AS INTEGER)",
            [Functions.Extract(DatePart.DayOfWeek).Name] = "CAST(strftime('%u', {0}) AS INTEGER)",
            [Functions.Extract(DatePart.DayOfYear).Name] = "CAST(strftime('%j', {0}) AS INTEGER)",
            [Functions.Truncate(DatePart.Quarter).Name] = "datetime({0}, 'start of month', -((strftime('%m', {0}) - 1) % 3) || ' month')",
            [Functions.Truncate(DatePart.Week).Name] = "datetime({0}, 'start of day', '-6 day', 'weekday 1')",
            [Functions.ToDate.Name] = "date({0})",
            [Functions.AtUtc.Name] = "{0}",
            [Functions.Collect.Name] = "json(CASE typeof({0}) WHEN 'real' THEN quote({0}) ELSE json_quote({0}) END)",
            [Functions.CollectBytes.Name] = "hex({0})",
            [Functions.LastCollected.Name] = "({0} ->> '$[#-1]')",
            [Functions.LastCollectedBytes.Name] = "unhex({0} ->> '$[#-1]')",
        };
        const string Fields = "%Y-%m-%d %H:%M:%S";
        const string Start = "00-01-01 00:00:00";
        foreach (var part in Functions.WrittenParts)
        {
            // The engine's date functions keep only milliseconds, and round to them, so the fraction is carried past them as text.
            var end = (3 * (int)part) + 2;
            templates[Functions.Extract(part).Name] = $"CAST(strftime('{Fields[(end - 2)..end]}', {{0}}) AS INTEGER)";
            templates[Functions.Truncate(part).Name] = $"strftime('{Fields[..end]}{Start[end..]}', {{0}})";
            templates[Functions.Add(part).Name] = $"(datetime(substr({{0}}, 1, 19), {{1}} || ' {part}', 'floor') || substr({{0}}, 20))";
        }

        return templates;
    }
}
