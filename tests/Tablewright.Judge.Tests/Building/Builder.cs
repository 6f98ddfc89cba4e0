using Tablewright.Judge.Model;

namespace Tablewright.Judge.Building;

/// <summary>
/// Writes a statement of the model with the public API. An expression that occurs twice is built twice, so that the two are equal
/// but not the same object.
/// </summary>
internal sealed partial class Builder(Script script)
{
    /// <summary>The arguments of a compiled statement, by the values that they stand for.</summary>
    public Dictionary<Constant, Code> Arguments { get; init; } = [];

    /// <summary>It writes <c>In</c> as a comparison with each value.</summary>
    public bool SpellsOutLists { get; init; }

    private static Code Bare(Constant constant) =>
        constant.Kind == Kinds.Option ? Code.Of(constant.Value!) : Code.Of(constant.Value, constant.Shape.Type);

    private Code Term(Term term)
    {
        script.Features.Add(term.Kind.Name);
        return term switch
        {
            Constant constant when Arguments.TryGetValue(constant, out var argument) => argument,
            Constant constant => constant.Kind == Kinds.Option ? Bare(constant) : script.Call("Value", Bare(constant)),
            ColumnTerm column => Column(column),
            WholeRecord { IsNullable: true } record => script.Call("OrNull", Source(record.Source)),
            WholeRecord record => Source(record.Source),
            Call call => Apply(call),
            RowComparison rows => Compare(rows),
            Summary summary => Summarize(summary),
            _ => Ask((Subquery)term),
        };
    }

    private Code[] Terms(IEnumerable<Term> terms) => [.. terms.Select(Term)];

    /// <summary>Calls a method whose last argument goes as a plain C# value, if it is one and the method takes it so.</summary>
    private Code CallWithLast(string name, Code[] leading, Term last)
    {
        var isBare = last is Constant { IsBare: true } constant && !Arguments.ContainsKey(constant)
            && Script.CanCall(name, [.. leading, Bare(constant)]);
        return script.Call(name, [.. leading, isBare ? Bare((Constant)last) : Term(last)]);
    }

    private static bool HasUngrouped(Term term) =>
        term is Call { Name: "Ungrouped" } || ((term as Call)?.Arguments ?? (term as Summary)?.Arguments ?? []).Any(HasUngrouped);

    private Code Apply(Call call) => (call.Name, call.Arguments) switch
    {
        ("Alike" or "Ungrouped", [var only]) => script.Note(call.Name, Term(only)),
        ("Cast", [var only]) => script.Call("Cast", call.Shape.Type, Term(only)),
        ("Case", _) => Case(call),
        ("In" or "NotIn", [var tested, .. var values]) => InList(call.Name, tested, [.. values.Cast<Constant>().Select(Bare)]),
        ("AllOf" or "AnyOf", var conditions) => script.Call(call.Name, Code.ListOf(typeof(Condition), Terms(conditions))),
        ("Fragment", [var left, var right]) when HasUngrouped(left) =>
            script.Note("stray column in plain SQL", CallWithLast(nameof(Bridges.PlusFragment), [Term(left)], right)),
        ("Fragment", [var left, var right]) => CallWithLast(nameof(Bridges.PlusFragment), [Term(left)], right),
        ("NullIf", [var text, Constant other]) when !call.Kind.Type.IsValueType => script.Call("NullIf", Term(text), Bare(other)),
        (_, [var left, var right]) => CallWithLast(call.Name, [Term(left)], right),
        _ => script.Call(call.Name, Terms(call.Arguments)),
    };

    private Code Case(Call call)
    {
        var branches = call.Arguments.Chunk(2).ToList();
        var choice = CallWithLast("Case", [Term(branches[0][0])], branches[0][1]);
        choice = branches[1..^1].Aggregate(choice, (before, branch) => script.Call("When", [before, .. Terms(branch)]));
        var otherwise = call.Arguments[^1];
        return script.Call("Else", choice, otherwise is Constant { IsBare: true, Value: null }
            ? new(null, typeof(Expr<>).MakeGenericType(call.Shape.Type), "null")
            : Term(otherwise));
    }

    private Code InList(string name, Term tested, Code[] values)
    {
        script.Features.Add("list");
        if (!SpellsOutLists)
        {
            return script.Call(name, Term(tested), Code.ListOf(tested.Shape.Type, values));
        }

        // Either side of == asks for NULL if it is a null value, but only the list's side of In does.
        Code Left() => tested is Constant { Value: null } ? script.Call("Coalesce", Term(tested), Term(tested)) : Term(tested);
        var any = script.Call("AnyOf", Code.ListOf(typeof(Condition), values.Select(value => script.Call("==", Left(), value))));
        return name == "In" ? any : script.Call("!", any);
    }

    private Code Compare(RowComparison rows)
    {
        var left = script.Call("Row", Terms(rows.Left));
        Code Tuple(Term[] values) => Code.TupleOf([.. values.Cast<Constant>().Select(Bare)]);
        if (rows.Name == "In")
        {
            return script.Call("In", left, Code.ListOf(left.Type.GenericTypeArguments[0], rows.Right.Select(Tuple)));
        }

        var right = rows.Right[0];
        var areBare = right.All(item => item is Constant { IsBare: true } constant && !Arguments.ContainsKey(constant));
        return script.Call(rows.Name, left, areBare ? Tuple(right) : script.Call("Row", Terms(right)));
    }

    private Code Ask(Subquery subquery)
    {
        var query = Query(subquery.Query);
        script.Features.Add($"{subquery.Name} of a query");
        return subquery.Operands switch
        {
            [] => script.Call(subquery.Name, subquery.Name == "Nested" ? script.Call(nameof(Bridges.Untyped), query) : query),
            [var only] => script.Call(subquery.Name, Term(only), query),
            var row => script.Call(subquery.Name, script.Call("Row", Terms(row)), query),
        };
    }

    private Code Summarize(Summary summary)
    {
        var code = script.Call(summary.Name, Terms(summary.Arguments));
        code = summary.IsDistinct ? script.Call("Distinct", code) : code;
        code = summary.Filter is { } filter ? script.Call("Filter", code, Term(filter)) : code;
        code = summary.OrderBy.Length > 0 ? script.Call("OrderBy", code, SortKeys(summary.OrderBy)) : code;
        return summary.Over is { } window ? script.Call("Over", code, Window(window)) : code;
    }

    private Code Window(Window window)
    {
        static Code Bound(int? distance, FrameBound unbounded) => Code.Of(distance switch
        {
            null => unbounded,
            < 0 => FrameBound.Preceding(-distance.Value),
            _ => FrameBound.Following(distance.Value),
        });

        var code = script.Call("OrderBy", script.Call("PartitionBy", Keys(window.Partition)), SortKeys(window.OrderBy));
        return window.Frame is var (unit, from, to)
            ? script.Call(unit, code, Bound(from, FrameBound.UnboundedPreceding), Bound(to, FrameBound.UnboundedFollowing))
            : code;
    }

    private Code Keys(params Term[] keys) => Code.ListOf(typeof(IExpr), Terms(keys));

    private Code SortKeys(params Order[] keys) => Code.ListOf(typeof(ISortKey), keys.Select(key =>
    {
        var code = Term(key.Term);
        code = key is { IsDescending: false, NullsFirst: null } ? code : script.Call(key.IsDescending ? "Desc" : "Asc", code);
        return key.NullsFirst is { } first ? script.Call(first ? "NullsFirst" : "NullsLast", code) : code;
    }));
}
