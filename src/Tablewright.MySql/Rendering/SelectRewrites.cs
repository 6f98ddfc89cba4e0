using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>Says in two queries what MySQL or MariaDB cannot say in one.</summary>
internal static class SelectRewrites
{
    public static SelectNode Adapt(SelectNode select) =>
        select.Fields.Any(field => FillsGaps(field.Node)) ? Outside(select, Lift)
        : select is { Rollup.Length: > 0, OrderBy.Length: > 0 } ? Outside(select, static (node, column) => column(node))
        : select is { GroupBy.Length: > 0, Rollup: [] }
            ? select with { Fields = [.. select.Fields.Select(field => OfGroup(field, select))] }
        : select;

    /// <summary>Selects from the query, and sorts again, since a derived table has no order.</summary>
    public static SelectNode Around(SelectNode select)
    {
        IExpr[] fields = [.. select.Fields, .. select.OrderBy.Select(key => key.Value.WithNode(new OrNullNode(key.Value.Node)))];
        var inner = new DerivedNode("_rows", fields, select with { Fields = fields });
        return new(inner.AllColumns()[..select.Fields.Count])
        {
            From = [new(inner)],
            OrderBy = [.. select.OrderBy.Select((key, index) => Rekey(key, inner.Column(select.Fields.Count + index).Node))],
        };
    }

    /// <summary>A recursive table takes its column types from its first query alone, and would cut or round what comes later.</summary>
    public static SetNode Widen(SetNode set)
    {
        static string? Widest(IExpr field) => field switch
        {
            IOperand<string?> => "repeat(' ', 1000000)",
            Expr<decimal> or Expr<decimal?> => "CAST(0 AS DECIMAL(65, 28))",
            Expr<long> or Expr<long?> or Expr<int> or Expr<int?> => "9223372036854775807",
            _ => null,
        };

        var isRecursive = NodeWalk.Within(set.Right)
            .Any(part => part is DerivedNode { IsRecursive: true } table && ReferenceEquals(table.Body, set));
        var fields = set.Left.Fields.Select(
            field => Widest(field) is { } widest ? field.WithNode(SqlParts.Template($"IF(TRUE, {{0}}, {widest})", field.Node)) : field);
        return isRecursive ? set with { Left = set.Left with { Fields = [.. fields] } } : set;
    }

    public static bool IsLastNonNull(object part) => part is FunctionNode { Function: var function }
        && (function == Functions.LastCollected || function == Functions.LastCollectedBytes);

    /// <summary>ONLY_FULL_GROUP_BY does not see a key that is an expression inside the conversion that sends it.</summary>
    private static IExpr OfGroup(IExpr field, SelectNode select) =>
        OrNullNode.Unwrap(field.Node) is not ColumnNode and var value && field.TypeIn(MySqlDialect.Instance).WrapsSelected
            && select.GroupBy.Select(OrNullNode.Unwrap).Any(value.Matches)
            ? field.WithNode(SqlParts.Template("min({0})", field.Node))
            : field;

    private static bool FillsGaps(Node node) => node is not ColumnNode && NodeWalk.Within(node, entersQueries: false).Any(IsLastNonNull);

    private static SortKey Rekey(SortKey key, Node value) => new(key.Value.WithNode(value), key.IsDescending, key.HasNullsFirst);

    /// <summary>Moves DISTINCT, ORDER BY and LIMIT to an outer query, whose expressions ask for the inner columns that they need.</summary>
    private static SelectNode Outside(SelectNode select, Func<Node, Func<Node, Node>, Node> lift)
    {
        List<IExpr> fields = [];
        var inner = new DerivedNode(
            "_rows", fields, select with { Fields = fields, IsDistinct = false, OrderBy = [], Limit = null, Offset = null });
        Node Column(Node value)
        {
            fields.Add(Sql.Literal<object>(value));
            return new ColumnNode(inner, DerivedNode.ColumnName(fields.Count - 1), value.CanBeNull);
        }

        return new([.. select.Fields.Select(field => field.WithNode(lift(field.Node, Column)))])
        {
            IsDistinct = select.IsDistinct,
            From = [new(inner)],
            OrderBy = [.. select.OrderBy.Select(key => Rekey(key, lift(new OrNullNode(key.Value.Node), Column)))],
            Limit = select.Limit,
            Offset = select.Offset,
        };
    }

    /// <summary>A value and the NULLs after it have the same running count, so its group's only value fills them.</summary>
    private static Node Lift(Node node, Func<Node, Node> column) => !FillsGaps(node) ? column(node) : node switch
    {
        FunctionNode { Arguments: [CallNode, CallNode { Call: { Arguments: [var value], Over: { } window } } count] }
            when IsLastNonNull(node) =>
            window.FrameSql is "" || window.FrameSql.EndsWith("UNBOUNDED PRECEDING AND CURRENT ROW", StringComparison.Ordinal)
                ? new CallNode(new("max", [column(new OrNullNode(value))], CanBeNull: true)
                {
                    Over = WindowSpec.Of(window.Partition.Append(count).Select(key => Sql.Literal<object>(column(new OrNullNode(key))))),
                })
                : throw new InvalidQueryException("MySQL has no LastNonNull with a frame. Leave the frame out."),
        FunctionNode call => call.Function.Of([.. call.Arguments.Select(argument => Lift(argument, column))]),
        BinaryNode binary => new BinaryNode(binary.Symbol, Lift(binary.Left, column), Lift(binary.Right, column)),
        OrNullNode wrapper => new OrNullNode(Lift(wrapper.Value, column)),
        CastNode cast => new CastNode(Lift(cast.Value, column), cast.Type),
        CaseNode choice => new CaseNode(
            [.. choice.Conditions.Select(part => Lift(new OrNullNode(part), column))],
            [.. choice.Results.Select(part => Lift(part, column))]),
        _ => throw new InvalidQueryException("MySQL has no LastNonNull inside plain SQL or another window. Select it in a derived table."),
    };
}
