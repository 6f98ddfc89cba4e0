using Tablewright.Judge.Engines;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>Works out in memory what a statement means, from SQL's rules and the manual. It never sees what is rendered.</summary>
internal sealed partial class Evaluator(Engine engine, Dictionary<TableModel, List<object?[]>> tables)
{
    private readonly Numbers _numbers = new(engine);
    private readonly Texts _texts = new(engine);

    /// <summary>Whether the term at hand is inside plain SQL of its own query.</summary>
    private bool _isInPlainSql;

    /// <summary>Whether plain SQL has read a column that has several values in its group, of which the engine may take any.</summary>
    public bool HasGuessed { get; private set; }

    private static bool IsNullValue(Term term) => term is Constant { Value: null };

    private object? Value(Term term, Place place) => place.Totalled.Contains(term) ? null : term switch
    {
        _ when place.Keys.TryGetValue(term, out var key) => key,
        Constant constant => constant.Value,
        ColumnTerm column => place.Rows[column.Source][column.Index],
        WholeRecord record => place.Rows[record.Source] is [not null, ..] row ? row : null,
        Call call => Apply(call, place),
        RowComparison rows => CompareRows(rows, place),
        Summary { Over: null } summary => Aggregate(summary, place.Group),
        Summary summary => OverWindow(summary, place),
        Subquery subquery => Ask(subquery, place),
        _ => throw new ArgumentException($"{term} has no value.", nameof(term)),
    };

    private object?[] Row(IEnumerable<Term> terms, Place place) => [.. terms.Select(term => Value(term, place))];

    private bool? Truth(Term term, Place place) => (bool?)Value(term, place);

    private bool Hold(IEnumerable<Term> conditions, Place place) => conditions.All(condition => Truth(condition, place) == true);

    private object? Apply(Call call, Place place)
    {
        var terms = call.Arguments;
        var values = call.Name == "Fragment" ? Within(isPlainSql: true, () => Row(terms, place)) : Row(terms, place);
        return call.Name switch
        {
            "OrNull" or "Alike" or "Holds" => values[0],
            "Ungrouped" => OfGroup(terms[0], place),
            "IsTrue" => values[0] is true,
            "IsNull" => values[0] is null,
            "IsNotNull" => values[0] is not null,
            "IsDistinctFrom" => !Values.Same(values[0], values[1]),
            "Grouping" => place.Totalled.Contains(terms[0]),
            "!" => !(bool?)values[0],
            "&" or "AllOf" => Values.All(values.Cast<bool?>()),
            "|" or "AnyOf" => Values.Any(values.Cast<bool?>()),
            "==" => Equal(terms[0], terms[1], place),
            "!=" => !Equal(terms[0], terms[1], place),
            "<" or ">" or "<=" or ">=" => Compare(call.Name, values[0], values[1]),
            "Between" => Compare(">=", values[0], values[1]) & Compare("<=", values[0], values[2]),
            "In" => IsListed(values),
            "NotIn" => !IsListed(values),
            "Case" => values.Chunk(2).First(branch => branch is [true, _] or [_])[^1],
            "Coalesce" => values[0] ?? values[1],
            "NullIf" => Compare("==", values[0], values[1]) == true ? null : values[0],
            "Greatest" or "Least" => Extreme(values.OfType<object>(), isLargest: call.Name == "Greatest"),
            _ => values.Contains(null) ? null : Strict(call, values!),
        };
    }

    private T Within<T>(bool isPlainSql, Func<T> evaluate)
    {
        (var outer, _isInPlainSql) = (_isInPlainSql, isPlainSql);
        var result = evaluate();
        _isInPlainSql = outer;
        return result;
    }

    /// <summary>After a guess the work goes on, since another column may still call for a refusal.</summary>
    private object? OfGroup(Term column, Place place)
    {
        var values = Values.Distinct(place.Group.Select(row => Value(column, row)));
        if (values is not [_])
        {
            HasGuessed = _isInPlainSql ? true : throw new MustBeRefusedException("a column has no one value in its group");
        }

        return values[0];
    }

    private object Strict(Call call, object[] values) => (call.Name, values) switch
    {
        ("Cast", [DateOnly date]) when call.Kind == Kinds.Text => date.ToString("yyyy-MM-dd", null),
        ("Cast", [var value]) when call.Kind == Kinds.Text => Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture)!,
        ("Cast", [string digits]) => int.Parse(digits, null),
        (_, [string text, .. var more]) => _texts.Function(call.Name, text, more),
        (_, [.., DateOnly or DateTime or DateTimeOffset]) => Dates.Function(call.Name, call.Kind.Type, values),
        ("Cast", [var number]) => _numbers.Cast(call.Kind.Type, number),
        ("Round", [var number, int digits]) => _numbers.Function(call.Name, call.Kind.Type, number, digits),
        ("Fragment", _) => _numbers.Apply("+", call.Kind.Type, values[0], values[1]),
        (_, [var left, var right]) => _numbers.Apply(call.Name, call.Kind.Type, left, right),
        _ => _numbers.Function(call.Name, call.Kind.Type, values[0]),
    };

    private object? Extreme(IEnumerable<object> values, bool isLargest) =>
        values.Aggregate((object?)null, (best, next) => Compare(isLargest ? "<" : ">", next, best) == true ? best : next);

    /// <summary>A C# value that is null asks for NULL.</summary>
    private bool? Equal(Term left, Term right, Place place) => IsNullValue(left) || IsNullValue(right)
        ? Value(left, place) is null && Value(right, place) is null
        : Compare("==", Value(left, place), Value(right, place));

    private bool? IsListed(object?[] values) =>
        Values.Any(values.Skip(1).Select(listed => listed is null ? values[0] is null : Compare("==", values[0], listed)));

    private bool? Compare(string symbol, object? left, object? right)
    {
        if (left is null || right is null)
        {
            return null;
        }

        if (symbol == "==")
        {
            return Values.Same(left, right);
        }

        var order = left is Enum && engine.ComparesEnumLabels ? Values.Compare($"{left}", $"{right}") : Values.Compare(left, right);
        return symbol switch { "<" => order < 0, ">" => order > 0, "<=" => order <= 0, _ => order >= 0 };
    }

    private bool? CompareRows(RowComparison rows, Place place)
    {
        bool? EqualTo(Term[] other) => Values.All(rows.Left.Zip(other, (left, right) => Equal(left, right, place)));
        if (rows.Name is "In" or "==" or "!=")
        {
            var isFound = Values.Any(rows.Right.Select(EqualTo));
            return rows.Name == "!=" ? !isFound : isFound;
        }

        var (first, second) = (Row(rows.Left, place), Row(rows.Right[0], place));
        return Compare(rows.Name[..1], first[0], second[0])
            | (Compare("==", first[0], second[0]) & Compare(rows.Name, first[1], second[1]));
    }

    private object? Ask(Subquery subquery, Place place)
    {
        var answer = Within(isPlainSql: false, () => Answer(subquery.Query, place));
        var tested = Row(subquery.Operands, place);
        bool? IsAmong() => Values.Any(answer.Rows.Select(row => Values.All(tested.Zip(row, (left, right) => Compare("==", left, right)))));
        return subquery.Name switch
        {
            "Exists" => answer.Count > 0,
            "Nested" => answer,
            "In" => IsAmong(),
            "NotIn" => !IsAmong(),
            _ => answer.Rows.SingleOrDefault()?[0],
        };
    }
}
