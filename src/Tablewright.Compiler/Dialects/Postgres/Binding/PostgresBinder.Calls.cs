using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Value = Tablewright.Compiler.Binding.Bound<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// Calls of functions and operators.
internal sealed partial class PostgresBinder
{
    /// <summary>Whether it is a number, text, time or the like, for which the common functions give null only for null.</summary>
    private bool IsOrdinary(Value value) => _types.BaseOf(value.Type) is var type
        && (_types.CategoryOf(type) is 'B' or 'N' or 'S' or 'D' or 'T' or 'E' or 'X' || type.Is("uuid") || type.Is("bytea"));

    private bool IsNotNullNow(ColumnId id) =>
        session.Store.Find(id.Relation) is RelationObject relation && relation.Find(id.Number) is { } column
        && (relation.IsView ? column.Nulls.Conditions is not null : column.NotNull is not null);

    private Value BindChain(Binary chain, Scope<TypeRef> scope)
    {
        var (first, steps) = chain.Unchain();
        var value = BindExpression(first, scope);
        foreach (var step in steps)
        {
            var right = BindExpression(step.Right, scope);
            if (step.Operator != "||")
            {
                NoteLabels([step.Left, step.Right], [value.Type, right.Type]);
            }

            value = Verified(step, ApplyOperator(step.Operator, step.Schema, [value, right]));
        }

        return value;
    }

    private Value ApplyOperator(string name, Name? schema, List<Value> operands)
    {
        if (name is "and" or "or" or "not")
        {
            return new(PgTypes.Named("bool"), Strict(operands));
        }

        if (_overloads.ResolveOperator(name, [.. operands.Select(operand => operand.Type)], schema) is not { } chosen)
        {
            return new(name is "=" or "<>" or "<" or ">" or "<=" or ">=" ? PgTypes.Named("bool") : default, Nullness.Maybe);
        }

        var isStrict = chosen.Overload.Id < 0 && NullRules.StrictOperators.Contains(name) && operands.TrueForAll(IsOrdinary);
        return new(ResultOf(chosen), isStrict ? Strict(operands) : Nullness.Maybe);
    }

    private TypeRef ResultOf(Candidate chosen)
    {
        Uses.Add(new(chosen.Overload.Id));
        var outputs = chosen.Overload.Parameters.Where(parameter => parameter.IsOutput).ToList();
        return outputs.Count > 1
            ? RecordOf(outputs.Select((output, i) => (output.Name ?? $"column{i + 1}", chosen.Resolve(output.Type))))
            : chosen.Result;
    }

    private (Value Value, RoutineObject? Routine) BindCall(Call call, Scope<TypeRef> scope)
    {
        var (arguments, owner) = BindArguments(call, scope);
        if (call.Name.Qualifier is null && BindConditional(call.Name.Last.Text, arguments) is { } conditional)
        {
            NoteLabels(call.Arguments.Select(argument => argument.Value), [conditional.Type]);
            if (IsChecking)
            {
                CheckConditional(call, conditional.Type, scope, owner);
            }

            return (conditional, null);
        }

        List<TypeRef> types = [.. arguments.Select(argument => argument.Type)];
        var candidates = _overloads.FunctionsFor(call);
        var chosen = types.TrueForAll(type => type.IsKnown) ? _overloads.Resolve(candidates, types)
            : WithFixedResult(candidates) ?? OnlyOwn(candidates);

        // A call that is named after a type, and that no function takes, is a cast.
        if (types is [var only] && (chosen is null || only.Is("unknown")) && session.FindType(call.Name) is TypeObject castType
            && (!only.Is("unknown") || call.Arguments is not [{ Value: ParameterReference }] || castType.Category == 'S'))
        {
            NoteName(call.Name, castType.Id);
            if (IsChecking)
            {
                RequireCastable(ArgumentsOf(call)[0], new(castType.Id));
            }

            return (new(new(castType.Id), Nullness.Maybe), null);
        }

        if (IsChecking)
        {
            CheckCall(call, chosen, scope, owner);
        }

        if (chosen?.Overload is not RoutineObject routine)
        {
            return (NotInferred, null);
        }

        owner.HasAggregate |= routine.Kind == RoutineKind.Aggregate && !call.IsWindowed;
        scope.HasSetFunction |= routine.ReturnsSet;
        NoteName(call.Name, routine.Id);
        for (var i = 0; i < call.Arguments.Count; i++)
        {
            NoteConstant(call.Arguments[i].Value, chosen.Resolve(chosen.Parameters[i]));
        }

        return (new(ResultOf(chosen), routine.Id < 0 ? NullnessOfCall(call, routine, arguments, owner) : Nullness.Maybe), routine);
    }

    /// <summary>Where an argument's type is not known, the result still is if no extension can have a form with another.</summary>
    private Candidate? WithFixedResult(List<Candidate> candidates) =>
        candidates.Select(candidate => candidate.Overload).ToList() is [var first, ..] overloads
        && overloads.TrueForAll(overload => overload.Returns == first.Returns && !overload.Parameters.Any(parameter => parameter.IsOutput))
        && !Polymorphism.IsPolymorphic(first.Returns, _types)
        && (first.Id > 0 || first.InputTypes.Any(type => type.Is("any") || Polymorphism.IsPolymorphic(type, _types)))
            ? candidates[0]
            : null;

    /// <summary>A statement that the engine takes calls the one routine of the schema's that has room for its arguments.</summary>
    private Candidate? OnlyOwn(List<Candidate> candidates) =>
        IsChecking && candidates is [{ Overload.Id: > 0 } only] && !only.Parameters.Any(type => Polymorphism.IsPolymorphic(type, _types))
            ? only
            : null;

    /// <summary>Binds what looks like a function but is syntax, with rules of its own.</summary>
    private Value? BindConditional(string name, List<Value> arguments)
    {
        switch (name, arguments)
        {
            case ("coalesce" or "greatest" or "least", [_, ..]):
                return new(OneOf(arguments).Type, Nullness.Coalesce(arguments.Select(argument => argument.Nulls), IsNotNullNow));
            case ("nullif", [var first, var second]):
                // The result is the first value as "=" takes it, which may be a wider type.
                var equals = _overloads.ResolveOperator("=", [first.Type, second.Type]);
                var type = equals?.Resolve(equals.Parameters[0]) ?? default;
                return new(type == first.Type.Plain || type.Is("record") ? first.Type : type, Nullness.Maybe);
            case ("merge_action", []) when IsChecking:
                return new(Text, Nullness.Never);
            case ("grouping", [_, ..]):
                return new(PgTypes.Named("int4"), Nullness.Never);
            default:
                return null;
        }
    }

    private Nullness NullnessOfCall(Call call, RoutineObject routine, List<Value> arguments, Scope<TypeRef> owner)
    {
        var name = routine.Name;
        if (NullRules.NeverNull.Contains(name))
        {
            return Nullness.NeverIf(!call.PassesArray);
        }

        if (routine.Kind == RoutineKind.Aggregate)
        {
            return !HasRowsToAggregate(call, owner) ? Nullness.Maybe
                : NullRules.CollectingAggregates.Contains(name) ? Nullness.Never
                : NullRules.StrictAggregates.Contains(name) && arguments is [var first, ..] ? first.Nulls
                : Nullness.Maybe;
        }

        var isStrict = NullRules.StrictFunctions.Contains(name)
            || (name == "substring" && arguments.Skip(1).All(bound => bound.Type.Is("int4")));
        return isStrict && arguments.TrueForAll(IsOrdinary) && !call.PassesArray ? Strict(arguments) : Nullness.Maybe;
    }
}
