using Tablewright.Infrastructure;
using Tablewright.Sqlite.Values;
using Tablewright.Tree;

namespace Tablewright.Sqlite.Rendering;

/// <summary>
/// Finds a Guid in each form that it is read from: other tools write it in upper case, without dashes or as bytes. Each form is one
/// look-up in the column's index.
/// </summary>
internal static class GuidForms
{
    private static readonly Function IsAny = new("SQL", $"({{0}} IN ({FormsOf("{1}")}))");
    private static readonly Function IsNone = new("SQL", $"({{0}} NOT IN ({FormsOf("{1}")}))");
    private static readonly Function Differs = new("SQL", $"coalesce({{0}} NOT IN ({FormsOf("{1}")}), {{0}} IS NOT {{1}})", NullRule.Never);

    private static readonly Function IsListed = new(
        "SQL",
        $"({{0}} IN (SELECT form.value FROM json_each({{1}}) AS listed, json_each(json_array({TextFormsOf("listed.value")})) AS form "
            + "UNION ALL SELECT unhex(value, '-') FROM json_each({1})))");

    private static readonly Function NthForm = new(
        "SQL", $"CASE {{1}} {string.Concat(Forms("{0}").Select((form, number) => $"WHEN {number} THEN {form} "))}END");

    private static readonly Function InFormOf = new(
        "SQL", "CASE WHEN typeof({0}) = 'blob' THEN unhex({1}, '-') "
            + "ELSE replace(iif({0} GLOB '*[A-F]*', upper({1}), {1}), '-', iif({0} GLOB '*-*', '-', '')) END");

    public static Node? Equality(BinaryNode test)
    {
        var (stored, value) = IsValue(test.Right) ? (test.Left, test.Right) : (test.Right, test.Left);
        return IsValue(value) && !IsValue(stored) ? (test.Symbol == "=" ? IsAny : IsNone).Of(stored, value) : null;
    }

    public static Node Adapt(FunctionNode call) => call.Arguments switch
    {
        [var stored, var list] when call.Is(Functions.InList) && IsValue(list) => IsListed.Of(stored, list),
        [var stored, var value] when call.Is(Functions.IsDistinct) && IsValue(value) => Differs.Of(stored, value),
        [var value, var stored] when call.Is(Functions.IsDistinct) && IsValue(value) => Differs.Of(stored, value),
        [var stored, SubqueryNode values] when call.Is(Functions.InQuery) && IsValue(values) && !IsValue(stored) =>
            call.Function.Of(stored, new SubqueryNode(InEachForm(values.Query))),
        _ => call,
    };

    /// <summary>
    /// The rows sort by what is stored, so a page must start after the form that its table has: in that row, or else in any.
    /// </summary>
    public static Node LastValue(IExpr key, ParameterNode last) =>
        IsGuid(key.SqlType) && key.Node.TableColumn() is { Source: TableNode table } column ? AsStored(last, table, column) : last;

    private static FunctionNode AsStored(ParameterNode last, TableNode table, ColumnNode column)
    {
        var probe = new TableNode(null, table.Schema, table.TableName, "_form");
        var stored = new ColumnNode(probe, column.Name, canBeNull: true);
        SubqueryNode First(Node value, Node where) =>
            new(new([Sql.Literal<string>(value)]) { From = [new(probe)], Where = where, Limit = Sql.Value(1).Node });
        var asInItsRow = First(stored, IsAny.Of(stored, last));
        return Functions.Coalesce.Of(asInItsRow, First(InFormOf.Of(stored, last), Functions.IsNotNull.Of(stored)), last);
    }

    private static SelectNode InEachForm(SelectNode values)
    {
        var rows = values.Around();
        Node[][] numbers = [.. Forms("").Select((_, number) => new[] { Sql.Value(number).Node })];
        var forms = new DerivedNode("_form", [Sql.Literal<int>(numbers[0][0])], new ValuesNode(numbers));
        var form = NthForm.Of(rows.Fields[0].Node, forms.Column(0).Node);
        return rows with { Fields = [Sql.Literal<object>(form)], From = [.. rows.From, new(forms)] };
    }

    /// <summary>The forms of a Guid that is in lower case. The last is of bytes.</summary>
    private static string[] Forms(string guid) =>
        [guid, $"upper({guid})", $"replace({guid}, '-', '')", $"upper(replace({guid}, '-', ''))", $"unhex({guid}, '-')"];

    private static string TextFormsOf(string guid) => string.Join(", ", Forms(guid)[..^1]);

    private static string FormsOf(string guid) => string.Join(", ", Forms(guid));

    private static bool IsGuid(SqlType type) => (type.IsOpen ? type.Find(SqliteDialect.Instance) : type)?.Innermost is StoredType<Guid>;

    /// <summary>Whether it is a Guid that the application has sent, and so one in lower case.</summary>
    private static bool IsValue(Node node) => OrNullNode.Unwrap(node) switch
    {
        ParameterNode parameter => IsGuid(parameter.SqlType),
        TypedColumnNode column => Array.TrueForAll(column.Cells, IsValue),
        ColumnNode { Source: DerivedNode { Body: ValuesNode } table } column => IsGuid(table.Fields[DerivedNode.IndexOf(column)].SqlType),
        ColumnNode { Source: DerivedNode { IsRecursive: false } table } column =>
            table.CellsOf(column) is { } cells && Array.TrueForAll(cells, IsValue),
        CaseNode choice => Array.TrueForAll(choice.Results, IsValue),
        FunctionNode call when call.Is(Functions.Coalesce) || call.Is(Functions.NullIf) => Array.TrueForAll(call.Arguments, IsValue),
        SubqueryNode { Query.Fields: [var field] } => IsValue(field.Node),
        _ => false,
    };
}
