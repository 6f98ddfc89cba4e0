using Tablewright.Tree;

namespace Tablewright.Observing;

/// <summary>What the renderer notices in a statement's tree when diagnostics are on.</summary>
internal sealed class QueryNotes(StatementNode statement)
{
    public List<(QueryDiagnosticKind Kind, string Message)> Findings { get; } = [];

    /// <summary>The table, if the statement does nothing but aggregate it.</summary>
    public string? AggregatedTable { get; } =
        statement is SelectNode { GroupBy: [], Rollup: [] } select && select.Fields.All(field => field.Node is CallNode { Call.Over: null })
            ? TableOf(select)
            : null;

    public void Check(BinaryNode test, object?[]? arguments)
    {
        if (test.Symbol is "=" or "<>" or "<" or "<=" or ">" or ">="
            && (Find(test, test.Left, test.Right) ?? Find(test, test.Right, test.Left)) is { } finding)
        {
            Findings.Add(finding);
        }

        (QueryDiagnosticKind, string)? Find(BinaryNode comparison, Node one, Node other) => (one, other) switch
        {
            (_, ParameterNode value) when comparison.Symbol is not ("=" or "<>") && value.IsNull(arguments) =>
                (QueryDiagnosticKind.ComparisonWithNull,
                    $"'{comparison.Symbol}' with a null value holds for no row. Leave the condition out with WhereIf."),
            (ColumnNode, ColumnNode) when one.Matches(other) =>
                (QueryDiagnosticKind.TrivialCondition, $"'{one}' is compared with itself. An alias may be meant on one side."),
            (ParameterNode, ParameterNode) =>
                (QueryDiagnosticKind.TrivialCondition, "Two values are compared, which C# can do without the database."),
            (BinaryNode { Symbol: "%", Right: ParameterNode divisor }, ParameterNode rest)
                when comparison.Symbol is "=" or "<>" && Is(divisor, 2) && Is(rest, 1) =>
                (QueryDiagnosticKind.SuspiciousModulo, "x % 2 is -1 for an odd negative number. Compare it with 0."),
            (BinaryNode { Symbol: "||" } text, _) when CountColumns(text) > 1 =>
                (QueryDiagnosticKind.ConcatenationInPredicate,
                    "Joined columns are compared, which no index can answer. Compare each, or a Row of them."),
            _ => null,
        };

        bool Is(ParameterNode value, long number) =>
            value.GetValue(arguments) switch { int n => n, long n => n, short n => n, _ => (long?)null } == number;
    }

    private static int CountColumns(Node text) =>
        text is BinaryNode { Symbol: "||" } joined ? CountColumns(joined.Left) + CountColumns(joined.Right) : text is ParameterNode ? 0 : 1;

    // CountAsync counts a derived table.
    private static string? TableOf(SelectNode select) => select.From switch
    {
        [{ Source: TableNode table }] => table.TableName,
        [{ Source: DerivedNode { Body: SelectNode { GroupBy: [], Limit: null, IsDistinct: false } inner } }] => TableOf(inner),
        _ => null,
    };
}
