using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Finds selected items that an outer join can make NULL, although their C# type has no null.</summary>
internal static class OuterJoinCheck
{
    /// <summary>What is NULL as soon as one of its arguments is.</summary>
    private static readonly HashSet<string> Strict =
    [
        "Add", "Subtract", "Multiply", "Divide", "Remainder", "Minus", "Cast", "Lower", "Upper", "Trim", "Substring", "Replace",
        "Abs", "Floor", "Ceiling", "Round", "Sqrt", "Power", "DaysBetween", "Extract", "DateTrunc", "DateAdd", "DateOf",
    ];

    public static void Check(Body body, Item item, Func<Source, bool> isOptional)
    {
        if (item.Term is CallTerm { Name: "Row" } row)
        {
            row.Arguments.ForEach(part => Check(body, new(part, part.Code), isOptional));
            return;
        }

        var inputs = Inputs(item.Term).ToList();
        if (inputs.OfType<ColumnTerm>().FirstOrDefault(column => isOptional(column.Source)) is { } optional
            && inputs.All(PromisesValue) && (item.Term is ColumnTerm || item.Term.Code.HoldsNull() != true))
        {
            body.Report(Rules.NeedsOrNull, item.Written.Syntax, optional, optional.Source);
        }
    }

    /// <summary>The terms whose NULL becomes that of the whole.</summary>
    private static IEnumerable<Term> Inputs(Term term) => term switch
    {
        CallTerm call when Strict.Contains(call.Name) => call.Arguments.SelectMany(Inputs),
        CallTerm { Name: "Coalesce", Arguments: [.., var fallback] } => Inputs(fallback),
        _ => [term],
    };

    private static bool PromisesValue(Term term) => term switch
    {
        ColumnTerm { Column: { } column } => !column.IsNullable,
        ColumnTerm { IsRecord: true } record => record.Source.Table?.Columns.Exists(column => !column.IsNullable) == true,
        ColumnTerm derived => derived.Code.HoldsNull() == false,
        ValueTerm value => value.Code.ConstantValue.Value is not null || value.Code.Type is { IsValueType: true, Name: not "Nullable" },
        _ => false,
    };
}
