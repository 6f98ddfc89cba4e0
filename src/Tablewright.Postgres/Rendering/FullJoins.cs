using Tablewright.Tree;

namespace Tablewright.Postgres.Rendering;

/// <summary>PostgreSQL runs a FULL JOIN only by an equality of its sides, so a condition without one gets one that always holds.</summary>
internal static class FullJoins
{
    private static readonly Function Always = new("FULL JOIN", "(num_nulls({0}) * 0 = num_nulls({1}) * 0)", NullRule.Never);

    public static SelectNode Adapt(SelectNode select) => Array.Exists(select.From, static join => join.Kind == JoinKind.Full)
        ? select with { From = WithEqualities(select.From) }
        : select;

    private static JoinNode[] WithEqualities(JoinNode[] joins) => [.. joins.Select((join, index) =>
        join is { Kind: JoinKind.Full, On: { } on } && !HasEquality(on, join.Source)
            && AnyColumn(joins[index - 1].Source, on) is { } left && AnyColumn(join.Source, on) is { } right
            ? join with { On = new BinaryNode("AND", on, Always.Of(left, right)) }
            : join)];

    /// <summary>Beside other conditions, an equality serves only if its values can be hashed.</summary>
    private static bool HasEquality(Node condition, SourceNode joined) => NodeWalk.Operands(condition, "AND").Exists(part =>
        part is BinaryNode { Symbol: "=", Left: ColumnNode left, Right: ColumnNode right }
        && (left.Source == joined) != (right.Source == joined)
        && (part == condition || CanBeHashed(left)));

    private static bool CanBeHashed(ColumnNode column)
    {
        var value = column.Source is DerivedNode rows ? rows.Fields[DerivedNode.IndexOf(column)] : column.DeclaredColumn();
        return value?.SqlType.Find(PostgresDialect.Instance) is not { } type || PostgresRewrites.CanBeHashed(type.Innermost);
    }

    private static Node? AnyColumn(SourceNode source, Node condition) => source switch
    {
        TableNode { Table.AllColumns: [var first, ..] } => first.Node,
        DerivedNode rows => rows.Column(0).Node,
        TableFunctionNode function => new ColumnNode(function, function.Columns[0], canBeNull: true),
        _ => NodeWalk.Within(condition).OfType<ColumnNode>().FirstOrDefault(column => column.Source.Is(source)),
    };
}
