using System.ComponentModel;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A SQL expression, whatever its type is.</summary>
public interface IExpr : ISortKey
{
    internal Node Node { get; }

    internal SqlType SqlType { get; }

    internal SqlType TypeIn(Dialect dialect);

    /// <summary>Another expression of the same type.</summary>
    internal IExpr WithNode(Node node);

    /// <summary>Another expression of the same C# type, in the usual SQL type of that.</summary>
    internal IExpr InUsualType(Node node);

    /// <summary>Another expression of the same C# type, in the model's SQL type. Null if that is not for this C# type.</summary>
    internal IExpr? WithTypeOf(IExpr model, Node node);

    /// <summary>The condition that it is one of the values, which are of its C# type and not null.</summary>
    internal Node InObjects(IEnumerable<object> values);

    /// <summary>A value, or an argument of a compiled query, as a parameter of its SQL type.</summary>
    internal ParameterNode BindObject(object? value);
}

/// <summary>An expression that can stand where a <typeparamref name="T"/> is wanted: one of text does where text or null is.</summary>
public interface IOperand<out T> : IExpr;

/// <summary>A SQL expression whose values are <typeparamref name="T"/>, which says too whether it can be NULL.</summary>
public class Expr<T> : Selectable<T>, IOperand<T>
{
    internal Expr(Node node, SqlType<T> type) => (Node, Type) = (node, type);

    Node IExpr.Node => Node;

    SqlType IExpr.SqlType => Type;

    SortKey ISortKey.Key => Asc();

    internal Node Node { get; }

    internal SqlType<T> Type { get; }

    /// <summary>Makes a parameter of a value.</summary>
    public static implicit operator Expr<T>(T value) => Sql.Value(value);

    /// <summary>SQL's <c>=</c>.</summary>
    public static Condition operator ==(Expr<T> left, IOperand<T?> right) => left.Compare("=", right);

    /// <summary>SQL's <c>&lt;&gt;</c>.</summary>
    public static Condition operator !=(Expr<T> left, IOperand<T?> right) => left.Compare("<>", right);

    /// <summary>SQL's <c>&lt;</c>.</summary>
    public static Condition operator <(Expr<T> left, IOperand<T?> right) => left.Compare("<", right);

    /// <summary>SQL's <c>&gt;</c>.</summary>
    public static Condition operator >(Expr<T> left, IOperand<T?> right) => left.Compare(">", right);

    /// <summary>SQL's <c>&lt;=</c>.</summary>
    public static Condition operator <=(Expr<T> left, IOperand<T?> right) => left.Compare("<=", right);

    /// <summary>SQL's <c>&gt;=</c>.</summary>
    public static Condition operator >=(Expr<T> left, IOperand<T?> right) => left.Compare(">=", right);

    /// <summary>SQL's <c>=</c>, or <c>IS NULL</c> if the value is null.</summary>
    [OverloadResolutionPriority(1)]
    public static Condition operator ==(Expr<T> left, T? value) => left.Compare("=", value);

    /// <summary>SQL's <c>&lt;&gt;</c>, or <c>IS NOT NULL</c> if the value is null.</summary>
    [OverloadResolutionPriority(1)]
    public static Condition operator !=(Expr<T> left, T? value) => left.Compare("<>", value);

    /// <summary>SQL's <c>&lt;</c>.</summary>
    public static Condition operator <(Expr<T> left, T value) => left.Compare("<", value);

    /// <summary>SQL's <c>&gt;</c>.</summary>
    public static Condition operator >(Expr<T> left, T value) => left.Compare(">", value);

    /// <summary>SQL's <c>&lt;=</c>.</summary>
    public static Condition operator <=(Expr<T> left, T value) => left.Compare("<=", value);

    /// <summary>SQL's <c>&gt;=</c>.</summary>
    public static Condition operator >=(Expr<T> left, T value) => left.Compare(">=", value);

    /// <summary>SQL's <c>||</c>: the two texts as one, which is NULL if either is.</summary>
    /// <remarks>It is declared for every type, because C# would otherwise join the string to the expression's <c>ToString()</c>.</remarks>
    public static Expr<T> operator +(Expr<T> left, string right) => Concatenate(left.UsualNode(), Sql.Value(right).Node);

    /// <inheritdoc cref="op_Addition(Expr{T}, string)"/>
    public static Expr<T> operator +(string left, Expr<T> right) => Concatenate(Sql.Value(left).Node, right.UsualNode());

    /// <summary>SQL's <c>IS NULL</c>.</summary>
    public Condition IsNull() => new(Functions.IsNull.Of(Node));

    /// <summary>SQL's <c>IS NOT NULL</c>.</summary>
    public Condition IsNotNull() => new(Functions.IsNotNull.Of(Node));

    /// <summary>Like <c>!=</c>, but NULL counts as a value: it differs from all others and not from itself.</summary>
    public Condition IsDistinctFrom(IOperand<T?> other)
    {
        var nodes = new Node[2];
        Typing.Unify([this, other ?? (IExpr)Sql.OrNullValue<T>(null)], nodes, Use.Tested);
        return new(Functions.IsDistinct.Of(nodes));
    }

    /// <inheritdoc cref="IsDistinctFrom(IOperand{T})"/>
    [OverloadResolutionPriority(1)]
    public Condition IsDistinctFrom(T? value) =>
        CanEqual(value) ? new(Functions.IsDistinct.Of(Node, Bind(value))) : IsDistinctFrom(Sql.Value(value));

