using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

// Calls of stored procedures and functions.
internal sealed partial class MySqlInterpreter
{
    private bool CallerHandles => _handling.Exists(open => open.Block.Handlers.Any(IsForErrors));

    /// <summary>The result of a stored function, which cannot change the schema.</summary>
    public object? CallFunction(Call call, object?[] arguments)
    {
        if (_session.FindRoutine(call.Name.Last.Text, isProcedure: false) is not { Body: { Parsed: Steps steps } body } function
            || Current.Depth >= Limits.CallDepth)
        {
            return Unknown;
        }

        var activation = Activate(function, arguments);
        Enter(body.Source, steps.Body, activation, callerHandles: true);
        return activation.MayHaveReturned ? Unknown : activation.Result;
    }

    private static Activation Activate(RoutineObject routine, object?[] arguments)
    {
        var activation = new Activation();
        foreach (var (parameter, i) in routine.Parameters.Select((parameter, i) => (parameter, i)))
        {
            var given = i < arguments.Length ? arguments[i] : Unknown;
            activation.Variables[Ascii.ToLower(parameter.Name!)] = parameter.IsInput ? given : null;
        }

        return activation;
    }

    private static string? VariableIn(Expression value) => value switch
    {
        ParameterReference variable => Ascii.ToLower(variable.Text),
        ColumnReference { Name.Parts: [var name] } => Ascii.ToLower(name.Text),
        _ => null,
    };

    private Jump? RunCall(CallProcedure call)
    {
        if (_session.FindRoutine(call.Name.Last.Text, isProcedure: true) is not { Body: { Parsed: Steps steps } body } procedure)
        {
            Assign([.. call.Arguments.Select(VariableIn).NotNull()], null);
            if (!MySqlSession.IsSystem(call.Name))
            {
                Log.ReportUnfollowed(
                    $"The procedure '{call.Name}' is not in the schema files, so what it does is not followed.", call.Span);
            }

            return null;
        }

        RequireDepth(call.Span);
        var activation = Activate(procedure, [.. call.Arguments.Select(value => Hold(new(new Select([new(value)], []))))]);
        var raise = Enter(body.Source, steps.Body, activation, CallerHandles);
        foreach (var (parameter, argument) in procedure.Parameters.Zip(call.Arguments, (parameter, argument) => (parameter, argument)))
        {
            if (raise is null && parameter.IsOutput && VariableIn(argument) is { } variable)
            {
                HolderOf(variable)[variable] = activation.Variables[Ascii.ToLower(parameter.Name!)];
            }
        }

        return Raise(raise);
    }

    private Jump? Enter(SourceText source, IEnumerable<Statement> steps, Activation activation, bool callerHandles)
    {
        var wasGuarded = _isGuarded;
        var raise = Invoke(source, steps, activation, callerHandles);
        _isGuarded = wasGuarded;
        return raise;
    }

    private void RequireDepth(Span at)
    {
        if (Current.Depth > Limits.CallDepth)
        {
            throw new SchemaException(SchemaRules.Limit, "These procedures call each other too deeply or too often to be followed.", at);
        }
    }
}
