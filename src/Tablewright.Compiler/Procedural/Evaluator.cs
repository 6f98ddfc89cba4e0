using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Procedural;

/// <summary>The current row of one source of a query, and those of the sources and queries around it.</summary>
/// <param name="Outer">The source before it.</param>
/// <param name="Name">Its name or alias.</param>
/// <param name="Row">Its values; null on the empty side of an outer join.</param>
/// <param name="HasColumn">Whether it has a column of that name, known or not.</param>
internal sealed record Frame(Frame? Outer, string Name, Row? Row, Func<string, bool> HasColumn)
{
    /// <summary>The rows that aggregates range over, where the query has some.</summary>
    public IReadOnlyList<Frame?>? Group { get; init; }
}

/// <summary>Works out the expressions of procedural code as far as the files can tell. The rest is unknown, never a guess.</summary>
internal abstract partial class Evaluator(Interpreter interpreter)
{
    protected Interpreter Interpreter { get; } = interpreter;

    public object? Evaluate(Expression expression, Frame? frame)
    {
        Limits.EnsureStack(expression.Span);
        return EvaluateNode(expression, frame);
    }

    public virtual object? ToTruth(object? value) => Values.ToTruth(value);

    protected virtual object? EvaluateNode(Expression expression, Frame? frame) => expression switch
    {
        Literal literal => ValueOf(literal),
        ColumnReference reference => Lookup(reference.Name, frame),
        ParameterReference parameter => Interpreter.ValueOf(Fold(parameter.Text)),
        Unary { Operator: "not" } not => Not(ToTruth(Evaluate(not.Operand, frame))),
        Unary { Operator: "-" } minus => Apply("-", 0m, Evaluate(minus.Operand, frame)),
        Binary binary => EvaluateChain(binary, frame),
        Predicate test => test.IsNegated ? Not(EvaluateTest(test, frame)) : EvaluateTest(test, frame),
        Subquery subquery => EvaluateSubquery(subquery, frame),
        Cast cast => Convert(Evaluate(cast.Operand, frame), cast.Type),
        Collate collate => Evaluate(collate.Operand, frame),
        Case choice => EvaluateCase(choice, frame),
        ArrayConstructor array => array.Items.Select(item => Evaluate(item, frame)).ToArray(),
        Call call when frame?.Group is { } group && IsAggregate(call) => Aggregate(call, group),
        Call call => EvaluateCall(call, [.. call.Arguments.Select(argument => Evaluate(argument.Value, frame))]),
        _ => Unknown,
    };

    protected abstract object? EvaluateCall(Call call, object?[] arguments);

    protected abstract object? Convert(object? value, TypeName type);

    /// <summary>The one spelling of a name of a variable, column or function.</summary>
    protected virtual string Fold(string name) => name;

    /// <summary>Whether a name means a variable even where a source has such a column.</summary>
    protected virtual bool HidesColumn(string name) => false;

    protected virtual object? AreEqual(object? left, object? right) => Values.AreEqual(left, right);

    private static object? ValueOf(Literal literal) => literal.Kind switch
    {
        LiteralKind.Null => null,
        LiteralKind.Boolean => literal.Text == "true",
        LiteralKind.String => literal.Text,
        LiteralKind.Number => ToNumber(literal.Text),
        _ => Unknown,
    };

    protected static object ToNumber(string? text) =>
        decimal.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= int.MaxValue
            ? number
            : Unknown;

    protected virtual object? Apply(string name, object? left, object? right) => (name, left, right) switch
    {
        ("and", _, _) => And(ToTruth(left), ToTruth(right)),
        ("or", _, _) => Or(ToTruth(left), ToTruth(right)),
        ("=", _, _) => AreEqual(left, right),
        ("<>", _, _) => Not(AreEqual(left, right)),
        ("||", object?[], _) or ("||", _, object?[]) => Unknown,
        (_, null, _) or (_, _, null) => null,
        ("||", _, _) => ToText(left) + ToText(right),
        ("+", decimal a, decimal b) => ToNumber(ToText(a + b)),
        ("-", decimal a, decimal b) => ToNumber(ToText(a - b)),
        ("<", decimal a, decimal b) => a < b,
        ("<=", decimal a, decimal b) => a <= b,
        (">", decimal a, decimal b) => a > b,
        (">=", decimal a, decimal b) => a >= b,
        _ => Unknown,
    };

