using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// Conditions.
internal sealed partial class Generator
{
    private static readonly string[] Equalities = ["==", "!="];
    private static readonly string[] Comparisons = [.. Equalities, "<", ">", "<=", ">="];
    private static readonly string[] Patterns = ["a%", "%", "_", "%b", "A%", "a\\%", "a\\_b", "%\\\\%", "É", "a_", "", "%'%"];

    private Term Condition(Scope scope, int depth) => dice.Part(() =>
    {
        var logic = depth > 0 ? 1 : 0;
        var subquery = scope.Nesting > 0 ? 1 : 0;
        Term Operand() => Condition(scope, depth - 1);
        return dice.OneOf<Term>(
            (16, () => Comparison(scope, depth)),
            (4, () => Call.Test(dice.Pick("IsNotNull", "IsNull"), AnyTerm(scope, depth))),
            (5, () => InList(scope, depth)),
            (2, () => Between(scope, depth)),
            (Seldom(scope, Kinds.Text) + 1, () => TextTest(scope, depth)),
            (Seldom(scope, Kinds.Bool, Kinds.YesNo), () => Flag(scope, depth)),
            (3, () => RowComparison(scope)),
            (logic * 6, () => Call.Test(dice.Pick("|", "&", "|"), Operand(), Operand())),
            (logic * 4, () => Call.Test("!", Operand())),
            (logic, () => Call.Test(dice.Pick("AnyOf", "AllOf"), dice.Some([80, 60, 30], Operand))),
            (subquery * 3, () => new Subquery("Exists", new(Kinds.Condition, true), Query(scope.Inner, new(null)))),
            (subquery * 3, () => InQuery(scope)),
            (scope.RollupKeys.Length > 0 ? Weight("Grouping", 8) : 0, () => Call.Test("Grouping", dice.Pick(scope.RollupKeys))));
    });

    private Call Comparison(Scope scope, int depth)
    {
        var left = AnyTerm(scope, depth, Traits.Equates);
        var name = dice.Pick([.. left.Kind.Has(Traits.Sorts) ? Comparisons : Equalities, "IsDistinctFrom"]);
        var mixesNumbers = name != "IsDistinctFrom" && left.Kind.Has(Traits.Adds) && dice.Chance(10);
        var right = mixesNumbers ? Leading(NumberKindIn(scope), scope, 0) : Term(left.Kind, scope, depth - 1, valueWeight: 40);
        if (mixesNumbers && right is Constant)
        {
            right = Constant(left.Kind);
        }

        if (left.Kind == Kinds.Pennies && dice.Chance(20))
        {
            right = Constant(new(left.Kind, false), dice.Pick(1.005m, 0.995m, -0.755m));
        }

        return dice.Chance(12) ? Call.Test(name, right, left) : Call.Test(name, left, right);
    }

    /// <summary>Its arguments are the tested expression and then the values.</summary>
    private Call InList(Scope scope, int depth)
    {
        var tested = AnyTerm(scope, depth, Traits.Equates);
        var values = dice.Some([85, 70, 50, 30], () => new Constant(tested.Shape, Sample(tested.Shape)) { IsBare = true });
        return Call.Test(dice.Pick("In", "NotIn"), [tested, .. values]);
    }

    private Call Between(Scope scope, int depth)
    {
        var tested = AnyTerm(scope, depth, Traits.Sorts);
        return Call.Test("Between", tested, Term(tested.Shape, scope, 0), Term(tested.Shape, scope, 0));
    }

    private Call TextTest(Scope scope, int depth)
    {
        var text = Leading(Kinds.Text, scope, depth);
        var plain = new Shape(Kinds.Text, false);
        var name = dice.Pick("StartsWith", "Contains", "EndsWith", "Like");
        return Call.Test(name, text, name == "Like" ? Constant(plain, dice.Pick(Patterns)) : Fit(Term(Kinds.Text, scope, 0, 90), false));
    }

    private Call Flag(Scope scope, int depth) => Call.Test(dice.Pick("Holds", "!"), Leading(FlagKindIn(scope), scope, depth));

    private static Kind FlagKindIn(Scope scope) => scope.OfKind(Kinds.YesNo).Length > 0 ? Kinds.YesNo : Kinds.Bool;

    private RowComparison RowComparison(Scope scope)
    {
        var name = dice.Pick([.. Comparisons, "In"]);
        var traits = name is "==" or "!=" or "In" ? Traits.Equates : Traits.Sorts;
        Term[] left = [AnyTerm(scope, 0, traits), AnyTerm(scope, 0, traits)];
        Term[] Values() => [.. left.Select(item => new Constant(item.Shape, Sample(item.Shape)) { IsBare = true })];
        if (name == "In")
        {
            return new(name, left, dice.Some([90, 70, 50], Values));
        }

        var takesItems = name is not ("<=" or ">=") && dice.Chance(30);
        return new(name, left, takesItems ? [.. left.Select(item => Term(item.Shape, scope, 0))] : Values());
    }

    private Subquery InQuery(Scope scope)
    {
        Term[] operands = [AnyTerm(scope, 0, Traits.Equates), .. dice.Some([20], () => AnyTerm(scope, 0, Traits.Equates))];
        Shape[] shapes = operands is [var only] && only.Kind.Type.IsValueType
            ? [new(only.Kind, dice.Chance(50))]
            : [.. operands.Select(operand => operand.Shape)];
        var name = operands.Length == 1 ? dice.Pick("In", "NotIn") : "In";
        return new(name, new(Kinds.Condition, true), Query(scope.Inner, new(shapes)), operands);
    }

    /// <summary>Equates something of each side, as joins and correlated subqueries mostly do.</summary>
    private Call? Link(Term[] near, Term[] far)
    {
        var pairs = near.Where(term => term.Kind.Has(Traits.Equates))
            .SelectMany(term => far.Where(other => other.Kind == term.Kind).Select(other => Call.Test("==", term, other)))
            .ToList();
        return pairs.Count == 0 ? null : dice.Pick(pairs);
    }
}
