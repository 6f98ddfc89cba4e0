using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A call of an aggregate function, to which clauses can be added.</summary>
public sealed class Aggregate<T> : Expr<T>
{
    private readonly CallSyntax _call;

    internal Aggregate(CallSyntax call, SqlType<T> type)
        : base(new CallNode(call), type) => _call = call;

    /// <summary>Takes each value once.</summary>
    [NotOn("StringAgg with Distinct", "sqlite", After = nameof(Sql.StringAgg))]
    public Aggregate<T> Distinct() => _call.Arguments[0] == Functions.Star
        ? throw new InvalidQueryException("Count() counts rows. To count distinct values, give it the column: Count(column).Distinct().")
        : new(_call with { IsDistinct = true }, Type);

    /// <summary>Takes only the rows for which the condition holds.</summary>
    public Aggregate<T> Filter(Condition condition) => new(_call with { Filter = Condition.Both(_call.Filter, condition) }, Type);

    /// <summary>Takes the values in this order.</summary>
    public Aggregate<T> OrderBy(params IEnumerable<ISortKey> keys) =>
        new(_call with { OrderBy = SortKey.Append(_call.OrderBy, keys) }, Type);

    /// <summary>Computes it for each row over a window, or over all rows without one.</summary>
    [NotOn("StringAgg with Over", "mysql", After = nameof(Sql.StringAgg))]
    public Expr<T> Over(WindowSpec? window = null) => With(new CallNode(_call with { Over = window ?? WindowSpec.All }));
}

/// <summary>A call of a window function, which has a value only once it has a window.</summary>
public sealed class WindowFunction<T>
{
    private readonly Func<WindowSpec, Expr<T>> _over;

    internal WindowFunction(Func<WindowSpec, Expr<T>> over) => _over = over;

    /// <summary>Computes it for each row over a window, or over all rows without one.</summary>
    public Expr<T> Over(WindowSpec? window = null) => _over(window ?? WindowSpec.All);
}
