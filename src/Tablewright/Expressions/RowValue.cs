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
    public static Condition operator ==(RowValue<T> left, RowValue<T> right) => left.Compare("=", right.ListFields());

    /// <summary>Whether any of the items differ.</summary>
    public static Condition operator !=(RowValue<T> left, RowValue<T> right) => left.Compare("<>", right.ListFields());

    /// <summary>Whether the first items that differ are in this order.</summary>
    public static Condition operator <(RowValue<T> left, RowValue<T> right) => left.Compare("<", right.ListFields());

    /// <summary>Whether the first items that differ are in this order.</summary>
    public static Condition operator >(RowValue<T> left, RowValue<T> right) => left.Compare(">", right.ListFields());

    /// <summary>Whether all the items equal the values. A null among them matches NULL.</summary>
    public static Condition operator ==(RowValue<T> left, T values) => left.Compare("=", left.AsOperands(values));

    /// <summary>Whether any of the items differ from the values.</summary>
    public static Condition operator !=(RowValue<T> left, T values) => left.Compare("<>", left.AsOperands(values));

    /// <summary>Whether the first item that differs from its value is smaller.</summary>
    public static Condition operator <(RowValue<T> left, T values) => left.Compare("<", left.AsOperands(values));

    /// <summary>Whether the first item that differs from its value is larger.</summary>
    public static Condition operator >(RowValue<T> left, T values) => left.Compare(">", left.AsOperands(values));

    /// <summary>Whether the items equal the values, or the first that differs is smaller.</summary>
    public static Condition operator <=(RowValue<T> left, T values) => left.Compare("<=", left.AsOperands(values));

    /// <summary>Whether the items equal the values, or the first that differs is larger.</summary>
    public static Condition operator >=(RowValue<T> left, T values) => left.Compare(">=", left.AsOperands(values));

    /// <summary>Whether it is among the rows of a query.</summary>
    public Condition In(SelectQuery<T> query) => Sql.InQuery(ListFields(), query.Node);

    /// <summary>Whether it is one of the rows. Each of their values is a parameter.</summary>
    public Condition In(params IEnumerable<T> rows) => Sql.AnyOf(rows.Select(row => this == row));

    /// <summary>Whether it is the same object. Use <c>==</c> to compare in SQL.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <summary>Adds the values as expressions that have no SQL type yet.</summary>
    internal abstract void AddValues(T values, List<IExpr> operands);

    internal static void AddValue<TItem>(Selectable<TItem> item, TItem value, List<IExpr> operands) =>
        operands.Add(item is Expr<TItem> or Condition
            ? Sql.Value(value)
            : throw new InvalidQueryException("Only a row of expressions can take values."));

    internal List<IExpr> AsOperands(T values)
    {
        List<IExpr> operands = [];
        AddValues(values, operands);
        return operands;
    }

    /// <summary>Equality is that of each pair, so that it means what it means for one column.</summary>
    private Condition Compare(string symbol, List<IExpr> others)
    {
        var pairs = ListFields().Zip(others, (own, other) => Typing.Compare(symbol, own, other)).ToList();
        return symbol switch
        {
            "=" => Sql.AllOf(pairs.Select(pair => new Condition(pair))),
            "<>" => Sql.AnyOf(pairs.Select(pair => new Condition(pair))),
            _ when pairs.Exists(pair => pair.Left is ComputedNode || pair.Right is ComputedNode) => CompareInTurn(symbol, others),
            _ => new(new BinaryNode(
                symbol, Functions.Row.Of([.. pairs.Select(pair => pair.Left)]), Functions.Row.Of([.. pairs.Select(pair => pair.Right)]))),
        };
    }

    /// <summary>A value that cannot be stored is another bound for each operator, so no one row of values would do.</summary>
    private Condition CompareInTurn(string symbol, List<IExpr> others)
    {
        var (fields, strict) = (ListFields(), symbol[..1]);
        Condition Test(string test, int index) => new(Typing.Compare(test, fields[index], others[index]));

        var condition = Test(symbol, fields.Count - 1);
        for (var i = fields.Count - 2; i >= 0; i--)
        {
            condition = Test(strict + "=", i) && (Test(strict, i) || condition);
        }

        return condition;
    }
}
