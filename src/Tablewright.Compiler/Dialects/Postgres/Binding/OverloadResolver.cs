using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>An overload with the types that it takes for the arguments of one call.</summary>
internal sealed record Candidate(Overload Overload, IReadOnlyList<TypeRef> Parameters)
{
    public Polymorphism? Bindings { get; init; }

    public TypeRef Result => Resolve(Overload.Returns);

    public TypeRef Resolve(TypeRef declared) => Bindings?.Resolve(declared) ?? declared;
}

/// <summary>Chooses among functions and operators by the rules of the manual's chapter "Type Conversion".</summary>
internal sealed class OverloadResolver(PostgresSession session)
{
    private readonly TypeSystem _types = session.Types;
    private readonly Coercion _coercion = new(session);

    public static Candidate? FindExact(List<Candidate> candidates, IReadOnlyList<TypeRef> arguments) =>
        candidates.Find(candidate => candidate.Parameters.SequenceEqual(arguments.Select(argument => argument.Plain)));

    /// <summary>The functions of that name that can take the call's number of arguments, and their names.</summary>
    public List<Candidate> FunctionsFor(Call call) => FunctionsFor(
        call.Name, [.. call.Arguments.Select(argument => argument.Name), .. call.WithinGroup.Select(_ => (string?)null)], call.PassesArray);

    public Candidate? ResolveFunction(ObjectName name, IReadOnlyList<TypeRef> arguments) =>
        Resolve(FunctionsFor(name, [.. arguments.Select(_ => (string?)null)], passesArray: false), arguments);

    public Candidate? ResolveOperator(string name, IReadOnlyList<TypeRef> operands, Name? schema = null)
    {
        var qualified = new ObjectName([.. new[] { schema, new(name, default) }.NotNull()]);
        var candidates = WithoutHidden(session.FindAll<OperatorObject>(qualified)
            .Where(item => item.Parameters.Count == operands.Count)
            .Select(item => new Candidate(item, [.. item.InputTypes])));

        // A quoted literal is first taken to be of the other operand's type.
        if (operands is [var left, var right] && left.Is("unknown") != right.Is("unknown"))
        {
            var known = left.Is("unknown") ? right : left;
            if ((FindExact(candidates, [known, known]) ?? FindExact(candidates, [_types.BaseOf(known), _types.BaseOf(known)])) is { } exact)
            {
                return exact;
            }
        }

        return Resolve(candidates, operands);
    }

    /// <summary>The one best candidate, or null if there is none or several.</summary>
    public Candidate? Resolve(List<Candidate> candidates, IReadOnlyList<TypeRef> arguments)
    {
        if (arguments.Any(argument => !argument.IsKnown))
        {
            return null;
        }

        if (FindExact(candidates, arguments) is { } exact)
        {
            return exact;
        }

        List<TypeRef> inputs = [.. arguments.Select(argument => _types.BaseOf(argument).Plain)];
        var known = Enumerable.Range(0, inputs.Count).Where(i => !inputs[i].Is("unknown")).ToList();
        var fitting = Fitting(candidates, arguments);
        fitting = KeepBest(fitting, candidate => known.Count(i => candidate.Parameters[i] == inputs[i]));
        fitting = KeepBest(fitting, candidate => known.Count(i =>
            candidate.Parameters[i] == inputs[i] || IsPreferredIn(candidate.Parameters[i], _types.CategoryOf(inputs[i]))));
        if (fitting.Count > 1)
        {
            fitting = KeepBestForLiterals(fitting, [.. Enumerable.Range(0, inputs.Count).Except(known)]);
        }

        if (fitting.Count > 1 && known.Select(i => inputs[i]).Distinct().ToList() is [var only])
        {
            var allAlike = Fitting(fitting, [.. inputs.Select(_ => only)]);
            fitting = fitting.FindAll(candidate => allAlike.Exists(alike => alike.Overload.Id == candidate.Overload.Id));
        }

        return fitting is [var best] ? best : null;
    }