    protected virtual object? Matches(object? value, object? pattern, RegexOptions options)
    {
        if (value is not string text || pattern is not string like || !IsKnown(text) || !IsKnown(like))
        {
            return value is null || pattern is null ? null : Unknown;
        }

        // Each part between two "%" takes its first fit for good, so that matching never backtracks far.
        var parts = Regex.Split(like, @"(?<!\\)%")
            .Select(part => Regex.Replace(part, @"\\?.", match => match.Value == "_" ? "." : Regex.Escape(match.Value[^1..])))
            .ToList();
        var middle = string.Concat(parts.Skip(1).Take(parts.Count - 2).Select(part => $"(?>.*?{part})"));
        return Regex.IsMatch(
            text, parts.Count == 1 ? $@"^{parts[0]}\z" : $@"^{parts[0]}{middle}.*{parts[^1]}\z", options | RegexOptions.Singleline);
    }

    private object? Lookup(ObjectName name, Frame? frame)
    {
        var (qualifier, last) = (name.Qualifier is null ? null : Fold(name.Qualifier.Text), Fold(name.Last.Text));
        for (frame = qualifier is null && HidesColumn(last) ? null : frame; frame is not null; frame = frame.Outer)
        {
            if (qualifier is null ? frame.HasColumn(last) : qualifier == frame.Name)
            {
                return frame.Row is null ? null : frame.Row.TryGetValue(last, out var value) ? value : Unknown;
            }
        }

        return qualifier is null ? Interpreter.ValueOf(last)
            : Interpreter.ValueOf(qualifier) is Row record && record.TryGetValue(last, out var field) ? field
            : Unknown;
    }

    private object? EvaluateChain(Binary chain, Frame? frame)
    {
        var (first, steps) = chain.Unchain();
        return steps.Aggregate(Evaluate(first, frame), (left, step) =>
            (step.Operator, left) is ("and", false) or ("or", true) ? left : Apply(step.Operator, left, Evaluate(step.Right, frame)));
    }

    private object? EvaluateTest(Predicate test, Frame? frame)
    {
        var value = Evaluate(test.Operands[0], frame);
        var others = test.Operands.Skip(1).Select(operand => Evaluate(operand, frame)).ToList();
        return (test.Kind, others) switch
        {
            (PredicateKind.In, _) or (PredicateKind.InArray, [object?[]]) => others.SelectMany(other => other as object?[] ?? [other])
                .Aggregate((object?)false, (found, other) => Or(found, AreEqual(value, other))),
            _ when value == Unknown || others.Contains(Unknown) => Unknown,
            (PredicateKind.IsNull, _) => value is null,
            (PredicateKind.IsTrue, _) => ToTruth(value) is true,
            (PredicateKind.IsFalse, _) => ToTruth(value) is false,
            (PredicateKind.IsDistinct, [var other]) => value is null || other is null ? value != other : Not(AreEqual(value, other)),
            (PredicateKind.Between, [var low, var high]) => And(Apply(">=", value, low), Apply("<=", value, high)),
            (PredicateKind.Like, [var pattern]) => Matches(value, pattern, RegexOptions.None),
            (PredicateKind.ILike, [var pattern]) => Matches(value, pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant),
            _ => Unknown,
        };
    }

    private object? EvaluateSubquery(Subquery subquery, Frame? frame) =>
        (Run(subquery.Query, frame), subquery.Kind) switch
        {
            (null, _) => Unknown,
            (var rows, SubqueryKind.Exists) => rows.Count > 0,
            (var rows, SubqueryKind.Scalar) => FirstValueOf(rows),
            (var rows, _) => rows.Select(row => FirstValueOf([row])).ToArray(),
        };

    private object? EvaluateCase(Case choice, Frame? frame)
    {
        var operand = choice.Operand is null ? true : Evaluate(choice.Operand, frame);
        foreach (var (when, then) in choice.Branches)
        {
            if (AreEqual(operand, Evaluate(when, frame)) is not (false or null) and var fits)
            {
                return fits is true ? Evaluate(then, frame) : Unknown;
            }
        }

        return choice.Else is null ? null : Evaluate(choice.Else, frame);
    }
}
