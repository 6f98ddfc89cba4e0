using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// The functions and operators that give one kind.
internal sealed partial class Generator
{
    private static readonly DatePart[] DateUnits = [DatePart.Day, DatePart.Month, DatePart.Year, DatePart.Week, DatePart.Quarter];
    private static readonly DatePart[] TimeUnits = [.. DateUnits, DatePart.Hour, DatePart.Minute, DatePart.Second];
    private static readonly Kind[] Moments = [Kinds.Date, Kinds.DateTime, Kinds.Instant];

    private static bool HasFunctions(Kind kind) =>
        kind.Has(Traits.Adds) || kind == Kinds.Text || kind == Kinds.Bool || Moments.Contains(kind);

    private static bool HasFractions(Kind kind) => kind.Has(Traits.Adds) && kind != Kinds.Int && kind != Kinds.Long;

    /// <summary>The weight of what is worth trying only on a column of one of the kinds.</summary>
    private static int Seldom(Scope scope, params Kind[] needed) => needed.Any(kind => scope.OfKind(kind).Length > 0) ? 3 : 0;

    private Term Function(Kind kind, Scope scope, int depth) =>
        kind.Has(Traits.Adds) ? NumberFunction(kind, scope, depth)
        : kind == Kinds.Text ? TextFunction(scope, depth)
        : kind == Kinds.Bool ? BoolFunction(scope, depth)
        : DateFunction(kind, scope, depth);

    private Call BoolFunction(Scope scope, int depth)
    {
        Term Operand() => Fit(Leading(FlagKindIn(scope), scope, depth), isNullable: false);
        return dice.OneOf<Call>(
            (2, () => new("IsTrue", new(Kinds.Bool, false), Condition(scope, depth))),
            (2, () => new("OrNull", new(Kinds.Bool, true), Condition(scope, depth))),
            (1, () => new(dice.Pick("&", "|"), new(Kinds.Bool, false), Operand(), Operand())));
    }

    private Term NumberFunction(Kind kind, Scope scope, int depth)
    {
        Term Operand() => Leading(kind, scope, depth);
        return dice.OneOf(
            (12, () => Arithmetic(kind, scope, depth)),
            (2, () => Call.Strict(dice.Pick("Abs", "Negate"), kind, Operand())),
            (HasFractions(kind) ? 2 : 0, () => Call.Strict(dice.Pick("Floor", "Ceiling"), kind, Operand())),
            (HasFractions(kind) ? 2 : 0, () => Call.Strict("Round", kind, Operand(), Model.Constant.Option(dice.Below(3)))),
            (Everyday.Contains(kind) ? 3 : 0, () => Call.Strict("Cast", kind, Leading(NumberKindIn(scope), scope, depth))),
            (kind == Kinds.Int ? 8 : 0, () => IntFunction(scope, depth)),
            (kind == Kinds.Double ? 1 : 0, () => Call.Strict("Sqrt", kind, Call.Strict("Abs", kind, Operand()))),
            (kind == Kinds.Double ? Seldom(scope, Moments) : 0, () => Distance("SecondsBetween", kind, TimeKindIn(scope), scope, depth)));
    }

    private Kind NumberKindIn(Scope scope) =>
        dice.Pick([Kinds.Int, .. scope.All.Select(term => term.Kind).Where(kind => kind.Has(Traits.Adds)).Distinct()]);

    private Kind TimeKindIn(Scope scope) => scope.OfKind(Kinds.Instant).Length > 0 && dice.Chance(80) ? Kinds.Instant : Kinds.DateTime;

    private Call Arithmetic(Kind kind, Scope scope, int depth)
    {
        var symbol = HasFractions(kind) ? dice.Pick("+", "-", "*", "/") : dice.Pick("+", "-", "*", "/", "%");
        var narrower = kind == Kinds.Int ? Kinds.Short : Kinds.Int;
        var leftKind = dice.Chance(10) ? narrower : kind;
        var rightKind = dice.Chance(25) && (leftKind == kind || kind == Kinds.Int) ? narrower : kind;
        var left = Term(leftKind, scope, depth, valueWeight: 4);
        var right = Term(rightKind, scope, symbol is "+" or "-" ? depth : 0);
        return Call.Strict(symbol, kind, left, symbol is "/" or "%" ? NotZero(right) : right);
    }

