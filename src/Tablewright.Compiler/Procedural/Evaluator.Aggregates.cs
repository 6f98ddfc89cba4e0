using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Procedural;

// Aggregates over all rows of a query.
internal abstract partial class Evaluator
{
    private static readonly HashSet<string> Aggregates = Ascii.Words(
        "count max min sum avg string_agg array_agg bool_and bool_or every group_concat bit_and bit_or json_agg jsonb_agg json_arrayagg");

    private static readonly Literal Always = new(LiteralKind.Boolean, "true");

    /// <summary>The one value that an aggregate takes of each row, if it takes one.</summary>
    protected virtual Expression? AggregatedBy(Call call) => call.Arguments is [var only] ? only.Value : null;

    /// <summary>An aggregate of values that are all known, and of which none is null.</summary>
    protected virtual object? Combine(Call call, List<object?> values) => (Fold(call.Name.Last.Text), values) switch
    {
        ("count", _) => (decimal)values.Count,
        ("max" or "min" or "sum", []) => null,
        ("max" or "min", [var only]) => only,
        ("max", _) when values.TrueForAll(value => value is decimal) => values.Max(),
        ("min", _) when values.TrueForAll(value => value is decimal) => values.Min(),
        ("sum", _) when values.TrueForAll(value => value is decimal) => values.Cast<decimal>().Sum(),
        _ => Unknown,
    };

    private bool IsAggregate(Call call) => call.HasStar || Aggregates.Contains(Fold(call.Name.Last.Text));

    private bool HasAggregate(Expression value) => SyntaxWalker.Walk(value, node => node is not Subquery).OfType<Call>().Any(IsAggregate);

    private object? Aggregate(Call call, IReadOnlyList<Frame?> group)
    {
        if (call.IsWindowed || (call.HasStar ? Always : AggregatedBy(call)) is not { } argument
            || Filter([.. group], call.Filter) is not { } frames)
        {
            return Unknown;
        }

        var values = Sort(frames, call.OrderBy).ConvertAll(frame => Evaluate(argument, frame));
        values.RemoveAll(value => value is null);
        return !values.TrueForAll(value => value is string or decimal or bool && IsKnown(value)) ? Unknown
            : Combine(call, call.IsDistinct ? [.. values.GroupBy(SortKeyOf, (_, same) => same.First())] : values);
    }
}
