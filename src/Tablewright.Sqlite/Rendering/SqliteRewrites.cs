using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Sqlite.Values;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Sqlite.Rendering;

/// <summary>The expressions that SQLite needs in another form, to fail where the other engines do or to use an index.</summary>
internal static class SqliteRewrites
{
    private const string Tail = "substr({0}, 20)";
    private const string Zone = $"ltrim({Tail}, '.0123456789')";
    private const string Fraction = $"rtrim(rtrim(substr({Tail}, 1, length({Tail}) - length({Zone})), '0'), '.')";
    private const string IsDate = "{0} GLOB '[0-9][0-9][0-9][0-9]-*'";

    private static readonly Function OnlyRow =
        Sql($"CASE WHEN count(*) > 1 THEN {Failure("A scalar subquery has more than one row")} ELSE {{0}} END");

    // No text has these bytes, so all that start with the prefix sort before it with them.
    private static readonly Function InPrefixRange = Sql("({0} >= {1} AND {0} < ({1} || x'FFFF') AND instr({0}, {2}) = 1)");

    // Beside a cast to a number, text counts as one only if all of it is one.
    private static readonly Function TextAsInteger = Checked("a whole number", "CAST({0} AS INTEGER) = {0}", "CAST({0} AS INTEGER)");
    private static readonly Function TextAsNumber = Checked("a number", "CAST({0} AS NUMERIC) = {0}", "CAST({0} AS NUMERIC)");
    private static readonly Function TextAsDate =
        Checked("a date", $"{IsDate} AND date(substr({{0}}, 1, 10)) = substr({{0}}, 1, 10)", "substr({0}, 1, 10)");

    private static readonly Function TextAsTimestamp =
        Checked("a date and time", $"{IsDate} AND datetime({{0}}) NOT NULL", $"datetime(substr({{0}}, 1, 19) || {Zone}) || {Fraction}");

    private static readonly Function TextAsTime = Checked(
        "a time", "{0} GLOB '[0-9][0-9]:*' AND time({0}) NOT NULL", "time(substr({0}, 1, 8)) || rtrim(rtrim(substr({0}, 9), '0'), '.')");

    private static readonly Function TextAsGuid = Checked("a UUID", "{0} LIKE '________-____-____-____-____________'", "lower({0})");

    private static readonly Function TextAsTruth = Checked(
        "true or false", $"lower(trim({{0}})) IN ({Truths.Yes}, {Truths.No})", $"lower(trim({{0}})) IN ({Truths.Yes})");

    // A larger number is whole, and an integer keeps all its digits.
    private static readonly Function FifteenDigits =
        Sql("CASE WHEN {0} BETWEEN -1e15 AND 1e15 THEN CAST(printf('%.15g', {0}) AS NUMERIC) ELSE {0} END");

    private static readonly Function Unchanged = Sql("(+ {0})");
    private static readonly Function IsNotZero = Sql("({0} <> 0)");
    private static readonly Function EmptyIfAny =
        new("SQL", "coalesce(nullif({0}, char(0)), CASE WHEN {1} > 0 THEN '' END)", NullRule.Maybe);

    private static readonly Function Midnight = Sql("datetime({0})");
    private static readonly Function TimeOfDay = Sql("substr({0}, 12)");

    public static string Failure(string reason) => $"json_extract('0', '{reason}')";

    public static Node Adapt(Node node) => node switch
    {
        CastNode { From: { } from } cast => Cast(cast, from.ValueType, cast.Type.ValueType),
        SubqueryNode { IsScalar: true, Query: var query } when !query.HasOneRowAtMost() => OneValueOf(query),
        FunctionNode { Arguments: [var text, ParameterNode start] } search when search.Is(Functions.StartsWith) && IsStoredText(text) =>
            InPrefixRange.Of(text, new ComputedNode(start, UpToNul, SqliteTypes.Text), start),
        CallNode { Call: { Name: "string_agg", Over: not null } call } => JoinedOverWindow(call),
        FunctionNode fit when fit.Is(Functions.FitDecimal) => FifteenDigits.Of(Arithmetic.Unfitted(fit.Arguments[0])),
        FunctionNode test when test.SkipsMergedRows() is { } query => Functions.Exists.Of(new SubqueryNode(query.Around())),
        FunctionNode call when call.Is(Functions.Coalesce) => WithPlainFallback(call),
        FunctionNode call => GuidForms.Adapt(NumberLikeText.Adapt(call)),
        _ => node,
    };

