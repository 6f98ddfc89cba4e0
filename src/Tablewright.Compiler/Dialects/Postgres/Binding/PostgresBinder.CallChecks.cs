using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// The calls in a program's statement.
internal sealed partial class PostgresBinder
{
    private static readonly HashSet<string> WindowFunctions = Ascii.Words(
        "row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value");

    private static readonly HashSet<string> OrderedSetAggregates = Ascii.Words("percentile_cont percentile_disc mode");

    private static readonly HashSet<string> WritingFunctions = Ascii.Words(
        "nextval setval set_config txid_current lowrite dblink dblink_exec");

    /// <summary>The call that is the whole statement, and so has to be of a procedure.</summary>
    private Call? _procedureCall;

    private bool HasPartlyKnownExtension => Store.All.OfType<ExtensionObject>().Any(extension => !IsFullyKnown(extension));

    protected override IReadOnlyList<Field> BindProcedure(Call call, Scope<TypeRef> scope)
    {
        _procedureCall = call;
        var outputs = BindCall(call, scope).Routine?.Parameters.Where(parameter => parameter.IsOutput) ?? [];
        return [.. outputs.Select((output, i) => Nullable(output.Name ?? $"column{i + 1}", output.Type) with { Span = call.Name.Span })];
    }

    /// <summary>Of the engine's own functions, those named <c>pg_</c> are taken to write, since many take locks or signal.</summary>
    private static bool MayWrite(RoutineObject routine) => routine.IsDeclared
        ? routine.Kind != RoutineKind.Aggregate && routine.Options.Clause("volatility") is null or "VOLATILE"
        : WritingFunctions.Contains(routine.Name) || (routine.Name.Split('_') is ["pg" or "lo", _, ..] && routine.Name != "pg_typeof");

    private List<Field> ArgumentsOf(Call call) =>
        Operands(call.Arguments.Select(argument => argument.Value).Concat(call.WithinGroup.Select(key => key.Value)));

    private void CheckConditional(Call call, TypeRef result, Scope<TypeRef> scope, Scope<TypeRef> owner)
    {
        var arguments = ArgumentsOf(call);
        var name = call.Name.Last.Text;
        if (name == "nullif")
        {
            RequireOperator("=", null, arguments);
        }
        else if (name != "grouping")
        {
            RequireCommon(arguments, result, name.ToUpperInvariant());
        }

        NoteColumns(arguments);
        RequirePlace(call, name == "grouping" ? FunctionKind.Unknown : FunctionKind.Plain, scope, owner);
    }

