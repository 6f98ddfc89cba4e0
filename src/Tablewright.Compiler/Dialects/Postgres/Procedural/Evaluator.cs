using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Dialects.Postgres.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>The current row of one source of a query, and those of the sources and queries around it.</summary>
/// <param name="Outer">The source before it.</param>
/// <param name="Name">Its name or alias.</param>
/// <param name="Row">Its values; null on the empty side of an outer join.</param>
/// <param name="HasColumn">Whether it has a column of that name, known or not.</param>
internal sealed record Frame(Frame? Outer, string Name, Row? Row, Func<string, bool> HasColumn);

/// <summary>Works out the expressions of procedural code as far as the files can tell. The rest is unknown, never a guess.</summary>
internal sealed partial class Evaluator(PostgresSession session, Interpreter interpreter)
{
    /// <summary>An array literal of words, without quotes, numbers or nulls.</summary>
    private static readonly Regex PlainArray = new(@"^(?!.*\b(?i:null)\b)\{\s*[A-Za-z_]\w*\s*(,\s*[A-Za-z_]\w*\s*)*\}$");

    private readonly CatalogViews _views = new(session);

    public object? Evaluate(Expression expression, Frame? frame)
    {
        Limits.EnsureStack(expression.Span);
        return expression switch
        {
            Literal literal => ValueOf(literal),
            ColumnReference reference => Lookup(reference.Name, frame),
            ParameterReference parameter => interpreter.ValueOf(parameter.Text),
            Unary { Operator: "not" } not => Not(ToTruth(Evaluate(not.Operand, frame))),
            Binary binary => EvaluateChain(binary, frame),
            Predicate test => test.IsNegated ? Not(EvaluateTest(test, frame)) : EvaluateTest(test, frame),
            Subquery subquery => EvaluateSubquery(subquery, frame),
            Cast cast => Convert(Evaluate(cast.Operand, frame), cast.Type),
            Collate collate => Evaluate(collate.Operand, frame),
            Case choice => EvaluateCase(choice, frame),
            ArrayConstructor array => array.Items.Select(item => Evaluate(item, frame)).ToArray(),
            Call call => EvaluateCall(call, [.. call.Arguments.Select(argument => Evaluate(argument.Value, frame))]),
            KeywordFunction { Name: "current_catalog" } => CatalogViews.Database,
            KeywordFunction { Name: "current_schema" } => session.CurrentSchema?.Name,
            _ => Unknown,
        };
    }

    private static object? ValueOf(Literal literal) => literal.Kind switch
    {
        LiteralKind.Null => null,
        LiteralKind.Boolean => literal.Text == "true",
        LiteralKind.String => literal.Text,
        LiteralKind.Number => ToNumber(literal.Text),
        _ => Unknown,
    };

    private static object ToNumber(string? text) =>
        decimal.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= int.MaxValue
            ? number
            : Unknown;

    private static object? Apply(string name, object? left, object? right) => (name, left, right) switch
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

    private static object? Matches(object? value, object? pattern, RegexOptions options)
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
        for (; frame is not null; frame = frame.Outer)
        {
            if (name.Qualifier is { } source ? source.Text == frame.Name : frame.HasColumn(name.Last.Text))
            {
                return frame.Row is null ? null : frame.Row.TryGetValue(name.Last.Text, out var value) ? value : Unknown;
            }
        }

        return name.Qualifier is null ? interpreter.ValueOf(name.Last.Text)
            : interpreter.ValueOf(name.Qualifier.Text) is Row record && record.TryGetValue(name.Last.Text, out var field) ? field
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

    private object? Convert(object? value, TypeName type) => (type.IsArray ? "[]" : type.Name.Last.Text, value) switch
    {
        (_, null) => null,
        ("[]", object?[]) or ("oid" or "regclass" or "regtype" or "regnamespace", Oid) => value,
        ("text" or "varchar" or "name", _) when value != Unknown => ToText(value),
        ("[]", string text) when PlainArray.IsMatch(text) => text[1..^1].Split(',').Select(item => item.Trim()).ToArray<object?>(),
        ("bool", _) => ToTruth(value),
        ("int2" or "int4" or "int8", _) => ToNumber(ToText(value)),
        ("regclass" or "regtype" or "regnamespace", string name) when IsKnown(name) => FindObject(type.Name.Last.Text, name) ?? Unknown,
        _ => Unknown,
    };

    private Oid? FindObject(string kind, string text)
    {
        if (kind is "regproc" or "regprocedure")
        {
            return PostgresParser.ParseRoutineText(text) is { } reference && session.FindOverload<RoutineObject>(reference) is { } routine
                ? _views.OidOf(routine)
                : null;
        }

        if (kind == "regtype")
        {
            return PostgresParser.ParseTypeText(text) is { } name && session.Types.Find(name) is { } type ? _views.OidOf(type) : null;
        }

        return PostgresParser.ParseNameText(text) is { } parts
            && (kind == "regclass" ? session.FindRelationOrIndex(parts) : session.FindSchema(parts.Last.Text)) is { } item
            ? _views.OidOf(item)
            : null;
    }
}
