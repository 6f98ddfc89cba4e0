using System.ComponentModel;
using System.Runtime.CompilerServices;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>Several things that are selected as one tuple, or compared as one row. Make one with <c>Row(a, b)</c>.</summary>
/// <typeparam name="T">The tuple.</typeparam>
public abstract class RowValue<T> : Selectable<T>
    where T : struct, ITuple
{
    internal RowValue()
    {
    }

    /// <summary>Whether all the items are equal.</summary>
    public static Condition operator ==(RowValue<T> left, RowValue<T> right) => left.Compare("=", right.ToNode());

    /// <summary>Whether any of the items differ.</summary>
    public static Condition operator !=(RowValue<T> left, RowValue<T> right) => left.Compare("<>", right.ToNode());

    /// <summary>Whether the first items that differ are in this order.</summary>
    public static Condition operator <(RowValue<T> left, RowValue<T> right) => left.Compare("<", right.ToNode());

    /// <summary>Whether the first items that differ are in this order.</summary>
    public static Condition operator >(RowValue<T> left, RowValue<T> right) => left.Compare(">", right.ToNode());

    /// <summary>Whether all the items equal the values.</summary>
    public static Condition operator ==(RowValue<T> left, T values) => left.Compare("=", left.ToNode(values));

    /// <summary>Whether any of the items differ from the values.</summary>
    public static Condition operator !=(RowValue<T> left, T values) => left.Compare("<>", left.ToNode(values));

    /// <summary>Whether the first item that differs from its value is smaller.</summary>
    public static Condition operator <(RowValue<T> left, T values) => left.Compare("<", left.ToNode(values));

    /// <summary>Whether the first item that differs from its value is larger.</summary>
    public static Condition operator >(RowValue<T> left, T values) => left.Compare(">", left.ToNode(values));

    /// <summary>Whether the items equal the values, or the first that differs is smaller.</summary>
    public static Condition operator <=(RowValue<T> left, T values) => left.Compare("<=", left.ToNode(values));

    /// <summary>Whether the items equal the values, or the first that differs is larger.</summary>
    public static Condition operator >=(RowValue<T> left, T values) => left.Compare(">=", left.ToNode(values));

    /// <summary>Whether it is among the rows of a query.</summary>
    public Condition In(SelectQuery<T> query) => new(Functions.InQuery.Of(ToNode(), new SubqueryNode(query.Node)));

    /// <summary>Whether it is one of the rows. Each of their values is a parameter.</summary>
    public Condition In(params IEnumerable<T> rows) => Sql.AnyOf(rows.Select(row => this == row));

    /// <summary>Whether it is the same object. Use <c>==</c> to compare in SQL.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <summary>The values as parameters of the items' SQL types.</summary>
    internal abstract Node[] Bind(T values);

    internal static Node Bind<TItem>(Selectable<TItem> item, TItem value) =>
        item is Expr<TItem> expression
            ? expression.Bind(value)
            : throw new InvalidQueryException("Only a row of expressions can take values.");

    private FunctionNode ToNode() => Functions.Row.Of([.. ListFields().Select(field => field.Node)]);

    private FunctionNode ToNode(T values) => Functions.Row.Of(Bind(values));

    private Condition Compare(string symbol, Node other) => new(new BinaryNode(symbol, ToNode(), other));
}