    /// <summary>SQL's <c>BETWEEN</c>, which includes both ends.</summary>
    public Condition Between(Expr<T> low, Expr<T> high)
    {
        Expr<T>[] operands = [this.Sortable(), Sql.OrNullValue(low).Sortable(), Sql.OrNullValue(high).Sortable()];
        Typing.Unify(operands, out var nodes, Node is ParameterNode ? Use.Result : Use.Bound);
        var test = Functions.Between.Of(nodes[0], Typing.Bound(nodes[1], isUpwards: true), Typing.Bound(nodes[2], isUpwards: false));
        return new(nodes[0] == Node ? test : Typing.Narrowed(Typing.Narrowed(test, this, ">=", operands[1]), this, "<=", operands[2]));
    }

    /// <summary>Whether it is one of the values, which are sent as one parameter. A null among them matches NULL.</summary>
    public Condition In(params IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        List<T> listed = [.. values];
        var hasNull = listed.RemoveAll(value => value is null) > 0;
        if (Type.IsSpecial && !listed.TrueForAll(CanEqual))
        {
            return this.Usual().In(hasNull ? [.. listed, default!] : listed);
        }

        var function = Type.IsBytes ? Functions.InBytesList : Functions.InList;
        var found = new Condition(function.Of(Node, new ListNode<T>(listed, Type)));
        return hasNull ? found || IsNull() : found;
    }

    /// <summary>Whether it is none of the values. A null among them rules out NULL, and no more than that.</summary>
    public Condition NotIn(params IEnumerable<T> values) => !In(values);

    /// <summary>Whether it is among the rows of a query of one column.</summary>
    public Condition In(IQuery<T?> query) => In(query.Select);

    /// <summary>SQL's <c>NOT IN</c>, which holds for no row at all if the query gives a NULL.</summary>
    public Condition NotIn(IQuery<T?> query) => !In(query);

    /// <summary>Sorts by it from the smallest up.</summary>
    public SortKey Asc() => new(this.Sortable(), isDescending: false);

    /// <summary>Sorts by it from the largest down.</summary>
    public SortKey Desc() => new(this.Sortable(), isDescending: true);

    /// <summary>Whether it is the same object. Use <c>==</c> to compare in SQL.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    SqlType IExpr.TypeIn(Dialect dialect) => Type.In(dialect);

    IExpr IExpr.WithNode(Node node) => With(node);

    IExpr IExpr.InUsualType(Node node) => Sql.Literal<T>(node);

    IExpr? IExpr.WithTypeOf(IExpr model, Node node) =>
        (model.SqlType as SqlType<T> ?? model.SqlType.Bare as SqlType<T>) is { } type ? new Expr<T>(node, type) : null;

    Node IExpr.InObjects(IEnumerable<object> values) => In(values.Select(value => (T)value)).Node;

    ParameterNode IExpr.BindObject(object? value) => value switch
    {
        null => Type.Retype(Typing.Null()),
        T typed => Bind(typed),
        IExpr { Node: ParameterNode argument } when argument.SqlType.ValueType == Type.ValueType => Type.Retype(argument),
        _ => throw new InvalidQueryException(
            $"A value of {FieldReader.NameOf(typeof(T))} is needed {(Node is ColumnNode ? $"for '{Node}'" : "here")}, "
            + $"not {(value is null ? "null" : FieldReader.NameOf(value.GetType()))}."),
    };

    internal Expr<T> With(Node node) => new(node, Type);

    internal Expr<T> Apply(Function function, params Node[] others) => With(function.Of([Node, .. others]));

    /// <summary>A value as a parameter of this expression's SQL type.</summary>
    internal ValueNode<T> Bind(T? value) => new(value, Type);

    /// <summary>The node of a value that is to stand where this expression does, in its SQL type.</summary>
    internal Node Adopt(IExpr? other) => Typing.Into(other, this);

    /// <summary>Applies a function to it and another expression, which are first brought into one type.</summary>
    internal Expr<T> Combine(Function function, Expr<T>? other)
    {
        var type = Typing.Unify([this, Sql.OrNullValue(other)], out var arguments, function == Functions.NullIf ? Use.Tested : Use.Result);
        return new(function.Of(arguments), type);
    }

    internal Condition In(SelectNode query) => Sql.InQuery([this], Sql.SingleColumn(query).Query);

    internal Condition Compare(string symbol, IExpr? other) => new(Typing.Test(symbol, this, other ?? Sql.OrNullValue<T>(null)));

    internal override Selectable<T> ReadAs(IReadOnlyList<IExpr> fields, ref int index) =>
        fields[index++] is Expr<T> field && (field.Type != Type || field.Node.CanBeNull != Node.CanBeNull) ? field : this;

    internal override void AddFields(List<IExpr> fields) => fields.Add(this);

    internal override RowReader<T> CreateReader(Dialect dialect, ref int ordinal) => new ValueReader<T>(Type.In(dialect), Node, ordinal++);

    private static Expr<T> Concatenate(Node left, Node right) => typeof(T) == typeof(string)
        ? Sql.Literal<T>(new BinaryNode("||", left, right))
        : throw new InvalidQueryException("Only text can be joined to a string. Use Cast<string>(...) first.");

    /// <summary>False for a number that would be rounded on its way to the database.</summary>
    private bool CanEqual(T? value) => !Type.IsSpecial || value is null || Type.Unit?.NumberSteps?.Has(value) is not false;

    private Condition Compare(string symbol, T? value) => !Type.IsSpecial || (symbol is "=" or "<>" && CanEqual(value))
        ? new(new BinaryNode(symbol, Node, Bind(value)))
        : Compare(symbol, Sql.Value(value));
}
