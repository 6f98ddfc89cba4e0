using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// Aggregates, window functions and sort keys.
internal sealed partial class Generator
{
    private Order Order(Term key) => new(key, dice.Chance(40), dice.PickEarly<bool?>([null, true, false]));

    private Summary Aggregate(Kind kind, Scope rows)
    {
        var summary = Summarize(kind, rows);
        summary.IsDistinct = summary.Arguments is [var value, ..] && value.Kind.Has(Traits.Equates) && dice.Chance(15);
        if (summary.Name == "StringAgg")
        {
            var keys = summary.IsDistinct ? [] : dice.Some([50], () => Order(AnyTerm(rows, 0, Traits.Sorts)));
            summary.OrderBy = [.. keys, Order(summary.Arguments[0])];
        }

        return summary;
    }

    private Summary Summarize(Kind kind, Scope rows)
    {
        var (count, result) = (new Shape(Kinds.Long, false), new Shape(kind, true));
        Term Of(Kind argument) => Leading(argument, rows, dice.Chance(30) ? 1 : 0);
        var summary = dice.OneOf<Summary>(
            (kind == Kinds.Long ? 4 : 0, () => new("Count", count, dice.Some([60], () => AnyTerm(rows, 0)))),
            (kind == Kinds.Long ? 3 : 0, () => new("Sum", result, Of(dice.Chance(20) ? Kinds.Short : Kinds.Int))),
            (kind.Has(Traits.Sorts) ? 2 : 0, () => new(dice.Pick("Min", "Max"), result, Of(kind))),
            (HasFractions(kind) ? 3 : 0, () => new(dice.Pick("Sum", "Avg"), result, Of(kind))),
            (kind == Kinds.Decimal ? 2 : 0, () => new("Avg", result, Of(Kinds.Int))),
            (kind == Kinds.Decimal ? 1 : 0, () => new("Sum", result, Of(Kinds.Long))),
            (kind == Kinds.Text ? 2 : 0, () => new("StringAgg", result, Of(kind), Model.Constant.Option(dice.Pick(",", "", "'\\")))));
        summary.Filter = dice.Maybe(15, () => Condition(rows, 0));
        return summary;
    }

    private Summary Windowed(Kind kind, Scope scope)
    {
        var rows = scope with { AllowsWindows = false, Outer = [], Nesting = 0 };
        var (always, result) = (new Shape(kind, false), new Shape(kind, true));
        Term Place(int least) => Model.Constant.Option(least + dice.Below(3));
        var summary = dice.OneOf<Summary>(
            (kind == Kinds.Long ? 6 : 0, () => new(dice.Pick("RowNumber", "Rank", "DenseRank"), always)),
            (kind == Kinds.Double ? 3 : 0, () => new(dice.Pick("PercentRank", "CumeDist"), always)),
            (kind == Kinds.Int ? 1 : 0, () => new("Ntile", always, Place(1))),
            (2, () => new(dice.Pick("Lag", "Lead"), result, Leading(kind, rows, 0), Place(0))),
            (2, () => new(dice.Pick("FirstValue", "LastValue", "LastNonNull"), result, Leading(kind, rows, 0))),
            (1, () => new("NthValue", result, Leading(kind, rows, 0), Place(1))),
            (kind.Has(Traits.Sorts) ? 5 : 0, () => Summarize(kind, rows)));
        summary.Over = dice.Part(() => Window(summary, rows));
        return summary;
    }

    private Window Window(Summary summary, Scope rows)
    {
        var partition = dice.Some([50], () => AnyTerm(rows, 0, Traits.Equates));
        var keys = dice.Some([70], () => Order(AnyTerm(rows, 0, Traits.Sorts)));
        var frame = dice.Maybe(35, () =>
        {
            var unit = dice.OneOf((3, () => "Rows"), (2, () => "Range"), (Weight("Groups", 1), () => "Groups"));
            var (from, to) = (dice.Pick<int?>(null, -1, 0, -2, 1), dice.Pick<int?>(0, null, 1, -1, 2));
            return from > to ? new WindowFrame(unit, to, from) : new(unit, from, to);
        });
        if (frame is { Unit: "Range" } and not { From: null or 0, To: null or 0 })
        {
            return new(partition, [Order(Leading(Kinds.Int, rows, 0))], frame);
        }

        if (summary.SeesPlaces || frame is { Unit: "Rows" })
        {
            keys = [.. keys, .. rows.Identity.Select(Order)];
        }

        return new(partition, keys, frame);
    }
}
