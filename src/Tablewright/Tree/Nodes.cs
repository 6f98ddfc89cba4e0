using Tablewright.Infrastructure;

namespace Tablewright.Tree;

/// <summary>An immutable part of an expression.</summary>
internal abstract class Node(bool canBeNull)
{
    /// <summary>Whether it can be NULL, outer joins aside.</summary>
    public bool CanBeNull { get; } = canBeNull;

    /// <summary>Whether it is the same expression, as GROUP BY and ORDER BY need to know.</summary>
    public virtual bool Matches(Node other) => this == other;

    protected static bool Match(IReadOnlyList<Node> left, IReadOnlyList<Node> right) =>
        left.Count == right.Count && left.Zip(right).All(pair => pair.First.Matches(pair.Second));
}

internal sealed class ColumnNode(SourceNode source, string name, bool canBeNull) : Node(canBeNull)
{
    public SourceNode Source { get; } = source;

    public string Name { get; } = name;

    public override bool Matches(Node other) => other is ColumnNode column && column.Name == Name && column.Source.Is(Source);

    public override string ToString() => $"{Source.Name}.{Name}";
}

/// <summary>An infix operator that gives NULL for NULL, or AND or OR.</summary>
internal sealed class BinaryNode(string symbol, Node left, Node right) : Node(left.CanBeNull || right.CanBeNull)
{
    public string Symbol { get; } = symbol;

    public Node Left { get; } = left;

    public Node Right { get; } = right;

    public override bool Matches(Node other)
    {
        // A chain may be too long to recurse along.
        Node own = this;
        while (own != other && own is BinaryNode a && other is BinaryNode b && a.Symbol == b.Symbol && a.Right.Matches(b.Right))
        {
            (own, other) = (a.Left, b.Left);
        }

        return own == other || (own is not BinaryNode && own.Matches(other));
    }
}

internal sealed class FunctionNode(Function function, Node[] arguments) : Node(function.CanBeNull(arguments))
{
    public Function Function { get; } = function;

    public Node[] Arguments { get; } = arguments;

    public override bool Matches(Node other) => other is FunctionNode call && call.Function == Function && Match(Arguments, call.Arguments);
}

/// <summary>The same value, of which the query admits that it may be NULL.</summary>
internal sealed class OrNullNode(Node value) : Node(canBeNull: true)
{
    public Node Value { get; } = value;

    public static Node Unwrap(Node node) => node is OrNullNode wrapper ? Unwrap(wrapper.Value) : node;

    public override bool Matches(Node other) => other is OrNullNode wrapper && Value.Matches(wrapper.Value);
}

internal sealed class CastNode(Node value, SqlType type) : Node(value.CanBeNull)
{
    public Node Value { get; } = value;

    public SqlType Type { get; } = type;

    public override bool Matches(Node other) => other is CastNode cast && cast.Type == Type && Value.Matches(cast.Value);
}

internal sealed class CaseNode(Node[] conditions, Node[] results) : Node(results.Any(result => result.CanBeNull))
{
    public Node[] Conditions { get; } = conditions;

    /// <summary>One for each condition, and then that of ELSE.</summary>
    public Node[] Results { get; } = results;

    public override bool Matches(Node other) =>
        other is CaseNode choice && Match(Conditions, choice.Conditions) && Match(Results, choice.Results);
}

/// <summary>Plain SQL, in which each text is followed by the hole of the same index.</summary>
internal sealed class FragmentNode(string[] texts, object[] holes, bool isExpression) : Node(canBeNull: true)
{
    public string[] Texts { get; } = texts;

    /// <summary>Nodes, sources and sort keys.</summary>
    public object[] Holes { get; } = holes;

    /// <summary>It gets parentheses, so that the operators around it cannot split it.</summary>
    public bool IsExpression { get; } = isExpression;
}

internal sealed class SubqueryNode(SelectNode query) : Node(canBeNull: true)
{
    public SelectNode Query { get; } = query;
}

/// <summary>All the rows of a subquery as one value.</summary>
internal sealed class NestedNode(DerivedNode rows) : Node(canBeNull: false)
{
    public DerivedNode Rows { get; } = rows;
}

/// <summary>A field of a nested query, in the form in which its type sends it there.</summary>
internal sealed class NestedFieldNode(IExpr value) : Node(canBeNull: false)
{
    public IExpr Field => value;
}

/// <summary>The condition that a row comes after another in the order of the keys.</summary>
internal sealed class SeekNode(IReadOnlyList<SortKey> keys, IReadOnlyList<ParameterNode> last) : Node(canBeNull: true)
{
    public IReadOnlyList<SortKey> Keys { get; } = keys;

    public IReadOnlyList<ParameterNode> Last { get; } = last;
}

/// <summary>An aggregate or window function, with the clauses that only those have.</summary>
internal sealed class CallNode(CallSyntax call) : Node(call.CanBeNull)
{
    public CallSyntax Call { get; } = call;

    public override bool Matches(Node other) => this == other
        || (other is CallNode { Call: var theirs } && Call with { Arguments = theirs.Arguments } == theirs
            && Match(Call.Arguments, theirs.Arguments));
}

internal sealed record CallSyntax(string Name, Node[] Arguments, bool CanBeNull)
{
    public bool IsDistinct { get; init; }

    /// <summary>Its argument is a boolean, of which not every engine has a MIN and a MAX.</summary>
    public bool IsOfTruths { get; init; }

    public SortKey[] OrderBy { get; init; } = [];

    public Node? Filter { get; init; }

    public WindowSpec? Over { get; init; }
}
