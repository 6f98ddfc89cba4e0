using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Binding;

// What the conditions of a checked statement tell of nulls. Views do without it, since the types made of them are kept for good.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>The operands that cannot be null if the condition holds.</summary>
    private static IEnumerable<Expression> NotNullIn(Expression condition) => condition switch
    {
        ColumnReference => [condition],
        Unary { Operator: "not" } negation => [negation.Operand],
        Binary { Schema: null } binary when IsComparison(binary.Operator) => [binary.Left, binary.Right],
        Predicate { Kind: PredicateKind.IsNull, IsNegated: true } test => test.Operands,
        Predicate { Kind: PredicateKind.IsTrue or PredicateKind.IsFalse or PredicateKind.Between, IsNegated: false } test => test.Operands,
        Predicate { Kind: PredicateKind.Like or PredicateKind.ILike } test => test.Operands.Take(2),

        // NOT IN and ALL hold for a null if there is nothing to compare it with.
        Predicate { Words: "in" or "= any" } test => test.Operands.Take(1),
        _ => [],
    };

    /// <summary>What is known of a value that has been bound, in the rows that the FILTER of an aggregate lets through.</summary>
    protected Nullness NullsIfPassed(Expression value, Expression? filter)
    {
        BoundColumn<TType>? ColumnOf(Expression expression) =>
            expression is ColumnReference reference && _references.TryGetValue(reference.Name.Span, out var found) ? found.Column : null;

        var proven = Binary.Conjuncts(filter).SelectMany(NotNullIn).Select(ColumnOf).NotNull().ToList();
        return ColumnOf(value) is { } column && Narrowed(column, proven) is var narrowed && !ReferenceEquals(narrowed, column)
            ? narrowed.Nulls
            : Operand(value).Nulls;
    }

    /// <summary>A value from a source shows that no outer join has filled its place with nulls.</summary>
    private static BoundColumn<TType> Narrowed(BoundColumn<TType> column, List<BoundColumn<TType>> proven) =>
        proven.Exists(other => other.Slot == column.Slot) ? column with { Nulls = Nullness.Never, NullsIfJoined = null }
        : column.NullsIfJoined is { } own && column.Source is not null && proven.Exists(other => other.Source == column.Source)
            ? column with { Nulls = own, NullsIfJoined = null }
        : column;

    /// <summary>The same columns, as they are in the rows for which a condition holds.</summary>
    /// <param name="visible">The columns to narrow.</param>
    /// <param name="condition">The condition.</param>
    /// <param name="all">All that the condition sees of its own query.</param>
    private Visible<TType> Narrow(Visible<TType> visible, Expression? condition, Visible<TType> all)
    {
        if (!IsChecking || condition is null || !ConditionsRuleOutNull)
        {
            return visible;
        }

        var scope = new Scope<TType>(null, all);
        var proven = Binary.Conjuncts(condition).SelectMany(NotNullIn).OfType<ColumnReference>()
            .Select(reference => FindColumn(reference.Name, scope).Column).NotNull().ToList();
        return proven.Count == 0 ? visible : visible.With(column => Narrowed(column, proven));
    }
}