    /// <summary>A subquery would see the rows that are changed already. With a FROM, all new values are worked out first.</summary>
    public static UpdateNode Adapt(UpdateNode update)
    {
        if (update.From.Length > 0 || !Array.Exists(update.Set, static set => set.Value.HoldsQuery))
        {
            return update;
        }

        IExpr[] fields = [Tablewright.Sql.Literal<bool>(Functions.True)];
        return update with { From = [new(new DerivedNode("_once", fields, new SelectNode(fields)))] };
    }

    /// <summary>
    /// Where the keys of the groups are the sort keys too, the engine may keep the order of a derived table, even the opposite one.
    /// </summary>
    public static SelectNode Adapt(SelectNode select)
    {
        if (select is { OrderBy: [] } or { IsDistinct: false, GroupBy: [] } || !select.From.Any(ReadsSortedRows))
        {
            return select;
        }

        var first = select.OrderBy[0];
        return select with { OrderBy = [first.With(first.Value.WithNode(Unchanged.Of(first.Value.Node))), .. select.OrderBy[1..]] };
    }

    /// <summary>An index of an expression is used only if its constants are in the text, so those that stand for none are.</summary>
    private static FunctionNode WithPlainFallback(FunctionNode coalesce)
    {
        if (coalesce.Arguments is not [var value, ParameterNode { IsConstant: true } fallback] || value.DeclaredColumn() is null)
        {
            return coalesce;
        }

        var stored = fallback.CreateParameter(SqliteDialect.Instance, null).Value;
        var constant = stored switch { 0L => "0", -1L => "-1", "" => "''", _ => null };
        return constant is null ? coalesce : Functions.Coalesce.Of(value, Sql(constant).Of());
    }

    private static bool ReadsSortedRows(JoinNode join) => NodeWalk.Within(join.Source).Any(part => part is SelectNode { OrderBy: [_, ..] });

    private static Function Sql(string template) => new("SQL", template);

    private static Function Checked(string what, string test, string value) =>
        Sql($"CASE WHEN {{0}} IS NULL THEN NULL WHEN {test} THEN {value} ELSE {Failure($"Cast of text that is not {what}")} END");

    /// <summary>By itself the engine would take the first row, whichever that is.</summary>
    private static SubqueryNode OneValueOf(SelectNode query)
    {
        var rows = (query.Limit is null ? query with { Limit = Tablewright.Sql.Value(2).Node } : query).Around();
        return new(rows with { Fields = [rows.Fields[0].WithNode(OnlyRow.Of(rows.Fields[0].Node))] });
    }

    /// <summary>Over a window the engine gives NULL, or a NUL character, for an empty text.</summary>
    private static FunctionNode JoinedOverWindow(CallSyntax call) => EmptyIfAny.Of(
        new CallNode(call with { Name = "group_concat" }), new CallNode(call with { Name = "count", Arguments = [call.Arguments[0]] }));

    /// <summary>Whether an index may have it, and holds no numbers, which would sort apart.</summary>
    private static bool IsStoredText(Node text) => OrNullNode.Unwrap(text) switch
    {
        FunctionNode call => call.Is(Functions.Lower) || call.Is(Functions.Upper),
        var value => value.DeclaredColumn()?.Type.Bare is StoredType<string> { IsSpecial: false },
    };

    // NOCASE compares no further.
    private static string UpToNul(Node start, object?[]? arguments) => LikePatterns.TextOf(start, arguments).Split('\0')[0];

    private static Node Cast(CastNode cast, Type from, Type to)
    {
        var isInstant = to == typeof(DateTime) || to == typeof(DateTimeOffset);
        if (from == typeof(string))
        {
            return Conversion.IsWhole(to) ? TextAsInteger.Of(cast.Value)
                : Conversion.IsNumber(to) ? new CastNode(TextAsNumber.Of(cast.Value), cast.Type)
                : isInstant ? TextAsTimestamp.Of(cast.Value)
                : to == typeof(DateOnly) ? TextAsDate.Of(cast.Value)
                : to == typeof(TimeOnly) ? TextAsTime.Of(cast.Value)
                : to == typeof(Guid) ? TextAsGuid.Of(cast.Value)
                : to == typeof(bool) ? TextAsTruth.Of(cast.Value)
                : cast;
        }

        return Conversion.IsNumber(from) && to == typeof(bool) ? IsNotZero.Of(cast.Value)
            : !Conversion.IsDate(from) ? cast
            : to == typeof(DateOnly) ? Functions.ToDate.Of(cast.Value)
            : from == typeof(DateOnly) ? isInstant ? Midnight.Of(cast.Value) : cast
            : to == typeof(TimeOnly) ? TimeOfDay.Of(cast.Value)
            : cast;
    }
}
