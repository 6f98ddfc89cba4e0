using Tablewright.Infrastructure;

namespace Tablewright.Tree;

/// <summary>What an expression holds, without looking into its subqueries.</summary>
[Flags]
internal enum Calls : byte
{
    None = 0,
    Aggregate = 1,
    Window = 2,
    Subquery = 4,
}

/// <summary>An immutable part of an expression.</summary>
internal abstract class Node(bool canBeNull, Calls calls = Calls.None)
{
    /// <summary>Whether it can be NULL, outer joins aside.</summary>
    public bool CanBeNull { get; } = canBeNull;

    public Calls Calls { get; } = calls;

    /// <summary>Whether it is worked out from several rows of its query.</summary>
    public bool SpansRows => (Calls & (Calls.Aggregate | Calls.Window)) != Calls.None;

    public bool HoldsQuery => Calls.HasFlag(Calls.Subquery);

    /// <summary>Whether it is the same expression, where tables of one name count as one.</summary>
    public bool Matches(Node other) => Equivalence.ByName.AreOne(this, other);

    protected static Calls CallsOf(ReadOnlySpan<Node> nodes)
    {
        var calls = Calls.None;
        foreach (var node in nodes)
        {
            calls |= node.Calls;
        }

        return calls;
    }
}

internal class ColumnNode(SourceNode source, string name, bool canBeNull) : Node(canBeNull)
{
    public SourceNode Source { get; } = source;

    public string Name { get; } = name;

    public override string ToString() => $"{Source.Name}.{Name}";
}

/// <summary>A column of values, in the SQL type of what it meets. Its table gets one more column for it.</summary>
/// <param name="column">The column as it was declared.</param>
/// <param name="model">What gives it its type.</param>
/// <param name="cells">The column's expression in each row of VALUES or side of a set operation, in that type.</param>
internal sealed class TypedColumnNode(ColumnNode column, IExpr model, Node[] cells)
    : ColumnNode(column.Source, column.Name, column.CanBeNull)
{
    public ColumnNode Declared => column;

    public IExpr Model => model;

    public Node[] Cells => cells;
}

/// <summary>An infix operator that gives NULL for NULL, or AND or OR.</summary>
internal sealed class BinaryNode(string symbol, Node left, Node right) : Node(left.CanBeNull || right.CanBeNull, left.Calls | right.Calls)
{
    public string Symbol { get; } = symbol;

    public Node Left { get; } = left;

    public Node Right { get; } = right;

    public bool IsComparison => Symbol is "=" or "<>" or "<" or "<=" or ">" or ">=";
}

internal sealed class FunctionNode(Function function, Node[] arguments) : Node(function.CanBeNull(arguments), CallsOf(arguments))
{
    public Function Function { get; } = function;

    public Node[] Arguments { get; } = arguments;

    public bool Is(Function other) => ReferenceEquals(Function, other);
}

/// <summary>The same value, of which the query admits that it may be NULL.</summary>
internal sealed class OrNullNode(Node value) : Node(canBeNull: true, value.Calls)
{
    public Node Value { get; } = value;

    public static Node Unwrap(Node node) => node is OrNullNode wrapper ? Unwrap(wrapper.Value) : node;
}

internal sealed class CastNode(Node value, SqlType type) : Node(value.CanBeNull, value.Calls)
{
    public Node Value { get; } = value;

    public SqlType Type { get; } = type;

    /// <summary>The type of the value, where the cast has to mean the same on every engine. The dialect then sees to that.</summary>
    public SqlType? From { get; init; }
}

internal sealed class CaseNode(Node[] conditions, Node[] results)
    : Node(results.Any(result => result.CanBeNull), CallsOf(conditions) | CallsOf(results))
{
    public Node[] Conditions { get; } = conditions;

    /// <summary>One for each condition, and then that of ELSE.</summary>
    public Node[] Results { get; } = results;
}

/// <summary>Plain SQL, in which each text is followed by the hole of the same index.</summary>
internal sealed class FragmentNode(string[] texts, object[] holes, bool isExpression) : Node(canBeNull: true, CallsIn(texts, holes))
{
    public string[] Texts { get; } = texts;

    /// <summary>Nodes, sources and sort keys.</summary>
    public object[] Holes { get; } = holes;

    /// <summary>It gets parentheses, so that the operators around it cannot split it.</summary>
    public bool IsExpression { get; } = isExpression;

    /// <summary>The application wrote it, so its text may hold anything.</summary>
    public bool IsOpaque { get; init; }

    /// <summary>It calls a routine that may change something, or give another result each time.</summary>
    public bool IsWrite { get; init; }

    private static Calls CallsIn(string[] texts, object[] holes)
    {
        static bool NamesWindow(string text) =>
            text.Contains(") OVER", StringComparison.OrdinalIgnoreCase) || text.Contains(")OVER", StringComparison.OrdinalIgnoreCase);

        var calls = Array.Exists(texts, NamesWindow) ? Calls.Window : Calls.None;
        foreach (var hole in holes)
        {
            calls |= hole is SourceNode ? Calls.Subquery : (hole as Node)?.Calls ?? Calls.None;
        }

        return calls;
    }
}

internal sealed class SubqueryNode(SelectNode query, bool isScalar = false) : Node(canBeNull: true, Calls.Subquery)
{
    public SelectNode Query { get; } = query;

    /// <summary>It stands for one value, so a second row is an error.</summary>
    public bool IsScalar { get; } = isScalar;
}

/// <summary>All the rows of a subquery as one value.</summary>
internal sealed class NestedNode(DerivedNode rows) : Node(canBeNull: false, Calls.Subquery)
{
    public DerivedNode Rows { get; } = rows;
}

/// <summary>A field of a nested query, in the form in which its type sends it there.</summary>
internal sealed class NestedFieldNode(IExpr value) : Node(canBeNull: false)
{
    public IExpr Field => value;
}

/// <summary>An aggregate or window function, with the clauses that only those have.</summary>
internal sealed class CallNode(CallSyntax call) : Node(call.CanBeNull, CallsIn(call))
{
    public CallSyntax Call { get; } = call;

    private static Calls CallsIn(CallSyntax call) => call.Over is not { } window
        ? Calls.Aggregate
        : Calls.Window | (call.Filter?.Calls ?? Calls.None)
            | CallsOf([.. call.Arguments, .. window.Partition, .. window.Order.Select(key => key.Value.Node)]);
}

internal sealed record CallSyntax(string Name, Node[] Arguments, bool CanBeNull)
{
    public bool IsDistinct { get; init; }

    /// <summary>For MIN and MAX the type of the argument, since not every engine has them of every type.</summary>
    public SqlType? Picks { get; init; }

    /// <summary>What cuts its result to the digits that C# reads, if it computes a fraction.</summary>
    public Function? Fit { get; init; }

    public SortKey[] OrderBy { get; init; } = [];

    public Node? Filter { get; init; }

    public WindowSpec? Over { get; init; }
}
