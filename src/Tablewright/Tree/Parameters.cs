using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Tree;

/// <summary>A value that is sent apart from the text. Those of a compiled query come from its arguments.</summary>
internal abstract class ParameterNode(bool canBeNull) : Node(canBeNull)
{
    public virtual bool IsList => false;

    public abstract SqlType TypeIn(Dialect dialect);

    public abstract bool IsNull(object?[]? arguments);

    public abstract object? GetValue(object?[]? arguments);

    public abstract DbParameter CreateParameter(Dialect dialect, object?[]? arguments);
}

internal abstract class ParameterNode<T>(SqlType<T> type, bool canBeNull) : ParameterNode(canBeNull)
{
    public SqlType<T> Type { get; } = type;

    public abstract ParameterNode<T> WithType(SqlType<T> other);

    public override SqlType TypeIn(Dialect dialect) => Type.In(dialect);

    public override bool IsNull(object?[]? arguments) => ValueFrom(arguments) is null;

    public override object? GetValue(object?[]? arguments) => ValueFrom(arguments);

    public override DbParameter CreateParameter(Dialect dialect, object?[]? arguments) =>
        ValueFrom(arguments) is { } value ? Type.In(dialect).CreateParameter(value) : Type.In(dialect).CreateNullParameter();

    protected abstract T? ValueFrom(object?[]? arguments);
}

internal sealed class ValueNode<T>(T? value, SqlType<T> type) : ParameterNode<T>(type, value is null)
{
    public T? Value => value;

    public override ParameterNode<T> WithType(SqlType<T> other) => new ValueNode<T>(value, other);

    public override bool Matches(Node other) =>
        other is ValueNode<T> node && EqualityComparer<T>.Default.Equals(value, node.ValueFrom(null));

    protected override T? ValueFrom(object?[]? arguments) => value;
}

/// <summary>The place of an argument of a compiled query.</summary>
internal sealed class ArgumentNode<T>(int index, SqlType<T> type) : ParameterNode<T>(type, default(T) is null)
{
    private int Index => index;

    public override ParameterNode<T> WithType(SqlType<T> other) => new ArgumentNode<T>(index, other);

    public override bool Matches(Node other) => other is ArgumentNode<T> node && node.Index == index;

    protected override T? ValueFrom(object?[]? arguments) => arguments is null || index >= arguments.Length
        ? throw new InvalidQueryException("An argument of a compiled query is used outside that query.")
        : (T?)arguments[index];
}

/// <summary>Values that are not null, sent as one parameter so that the text is the same for any number of them.</summary>
internal sealed class ListNode<T>(IReadOnlyList<T> values, SqlType<T> type) : ParameterNode(canBeNull: false)
{
    public override bool IsList => true;

    public override SqlType TypeIn(Dialect dialect) => type.In(dialect);

    public override bool IsNull(object?[]? arguments) => false;

    public override object? GetValue(object?[]? arguments) => values;

    public override DbParameter CreateParameter(Dialect dialect, object?[]? arguments) => type.In(dialect).CreateListParameter(values);
}
