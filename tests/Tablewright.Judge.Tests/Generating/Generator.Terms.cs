using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// Expressions that any kind has.
internal sealed partial class Generator
{
    private static readonly Kind[] Everyday = [Kinds.Int, Kinds.Text, Kinds.Long, Kinds.Decimal, Kinds.Double, Kinds.Bool, Kinds.Date];

    private static Term OrNull(Term term) => term.IsNullable ? term : Admitted(term);

    private static Call Admitted(Term term) => new("OrNull", new(term.Kind, true), term);

    /// <summary>The kind of something in scope, or one that functions give.</summary>
    private Kind KindIn(Scope scope, Traits traits)
    {
        Kind[] present = [.. scope.All.Select(term => term.Kind).Where(kind => kind.Has(traits))];
        return dice.Chance(20) || present.Length == 0 ? dice.PickEarly(Everyday) : dice.Pick(present);
    }

    private Term AnyTerm(Scope scope, int depth, Traits traits = Traits.None) =>
        dice.Part(() => Leading(KindIn(scope, traits), scope, depth));

    /// <summary>An expression that is more than a value where it can be, so that the values beside it have a type to take.</summary>
    private Term Leading(Kind kind, Scope scope, int depth) => Term(kind, scope, depth, valueWeight: kind.Has(Traits.Computed) ? 1 : 0);

    private Term Term(Shape shape, Scope scope, int depth) => Fit(Term(shape.Kind, scope, depth), shape.IsNullable);

    private Term Term(Kind kind, Scope scope, int depth, int valueWeight = 14) => dice.Part(() =>
    {
        var columns = scope.OfKind(kind);
        Term[] alike = [.. scope.All.Where(term => term.Kind != kind && Kinds.AreAlike(kind, term.Kind))];
        var isComputed = kind.Has(Traits.Computed);
        var composite = isComputed && depth > 0 ? 1 : 0;
        var summary = isComputed && depth >= 0 ? 1 : 0;
        return dice.OneOf(
            (columns.Length > 0 ? 30 : 0, () => dice.Pick(columns)),
            (columns.Length > 0 ? valueWeight : 6, () => Constant(kind)),
            (alike.Length > 0 ? 1 : 0, () => new Call("Alike", new(kind, true), OrNull(dice.Pick(alike)))),
            (composite * 9, () => Choice(kind, scope, depth - 1)),
            (composite * (HasFunctions(kind) ? 18 : 0), () => Function(kind, scope, depth - 1)),
            (composite * (scope.Nesting > 0 ? 4 : 0), () => Scalar(kind, scope)),
            (summary * (scope.Ungrouped is not null && kind.Has(Traits.Sorts) ? 30 : 0), () => Aggregate(kind, scope.Ungrouped!)),
            (summary * (scope.AllowsWindows ? 30 : 0), () => Windowed(kind, scope)));
    });

    private Term Fit(Term term, bool isNullable) => (term, isNullable) switch
    {
        _ when term.IsNullable == isNullable => term,
        (Constant { Value: var value }, _) => Constant(new(term.Kind, isNullable), value ?? term.Kind.Samples[0]),
        (_, true) => OrNull(term),
        _ => new Call("Coalesce", new(term.Kind, false), term, Constant(new Shape(term.Kind, false))),
    };

    private Call Choice(Kind kind, Scope scope, int depth)
    {
        var first = Term(kind, scope, depth, valueWeight: 6);
        string Extreme() => dice.Pick("Greatest", "Least");
        var blanked = new Shape(kind, first.IsNullable && kind.Type.IsValueType);
        return dice.OneOf<Call>(
            (4, () => Case(first, scope, depth)),
            (3, () => Coalesce(first, Term(kind, scope, depth))),
            (1, () => new("NullIf", new(kind, true), first, Constant(blanked))),
            (kind.Has(Traits.Sorts) ? 2 : 0, () => new(Extreme(), first.Shape, first, Term(first.Shape, scope, depth))));
    }

    private Call Coalesce(Term first, Term second) => new("Coalesce", second.Shape, Fit(first, isNullable: true), second);

    /// <summary>Its arguments are conditions and results in turn, and last the result for all other rows.</summary>
    private Call Case(Term first, Scope scope, int depth)
    {
        var more = dice.Some([25], () => new[] { Condition(scope, depth), Term(first.Shape, scope, depth) }).SelectMany(pair => pair);
        return new("Case", first.Shape, [Condition(scope, depth), first, .. more, Term(first.Shape, scope, depth)]);
    }

    private Subquery Scalar(Kind kind, Scope scope)
    {
        var query = Query(scope.Inner, new([new(kind, dice.Chance(70))]) { HasOneRow = true });
        return new("Scalar", new(kind, true), query);
    }
}
