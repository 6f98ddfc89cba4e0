using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>The uses of a window that MySQL lacks, or that MariaDB works out before the window has its value.</summary>
internal static class WindowRewrites
{
    public static bool IsLastNonNull(object part) => part is FunctionNode { Function: var function }
        && (function == Functions.LastCollected || function == Functions.LastCollectedBytes);

    /// <summary>Whether its windows have to be columns of a derived table. A correlated query can have none, and does without.</summary>
    public static bool NeedsOuterQuery(SelectNode select, OwnRows rows)
    {
        if (select.Fields.Any(field => FillsGaps(field.Node)))
        {
            return true;
        }

        var goesWrong = select.Fields.Any(field => ReadsSeveralPlaces(field.Node) || LooksUpWindow(field.Node))
            || Array.Exists(select.OrderBy, key => LooksUpWindow(key.Value.Node));
        return goesWrong && !rows.IsCorrelated;
    }

    /// <summary>Moves DISTINCT, ORDER BY and LIMIT to an outer query, whose expressions ask for the inner columns that they need.</summary>
    public static SelectNode Outside(SelectNode select, OwnRows rows)
    {
        List<IExpr> fields = [];
        var inner = new DerivedNode(
            "_rows", fields, select with { Fields = fields, IsDistinct = false, OrderBy = [], Limit = null, Offset = null })
        {
            IsWrapper = true,
        };
        Node Column(Node value)
        {
            fields.Add(Sql.Literal<object>(value));
            return new ColumnNode(inner, DerivedNode.ColumnName(fields.Count - 1), value.CanBeNull);
        }

        // What a subquery reads twice must stay one expression, for its DISTINCT and its groups.
        List<(Node Value, Node Column)> read = [];
        Node ColumnForSubquery(Node value)
        {
            if (read.Find(known => rows.IsAmong([known.Value], value)).Column is not { } column)
            {
                column = Column(new OrNullNode(value));
                read.Add((value, column));
            }

            return column;
        }

        var lift = new Lifter(Column, rows.ReadingFrom(ColumnForSubquery));
        return new([.. select.Fields.Select(field => field.WithNode(lift.Lift(field.Node)))])
        {
            IsDistinct = select.IsDistinct,
            From = [new(inner)],
            OrderBy = [.. select.OrderBy.Select(key => key.With(key.Value.WithNode(lift.Lift(new OrNullNode(key.Value.Node)))))],
            Limit = select.Limit,
            Offset = select.Offset,
        };
    }

    /// <summary>Inside a function, AND and OR of a window see another row. Here false is 0, unknown is 1 and true is 2.</summary>
    public static FunctionNode AsArithmetic(BinaryNode logic) => SqlParts.Template(
        $"CASE {(logic.Symbol == "AND" ? "least" : "greatest")}(ifnull(({{0}} <> 0) * 2, 1), ifnull(({{1}} <> 0) * 2, 1)) "
            + "WHEN 2 THEN TRUE WHEN 0 THEN FALSE END",
        logic.Left,
        logic.Right);

    /// <summary>Whether a window over a StringAgg is part of an expression, in which MariaDB would never work it out.</summary>
    public static bool ComputesWithWindowOfTexts(SelectNode select)
    {
        static bool IsAlone(IExpr value) => OrNullNode.Unwrap(value.Node) is CallNode { Call.Fit: null };
        static bool HasWindowOfTexts(IExpr value) => value.Node.Calls.HasFlag(Calls.Window) && NodeWalk.Within(value, entersQueries: false)
            .Where(part => part is CallNode { Call.Over: not null })
            .Any(window => NodeWalk.Within(window, entersQueries: false).Any(part => part is CallNode { Call.Name: "string_agg" }));

        // A key whose NULLs are out of their usual place is tested for NULL.
        var keys = select.OrderBy.Where(key => !IsAlone(key.Value) || key.HasNullsFirst == key.IsDescending).Select(key => key.Value);
        return select.Fields.Where(field => !IsAlone(field)).Concat(keys).Any(HasWindowOfTexts);
    }

    private static bool FillsGaps(Node node) =>
        node.Calls.HasFlag(Calls.Window) && NodeWalk.Within(node, entersQueries: false).Any(IsLastNonNull);

    private static bool LooksUpWindow(Node node) => node.Calls.HasFlag(Calls.Window) && node is not FragmentNode
        && NodeWalk.Within(node, entersQueries: false).OfType<FunctionNode>()
            .Any(test => test.Is(Functions.InQuery) && test.Calls.HasFlag(Calls.Window));

    /// <summary>Where one expression takes text from the rows of two windows, MariaDB may lose one of them.</summary>
    private static bool ReadsSeveralPlaces(Node node) => node.Calls.HasFlag(Calls.Window) && node is not (CallNode or FragmentNode)
        && !node.HoldsQuery && NodeWalk.Within(node).Count(IsValueAtPlace) > 1;

    private static bool IsValueAtPlace(object part) =>
        part is CallNode { Call.Name: "lag" or "lead" or "first_value" or "last_value" or "nth_value" };

    /// <summary>Says an expression of the inner query in the outer one.</summary>
    /// <param name="column">Gives the inner query's column for an expression.</param>
    /// <param name="subqueries">Makes a subquery read such columns.</param>
    private sealed class Lifter(Func<Node, Node> column, Rewriter subqueries)
    {
        public Node Lift(Node node) => node switch
        {
            ParameterNode { IsList: true } => node,
            _ when !FillsGaps(node) && !ReadsSeveralPlaces(node) && !LooksUpWindow(node) && !SelectRewrites.IsRow(node) => column(node),
            FunctionNode test when test.Is(Functions.InQuery) && FillsGaps(test) =>
                throw new InvalidQueryException("MySQL has no LastNonNull before In of a query. Select it in a derived table."),
            FunctionNode { Arguments: [var tested, var query] } test when test.Is(Functions.InQuery) =>
                test.Function.Of(Lift(tested), subqueries.Visit(query)),
            FunctionNode { Arguments: [CallNode, CallNode count] } when IsLastNonNull(node) => Filled(count),
            FunctionNode call => call.Function.Of([.. call.Arguments.Select(Lift)]),
            BinaryNode binary => new BinaryNode(binary.Symbol, Lift(binary.Left), Lift(binary.Right)),
            OrNullNode wrapper => new OrNullNode(Lift(wrapper.Value)),
            CastNode cast => new CastNode(Lift(cast.Value), cast.Type) { From = cast.From },
            CaseNode choice =>
                new CaseNode([.. choice.Conditions.Select(part => Lift(new OrNullNode(part)))], [.. choice.Results.Select(Lift)]),
            _ when !FillsGaps(node) => column(node),
            _ => throw new InvalidQueryException(
                "MySQL has no LastNonNull inside plain SQL or another window. Select it in a derived table."),
        };

        /// <summary>A value and the NULLs after it have the same running count, so its group's only value fills them.</summary>
        private CallNode Filled(CallNode count)
        {
            var window = count.Call.Over!;
            if (window.FrameSql is not "" && !window.FrameSql.EndsWith("UNBOUNDED PRECEDING AND CURRENT ROW", StringComparison.Ordinal))
            {
                throw new InvalidQueryException("MySQL has no LastNonNull with a frame. Leave the frame out.");
            }

            var value = column(new OrNullNode(count.Call.Arguments[0]));
            var run = window.Partition.Append(count).Select(key => Sql.Literal<object>(column(new OrNullNode(key))));
            return new(new("max", [value], CanBeNull: true) { Over = WindowSpec.Of(run) });
        }
    }
}
