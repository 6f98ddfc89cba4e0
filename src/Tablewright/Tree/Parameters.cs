using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Tree;

/// <summary>A value that is sent apart from the text. Those of a compiled query come from its arguments.</summary>
internal abstract class ParameterNode(bool canBeNull) : Node(canBeNull)
{
    public virtual bool IsList => false;

    /// <summary>Whether it is known when the query is built, as an argument of a compiled query is not.</summary>
    public virtual bool IsConstant => true;

    /// <summary>The parameter that it was made from by giving that another type, or else itself.</summary>
    public virtual ParameterNode Origin => this;

    public abstract SqlType SqlType { get; }

    public abstract SqlType TypeIn(Dialect dialect);

    public abstract bool IsNull(object?[]? arguments);

    public abstract object? GetValue(object?[]? arguments);

    public abstract DbParameter CreateParameter(Dialect dialect, object?[]? arguments);

    /// <summary>The values of a list, each as a parameter of its own.</summary>
    public virtual IEnumerable<ParameterNode> Items() => [this];

    /// <summary>A constant that is not null as the engine reads it from text.</summary>
    public abstract string Format(Dialect dialect);
}

internal abstract class ParameterNode<T>(SqlType<T> type, bool canBeNull) : ParameterNode(canBeNull)
{
    public SqlType<T> Type { get; } = type;

    public override SqlType SqlType => Type;

    public override SqlType TypeIn(Dialect dialect) => Type.In(dialect);

    public override bool IsNull(object?[]? arguments) => ValueFrom(arguments) is null;

    public override object? GetValue(object?[]? arguments) => ValueFrom(arguments);

    public override DbParameter CreateParameter(Dialect dialect, object?[]? arguments) =>
        IsNull(arguments) ? Type.In(dialect).CreateNullParameter() : Type.In(dialect).CreateParameter(ValueFrom(arguments)!);

    public override string Format(Dialect dialect) => Type.In(dialect).Format(ValueFrom(null)!);

    public abstract T? ValueFrom(object?[]? arguments);
}

internal sealed class ValueNode<T>(T? value, SqlType<T> type) : ParameterNode<T>(type, value is null)
{
    public T? Value => value;

    public override T? ValueFrom(object?[]? arguments) => value;
}

/// <summary>The place of an argument of a compiled query.</summary>
internal sealed class ArgumentNode<T>(int index, SqlType<T> type) : ParameterNode<T>(type, default(T) is null)
{
    public override bool IsConstant => false;

    public override T? ValueFrom(object?[]? arguments) => arguments is null || index >= arguments.Length
        ? throw new InvalidQueryException("An argument of a compiled query is used outside that query.")
        : (T?)arguments[index];
}

/// <summary>A parameter in the SQL type of what it is compared with or assigned to. It can be NULL whatever its C# type is.</summary>
internal sealed class RetypedNode<T>(ParameterNode source, SqlType<T> type) : ParameterNode<T>(type, source.CanBeNull)
{
    public override bool IsConstant => source.IsConstant;

    public override ParameterNode Origin => source.Origin;

    public override bool IsNull(object?[]? arguments) => source.IsNull(arguments);

    public override object? GetValue(object?[]? arguments) => source.GetValue(arguments);

    public override T? ValueFrom(object?[]? arguments) =>
        source is ParameterNode<T> same ? same.ValueFrom(arguments) : (T?)source.GetValue(arguments);
}

/// <summary>A value that C# works out from other parameters each time the statement is sent.</summary>
/// <param name="source">The expression of parameters that it is made from. It is NULL where that is a parameter and NULL.</param>
/// <param name="compute">Makes the value from that expression and the arguments of a compiled query.</param>
/// <param name="type">Its SQL type.</param>
internal sealed class ComputedNode(Node source, Func<Node, object?[]?, object> compute, SqlType type) : ParameterNode(source.CanBeNull)
{
    public override bool IsConstant => source is ParameterNode { IsConstant: true };

    public override SqlType SqlType => type;

    public Node Source => source;

    public Func<Node, object?[]?, object> Compute => compute;

    public override SqlType TypeIn(Dialect dialect) => type.Retype(this).TypeIn(dialect);

    public override bool IsNull(object?[]? arguments) => source is ParameterNode parameter && parameter.IsNull(arguments);

    public override object? GetValue(object?[]? arguments) => IsNull(arguments) ? null : compute(source, arguments);

    public override DbParameter CreateParameter(Dialect dialect, object?[]? arguments) =>
        type.Retype(this).CreateParameter(dialect, arguments);

    public override string Format(Dialect dialect) => type.Retype(this).Format(dialect);

    // A dialect makes it anew wherever its expression is written, and each time it must get the same placeholder.
    public override bool Equals(object? obj) => obj is ComputedNode other && other.Source == source && other.Compute == compute;

    public override int GetHashCode() => source.GetHashCode();
}

/// <summary>Values that are not null, sent as one parameter so that the text is the same for any number of them.</summary>
internal sealed class ListNode<T>(IReadOnlyList<T> values, SqlType<T> type) : ParameterNode(canBeNull: false)
{
    private ParameterNode[]? _items;

    public override bool IsList => true;

    public override SqlType SqlType => type;

    public override SqlType TypeIn(Dialect dialect) => type.In(dialect);

    public override bool IsNull(object?[]? arguments) => false;

    public override object? GetValue(object?[]? arguments) => values;

    public override DbParameter CreateParameter(Dialect dialect, object?[]? arguments) => type.In(dialect).CreateListParameter(values);

    public override IEnumerable<ParameterNode> Items() => _items ??= [.. values.Select(value => new ValueNode<T>(value, type))];

    public override string Format(Dialect dialect) => throw new System.Diagnostics.UnreachableException();
}
