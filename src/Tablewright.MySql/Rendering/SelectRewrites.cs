using Tablewright.MySql.Values;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>Says in two queries what MySQL or MariaDB cannot say in one.</summary>
internal static class SelectRewrites
{
    public static SelectNode Adapt(SelectNode select, SqlWriter sql)
    {
        if (select.HasCalls(Calls.Window) && select.Fields.Any(field => FillsGaps(field.Node)
            || (ReadsSeveralPlaces(field.Node) && !new OwnRows(select, sql).IsCorrelated)))
        {
            return Outside(select);
        }

        // Of values alone MariaDB takes the first row as the distinct one, even after it has skipped some.
        if (select is { IsDistinct: true, Offset: not null } && !select.HasGroups() && !select.HasCalls(Calls.Window | Calls.Subquery)
            && !select.Fields.Any(field => OwnRows.HasPart(field.Node, new OwnRows(select, sql).IsOwnColumn)))
        {
            select = GroupRewrites.Kept(select);
        }

        select = sql.IsInSubquery ? SubqueryRewrites.Adapt(select, new(select, sql)) : select;
        return select.HasGroups() ? GroupRewrites.Adapt(select, new(select, sql)) : select;
    }

    /// <summary>A recursive table takes its column types from its first query alone, and would cut or round what comes later.</summary>
    public static SetNode Widen(SetNode set)
    {
        static string? Widest(IExpr field) => field.SqlType.Find(MySqlDialect.Instance)?.Innermost switch
        {
            StoredType<string> => "repeat(' ', 1000000)",
            StoredType<byte[]> when field.SqlType.ValueType == typeof(byte[]) => "repeat(x'00', 1000000)",
            StoredType<decimal> => "CAST(0 AS DECIMAL(65, 28))",
            StoredType<long> or StoredType<int> or StoredType<short> or StoredType<sbyte> => "9223372036854775807",
            StoredType<ulong> or StoredType<uint> or StoredType<ushort> or StoredType<byte> => "18446744073709551615",
            StoredType<DateTime> => "CAST('2000-01-01' AS DATETIME(6))",
            _ => null,
        };

        // A first value that cannot be NULL would make the column refuse a later one.
        var first = set.Left;
        foreach (var (index, field) in set.Left.Fields.Index())
        {
            var value = field.Node;
            if (field.SqlType.ValueType == typeof(string) && TextColumnIn(value) is null
                && TextColumnIn(set.Right.Fields[index].Node) is { } met)
            {
                value = MySqlDialect.Instance.ComparedLike(value, met);
            }

            var widened = SqlParts.Template($"CASE WHEN TRUE THEN {{0}} WHEN FALSE THEN {Widest(field) ?? "NULL"} END", value);
            first = first.WithField(index, field.WithNode(widened));
        }

        return set with { Left = first };
    }

    public static bool IsLastNonNull(object part) => part is FunctionNode { Function: var function }
        && (function == Functions.LastCollected || function == Functions.LastCollectedBytes);

    public static bool IsRow(Node node) => node is FunctionNode call && call.Is(Functions.Row);

    private static IColumn? TextColumnIn(Node value) => NodeWalk.Within(value, entersQueries: false).OfType<ColumnNode>()
        .Where(column => column.Source is TableNode).Select(column => column.DeclaredColumn())
        .FirstOrDefault(column => column is { Type.HasCollation: true });

    private static bool FillsGaps(Node node) =>
        node.Calls.HasFlag(Calls.Window) && NodeWalk.Within(node, entersQueries: false).Any(IsLastNonNull);

    /// <summary>Where one expression takes text from the rows of two windows, MariaDB may lose one of them.</summary>
    private static bool ReadsSeveralPlaces(Node node) => node.Calls.HasFlag(Calls.Window) && node is not (CallNode or FragmentNode)
        && !node.HoldsQuery && NodeWalk.Within(node).Count(IsValueAtPlace) > 1;

    private static bool IsValueAtPlace(object part) =>
        part is CallNode { Call.Name: "lag" or "lead" or "first_value" or "last_value" or "nth_value" };

    /// <summary>Moves DISTINCT, ORDER BY and LIMIT to an outer query, whose expressions ask for the inner columns that they need.</summary>
    private static SelectNode Outside(SelectNode select)
    {
        List<IExpr> fields = [];
        var inner = new DerivedNode(
            "_rows", fields, select with { Fields = fields, IsDistinct = false, OrderBy = [], Limit = null, Offset = null });
        Node Column(Node value)
        {
            fields.Add(Sql.Literal<object>(value));
            return new ColumnNode(inner, DerivedNode.ColumnName(fields.Count - 1), value.CanBeNull);
        }

        return new([.. select.Fields.Select(field => field.WithNode(Lift(field.Node, Column)))])
        {
            IsDistinct = select.IsDistinct,
            From = [new(inner)],
            OrderBy = [.. select.OrderBy.Select(key => key.With(key.Value.WithNode(Lift(new OrNullNode(key.Value.Node), Column))))],
            Limit = select.Limit,
            Offset = select.Offset,
        };
    }

    /// <summary>A value and the NULLs after it have the same running count, so its group's only value fills them.</summary>
    private static Node Lift(Node node, Func<Node, Node> column) => node switch
    {
        ParameterNode { IsList: true } => node,
        _ when !FillsGaps(node) && !ReadsSeveralPlaces(node) && !IsRow(node) => column(node),
        FunctionNode test when test.Is(Functions.InQuery) =>
            throw new InvalidQueryException("MySQL has no LastNonNull before In of a query. Select it in a derived table."),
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
        CastNode cast => new CastNode(Lift(cast.Value, column), cast.Type) { From = cast.From },
        CaseNode choice => new CaseNode(
            [.. choice.Conditions.Select(part => Lift(new OrNullNode(part), column))],
            [.. choice.Results.Select(part => Lift(part, column))]),
        _ => throw new InvalidQueryException("MySQL has no LastNonNull inside plain SQL or another window. Select it in a derived table."),
    };
}
