using Tablewright.Analyzers.Facts;
using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Finds conditions that are valid SQL but seldom what was meant.</summary>
internal static class ComparisonCheck
{
    /// <summary>Checks one of the six comparison operators.</summary>
    public static void Check(Body body, IBinaryOperation comparison)
    {
        var (left, right) = (body.Reader.ReadTerm(comparison.LeftOperand), body.Reader.ReadTerm(comparison.RightOperand));
        var isEquality = comparison.OperatorKind == BinaryOperatorKind.Equals;
        if (left is ColumnTerm { Column: { } leftColumn } a && right is ColumnTerm { Column: { } rightColumn } b)
        {
            if (a.Is(b))
            {
                body.Report(Rules.ComparedWithItself, comparison.Syntax, a);
            }
            else if (isEquality && !a.Source.MayBe(b.Source))
            {
                JoinCheck.CheckKeys(body, comparison, leftColumn, rightColumn);
            }
        }
        else if (isEquality || comparison.OperatorKind == BinaryOperatorKind.NotEquals)
        {
            CheckAgainstConstant(body, comparison, left, comparison.RightOperand);
            CheckAgainstConstant(body, comparison, right, comparison.LeftOperand);
        }
    }

    /// <summary>Checks the condition of a <c>Where</c>, <c>WhereIf</c> or <c>On</c>.</summary>
    public static void CheckFilter(Body body, IInvocationOperation filter)
    {
        // A search through joined text, with Contains or Like, has no other spelling, and so is left alone.
        var compared = filter.Operands().SelectMany(operand => body.Reader.ReadTerm(operand).WithParts()).OfType<CallTerm>()
            .Where(call => call.Name is "Equals" or "NotEquals" or "In" or "NotIn").SelectMany(call => call.Arguments);
        foreach (var text in compared)
        {
            if (text.Code.Type is INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_String }] }
                && Summands(text).OfType<ColumnTerm>().ToList() is [var first, var second, ..])
            {
                body.Report(Rules.Concatenated, text.Code.Syntax, first, second);
            }
        }
    }

    public static void CheckNotIn(Body body, IInvocationOperation notIn)
    {
        if (notIn.Operands() is not [var argument]
            || body.Reader.ReadTerm(argument) is not QueryTerm { Query: { IsPlain: true, MayBeRefined: false, Items: [var item] } query }
            || item.Term.WithoutOrNull() is not ColumnTerm { Column: { } facts } column)
        {
            return;
        }

        var index = query.From.FindIndex(join => join.Source.Is(column.Source));
        var isOptional = index >= 0 && query.IsOptional(index);
        var filters = query.TermsOf(isOptional ? ["Where", "WhereIf", "Having"] : ["Where", "WhereIf", "Having", "On"]);
        var mayBeFiltered = (!isOptional && query.Has("OnKey")) || filters.SelectMany(filter => filter.WithParts()).Any(part =>
            part is UnknownTerm or QueryTerm
            || (part is ColumnTerm other && other.Source.MayBe(column.Source) && (isOptional || other.Column?.Name == facts.Name)));
        if ((facts.IsNullable || isOptional) && !mayBeFiltered)
        {
            var canBeNamed = argument.Syntax.Span.Contains(column.Code.Syntax.Span)
                || !column.Code.Descendants().Any(part => part is ILocalReferenceOperation);
            body.ReportWithHint(Rules.NotInNullable, argument.Syntax, canBeNamed ? column.Code.Syntax.ToString() : null, column);
        }
    }

    private static void CheckAgainstConstant(Body body, IBinaryOperation comparison, Term term, IOperation other)
    {
        var isEquality = comparison.OperatorKind == BinaryOperatorKind.Equals;
        switch (term)
        {
            // Where C# tests it, it is an attempt to ask whether a variable is null, which has a rule of its own.
            case not ValueTerm when other.WithoutConversions() is ILiteralOperation { ConstantValue: { HasValue: true, Value: null } }
                && !CSharpCheck.IsTestedInCSharp(comparison):
                body.Report(Rules.ComparedWithNull, comparison.Syntax, Describe(term), isEquality ? "IsNull" : "IsNotNull");
                break;
            case CallTerm { Name: "Remainder", Arguments: [var number, var divisor] }
                when IsNumber(divisor.Code, 2) && IsNumber(other, 1) && !IsNeverNegative(number):
                body.Report(Rules.OddTest, comparison.Syntax, Describe(number));
                break;
            case ColumnTerm { Column: ColumnFacts column } when isEquality:
                WriteCheck.CheckLength(body, column, other);
                break;
        }
    }

    private static object Describe(Term term) => term is ColumnTerm ? term : term.Code.Syntax;

    private static bool IsNumber(IOperation value, int number) =>
        value.WithoutConversions().ConstantValue.Value is var constant && (Equals(constant, number) || Equals(constant, (long)number));

    private static bool IsNeverNegative(Term number) => number switch
    {
        CallTerm { Name: "Over" or "Filter" or "Distinct", Arguments: [var function, ..] } => IsNeverNegative(function),
        CallTerm call => call.Name is "Abs" or "Count" or "Length" or "Position" or "Extract" or "RowNumber" or "Rank" or "DenseRank",
        // A derived table's column is as likely as not a row number.
        ColumnTerm column => column.Column is null,
        _ => false,
    };

    private static IEnumerable<Term> Summands(Term term) =>
        term is CallTerm { Name: "Add" } sum ? sum.Arguments.SelectMany(Summands) : [term];
}
