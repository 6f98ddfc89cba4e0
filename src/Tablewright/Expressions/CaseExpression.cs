using Tablewright.Infrastructure;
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
    /// Ends it with the result for all other rows. To give NULL, start with a nullable type: <c>Case&lt;int?&gt;(...)</c>.
    /// </summary>
    public Expr<T> Else(Expr<T>? result)
    {
        Expr<T>?[] results = [.. _branches.Select(branch => branch.Then), result];
        var model = Array.Find(results, each => each is { Type: not DefaultType<T> }) ?? Sql.Value<T>(default!);
        return model.With(new CaseNode([.. _branches.Select(branch => branch.When.Node)], [.. results.Select(model.Adopt)]));
    }
}