    private static List<Candidate> KeepBest(List<Candidate> candidates, Func<Candidate, int> score) =>
        candidates.Count <= 1 ? candidates : [.. candidates.GroupBy(score).OrderByDescending(group => group.Key).First()];

    /// <summary>Of overloads that take the same types, the first in the search path hides the others.</summary>
    private static List<Candidate> WithoutHidden(IEnumerable<Candidate> candidates)
    {
        var seen = new HashSet<EquatableArray<TypeRef>>();
        return [.. candidates.Where(candidate => seen.Add(candidate.Parameters.ToEquatableArray()))];
    }

    /// <summary>The type that the routine takes for each argument, or null if it cannot take them.</summary>
    private static List<TypeRef>? Arrange(RoutineObject routine, List<string?> names, bool passesArray)
    {
        var inputs = routine.Parameters.Where(parameter => parameter.IsInput || routine.Kind == RoutineKind.Procedure).ToList();
        if (inputs is [.., { Mode: ParameterMode.Variadic, Type: var rest }] && !passesArray && names.Count >= inputs.Count)
        {
            var each = rest.Is("anyarray") ? PgTypes.Named("anyelement")
                : rest.Is("anycompatiblearray") ? PgTypes.Named("anycompatible")
                : rest.Element;
            return [.. names.Select((_, i) => i < inputs.Count - 1 ? inputs[i].Type : each)];
        }

        var positions = names.Select((name, i) => name is null ? i : inputs.FindIndex(parameter => parameter.Name == name)).ToList();
        var fits = positions.TrueForAll(i => i >= 0 && i < inputs.Count)
            && inputs.Where((_, i) => !positions.Contains(i)).All(parameter => parameter.HasDefault);
        return fits ? [.. positions.Select(i => inputs[i].Type)] : null;
    }

    private List<Candidate> FunctionsFor(ObjectName name, List<string?> argumentNames, bool passesArray) => WithoutHidden(
        from routine in session.FindAll<RoutineObject>(name)
        orderby routine.Parameters.Any(parameter => parameter.Mode == ParameterMode.Variadic)
        let parameters = Arrange(routine, argumentNames, passesArray)
        where parameters is not null
        select new Candidate(routine, parameters));

    private bool IsPreferredIn(TypeRef type, char category) => _types.IsPreferred(type) && _types.CategoryOf(type) == category;

    private List<Candidate> Fitting(List<Candidate> candidates, IReadOnlyList<TypeRef> arguments) =>
    [
        .. candidates
            .Where(candidate => candidate.Parameters
                .Select((parameter, i) => Polymorphism.IsPolymorphic(parameter, _types) || _coercion.IsImplicit(arguments[i], parameter))
                .All(fits => fits))
            .Select(candidate => candidate with { Bindings = Polymorphism.Bind(session, candidate.Parameters, arguments) })
            .Where(candidate => candidate.Bindings is not null),
    ];

    /// <summary>Where the arguments are quoted literals, prefers text, or else the one category that all candidates take.</summary>
    private List<Candidate> KeepBestForLiterals(List<Candidate> candidates, List<int> positions)
    {
        var best = candidates;
        foreach (var i in positions)
        {
            var categories = candidates.Select(candidate => _types.CategoryOf(candidate.Parameters[i])).Distinct().ToList();
            if (categories.Count > 1 && !categories.Contains('S'))
            {
                return candidates;
            }

            var category = categories.Contains('S') ? 'S' : categories[0];
            best = candidates.Exists(candidate => IsPreferredIn(candidate.Parameters[i], category))
                ? best.FindAll(candidate => IsPreferredIn(candidate.Parameters[i], category))
                : best.FindAll(candidate => _types.CategoryOf(candidate.Parameters[i]) == category);
        }

        return best.Count > 0 ? best : candidates;
    }
}