    /// <summary>An engine may divide in rows that the query then leaves out, so no divisor is ever zero.</summary>
    private Term NotZero(Term divisor)
    {
        var zero = Convert.ChangeType(0, divisor.Kind.Type, System.Globalization.CultureInfo.InvariantCulture);
        return divisor is Constant { Value: var value } && !zero.Equals(value)
            ? divisor
            : new Call("NullIf", new(divisor.Kind, true), divisor, Constant(divisor.Shape, zero));
    }

    private Term IntFunction(Scope scope, int depth)
    {
        Term Text() => Leading(Kinds.Text, scope, depth);
        return dice.OneOf<Term>(
            (2, () => new Call("Length", new(Kinds.Int, true), Text())),
            (2, () => new Call("Position", new(Kinds.Int, true), Text(), Term(new Shape(Kinds.Text, false), scope, 0))),
            (2, () => Call.Strict("Fragment", Kinds.Int, Leading(Kinds.Int, scope, depth), Number(dice.Below(3)))),
            (1, () => Call.Strict("Cast", Kinds.Int, Call.Strict("Cast", Kinds.Text, Leading(Kinds.Int, scope, depth)))),
            (Seldom(scope, Moments) * 2, () => Extract(scope, depth)),
            (Seldom(scope, Kinds.Date), () => Distance("DaysBetween", Kinds.Int, Kinds.Date, scope, depth)));
    }

    private Call Extract(Scope scope, int depth)
    {
        var kind = dice.Pick(Array.FindAll(Moments, moment => scope.OfKind(moment).Length > 0));
        var part = dice.Pick([.. kind == Kinds.Date ? DateUnits : TimeUnits, DatePart.DayOfWeek, DatePart.DayOfYear]);
        return Call.Strict("Extract", Kinds.Int, Model.Constant.Option(part), Leading(kind, scope, depth));
    }

    /// <summary>Days are brought down to a small number, so that arithmetic on them cannot overflow.</summary>
    private Call Distance(string name, Kind result, Kind moment, Scope scope, int depth)
    {
        var distance = Call.Strict(name, result, Leading(moment, scope, depth), Term(moment, scope, depth));
        return result == Kinds.Int ? Call.Strict("%", result, distance, Number(400)) : distance;
    }

    private Call TextFunction(Scope scope, int depth)
    {
        var kind = Kinds.Text;
        Term Text() => Leading(kind, scope, depth);
        Term Part() => Term(new Shape(kind, false), scope, 0);
        Term Start() => Number(dice.PickEarly([1, 2, 3, 5, 0, -1]));
        return dice.OneOf(
            (4, () => Call.Strict("+", kind, Text(), Term(kind, scope, depth))),
            (3, () => Call.Strict(dice.Pick("Lower", "Upper", "Trim"), kind, Text())),
            (1, () => Call.Strict("Substring", kind, Text(), Start())),
            (1, () => Call.Strict("Substring", kind, Text(), Start(), Number(dice.Pick(1, 2, 0)))),
            (1, () => Call.Strict("Replace", kind, Text(), Part(), Constant(new(kind, false), dice.Pick("b", "", "%é")))),
            (2, () => Call.Strict("Cast", kind, Leading(dice.PickEarly([Kinds.Int, Kinds.Long, Kinds.Date, Kinds.Guid]), scope, depth))));
    }

    private Call DateFunction(Kind kind, Scope scope, int depth)
    {
        Term Unit() => Model.Constant.Option(dice.Pick(kind == Kinds.Date ? DateUnits : TimeUnits));
        Term Count() => dice.Chance(30)
            ? Call.Strict("%", Kinds.Int, Term(new Shape(Kinds.Int, false), scope, 0), Number(10))
            : Number(dice.Pick(1, -1, 12));
        return dice.OneOf(
            (2, () => Call.Strict("DateTrunc", kind, Unit(), Leading(kind, scope, depth))),
            (2, () => Call.Strict("DateAdd", kind, Unit(), Count(), Leading(kind, scope, depth))),
            (kind == Kinds.Date ? 1 : 0, () => Call.Strict("DateOf", kind, Leading(TimeKindIn(scope), scope, depth))),
            (1, () => Call.Strict("Cast", kind, Leading(dice.Pick(Moments), scope, depth))));
    }
}
