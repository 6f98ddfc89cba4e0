using Tablewright.Tree;

namespace Tablewright;

/// <summary>A CASE that still lacks its <see cref="Else"/>. Start one with <c>Case(condition, result)</c>.</summary>
public sealed class CaseExpression<T>
{
    private readonly (Condition When, Expr<T> Then)[] _branches;

    internal CaseExpression((Condition When, Expr<T> Then)[] branches) => _branches = branches;

    /// <summary>Adds a result for the rows that no earlier condition holds for, and this one does.</summary>
    public CaseExpression<T> When(Condition condition, Expr<T> result) => new([.. _branches, (condition, result)]);

    /// <summary>
    /// Ends it with the result for all other rows. Null gives NULL; to select that where the results are of a value type, add
    /// <c>OrNull()</c>.
    /// </summary>
    public Expr<T> Else(Expr<T>? result)
    {
        var type = Typing.Unify([.. _branches.Select(branch => Sql.OrNullValue(branch.Then)), Sql.OrNullValue(result)], out var results);
        return new(new CaseNode([.. _branches.Select(branch => branch.When.Node)], results), type);
    }
}