    private void CheckCall(Call call, Candidate? chosen, Scope<TypeRef> scope, Scope<TypeRef> owner)
    {
        var arguments = ArgumentsOf(call);
        if (chosen?.Overload is not RoutineObject routine)
        {
            CheckUnresolved(call, arguments);
            RequirePlace(call, FunctionKind.Unknown, scope, owner);
            return;
        }

        if (routine.Kind == RoutineKind.Procedure != ReferenceEquals(call, _procedureCall))
        {
            var remedy = routine.Kind == RoutineKind.Procedure ? "CALL" : "SELECT";
            throw new SchemaException(QueryRules.WrongArguments, $"'{call.Name}' is a {routine.Noun}. Use {remedy}.", call.Name.Span);
        }

        if (routine.Kind == RoutineKind.Aggregate && arguments.Count == 0 && !call.HasStar)
        {
            throw new SchemaException(QueryRules.WrongArguments, $"Write this as {call.Name}(*).", call.Span);
        }

        if (routine.Id < 0 && OrderedSetAggregates.Contains(routine.Name) && call.WithinGroup.Count == 0)
        {
            throw new SchemaException(QueryRules.WrongArguments, $"'{call.Name}' needs WITHIN GROUP.", call.Span);
        }

        if (routine.ReturnsSet && scope.Clause is "WHERE" or "HAVING" or "ON" or "SET" or "LIMIT" or "OFFSET" or "RETURNING")
        {
            throw SchemaException.Rejected($"'{call.Name}' gives a set of rows, so it cannot stand in {scope.Clause}.", call.Span);
        }

        if (IsWindowFunction(routine) && call.WithinGroup.Count == call.Arguments.Count)
        {
            // In "rank(x) WITHIN GROUP (ORDER BY y)", x is a value that y might have.
            for (var i = 0; i < call.Arguments.Count; i++)
            {
                ImposeType(arguments[i], arguments[call.Arguments.Count + i].Type);
            }
        }

        if (arguments.TrueForAll(argument => argument.Type.IsKnown))
        {
            SettleArguments(chosen, arguments);
        }

        var inputs = routine.Parameters
            .Where(input => routine.IsDeclared && (input.IsInput || routine.Kind == RoutineKind.Procedure)).ToList();
        for (var i = 0; i < call.Arguments.Count; i++)
        {
            SuggestName([arguments[i]], call.Arguments[i].Name ?? inputs.ElementAtOrDefault(i)?.Name);
        }

        var keys = Operands(call.OrderBy.Select(key => key.Value)).Concat(call.IsDistinct ? arguments : []);
        keys.ToList().ForEach(key => RequireSortable(key));
        Facts.MayWrite |= MayWrite(routine);
        var kind =
            routine.Kind == RoutineKind.Aggregate && (call.WithinGroup.Count > 0 || !IsWindowFunction(routine)) ? FunctionKind.Aggregate
            : IsWindowFunction(routine) ? FunctionKind.Window
            : call.IsWindowed && routine.Id > 0 ? FunctionKind.Unknown
            : FunctionKind.Plain;
        RequirePlace(call, kind, scope, owner);
    }

    private static bool IsWindowFunction(RoutineObject routine) => routine.Id < 0 && WindowFunctions.Contains(routine.Name);

    private void CheckUnresolved(Call call, List<Field> arguments)
    {
        var overloads = session.FindAll<RoutineObject>(call.Name).ToList();
        var name = call.Name.Last.Text;
        Facts.MayWrite |= overloads.Count == 0 || overloads.Exists(MayWrite);
        if (Facts.DeclaredFunctions.Contains(name) || (overloads.Count > 0 && arguments.Exists(argument => !argument.Type.IsKnown)))
        {
            Facts.HasGaps = true;
            return;
        }

        var known = Store.All.Concat(BuiltInCatalog.Objects.All).OfType<RoutineObject>().Select(routine => routine.Name)
            .Concat(["coalesce", "nullif", "greatest", "least"]).Distinct();
        var mayExist = overloads.Count > 0
            ? MayBeOfExtension(arguments) || overloads.Exists(overload => Store.Find(overload.ExtensionId) is { } own && !IsFullyKnown(own))
            : Suggestions.Nearest(name, known) is null && HasPartlyKnownExtension;
        if (mayExist)
        {
            WarnOfGap($"Function '{call.Name}' is not known with these arguments, and may be an extension's.", call.Name.Span);
        }
        else if (overloads.Count > 0 || name is "coalesce" or "nullif" or "greatest" or "least")
        {
            throw NoOverload(call.Name, arguments, overloads);
        }
        else
        {
            RequireDeclared(call.Name, known);
        }
    }

    private SchemaException NoOverload(ObjectName name, List<Field> arguments, List<RoutineObject> overloads)
    {
        const int mostListed = 4;
        string Listed(IEnumerable<TypeRef> types) => $"({string.Join(", ", types.Select(Show))})";
        var given = Listed(arguments.Select(argument => argument.Type));
        var forms = overloads.Count is > 0 and <= mostListed
            ? $" It takes {string.Join(" or ", overloads.Select(overload => Listed(overload.InputTypes)))}."
            : "";
        var remedy = arguments.Exists(argument => argument.Type.Is("unknown")) ? " A parameter or string may need a cast." : "";
        return new(QueryRules.WrongArguments, $"No one form of '{name}' takes {given}.{forms}{remedy}", name.Span);
    }
}
