using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

// Code that is text until it runs: dynamic SQL and the bodies of routines.
internal sealed partial class PostgresInterpreter
{
    private const RegexOptions Words = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex MentionsDdl = new(@"\b(create|alter|drop|execute)\s", Words);

    /// <summary>Statements that change no column of any table that gets classes, whatever their unknown parts are.</summary>
    private static readonly Regex Harmless = new(
        @"^\s*((create|alter|drop)\s+(or\s+replace\s+)?(unique\s+|constraint\s+)?(index|sequence|trigger|policy|temp|temporary)\b"
        + @"|(comment|select|with|set|reset|call)\b|create\s+table\b[^(]*\bpartition\s+of\b"
        + @"|alter\s+table\b[^,]*\b(at|de)tach\s+partition\b)[^;]*;?\s*$",
        Words);

    private static readonly Regex CopyWithUnknownName = new($@"^\s*create\s+table\s[^(]*{Hole}[^(]*\(\s*like\b[^;]*;?\s*$", Words);
    private static readonly Regex AttachesPartition = new(@"\battach\s+partition\b", Words);

    private readonly Dictionary<RoutineBody, List<Statement>?> _bodies = [];

    /// <summary>Runs the routine that a call means, if the files define one.</summary>
    public bool TryCall(Call call, object?[] arguments, out object? result)
    {
        result = Unknown;
        var routines = _session.FindAll<RoutineObject>(call.Name).Where(routine => routine.IsDeclared && Accepts(routine, call)).ToList();
        if (routines is not [{ Body: { } body } routine] || Current.Depth >= Limits.CallDepth || StepsOf(body) is not { } steps)
        {
            if (routines.Exists(other => other.Body is { } code && MentionsDdl.IsMatch(code.Source[code.Span])))
            {
                Log.ReportUnfollowed(
                    $"'{call.Name}' may change the schema, but this call cannot be followed. Write its DDL out.", call.Span);
            }

            return routines.Count > 0 || new ExtensionCall(_session, call, arguments, Apply).TryRun();
        }

        var activation = new Activation();
        foreach (var (parameter, i) in routine.Parameters.Where(parameter => parameter.IsInput).Select((parameter, i) => (parameter, i)))
        {
            var named = call.Arguments.IndexWhere(argument => argument.Name is not null && argument.Name == parameter.Name);
            var value = parameter.Mode == ParameterMode.Variadic ? (call.PassesArray ? arguments[^1] : arguments.Skip(i).ToArray())
                : named >= 0 ? arguments[named]
                : i < arguments.Length && call.Arguments[i].Name is null ? arguments[i]
                : parameter.Default is { } fallback ? Evaluator.Evaluate(fallback.Syntax, null)
                : Unknown;
            activation.Variables[$"${i + 1}"] = activation.Variables[parameter.Name ?? ""] = value;
        }

        Invoke(body.Source, steps, activation);
        result = activation.MayHaveReturned || routine.ReturnsSet ? Unknown : activation.Result;
        return true;
    }

    private static bool Accepts(RoutineObject routine, Call call) =>
        routine.Parameters.Count(parameter => parameter is { IsInput: true, HasDefault: false }) <= call.Arguments.Count
        && (call.Arguments.Count <= routine.Parameters.Count
            || routine.Parameters.Any(parameter => parameter.Mode == ParameterMode.Variadic));

    /// <summary>The statements of a body, or null if it is in another language or cannot be parsed.</summary>
    private List<Statement>? StepsOf(RoutineBody body)
    {
        if (!_bodies.TryGetValue(body, out var steps))
        {
            var faults = new DiagnosticList();
            steps = body.Language switch
            {
                "plpgsql" => [BlockParser.Parse(body, faults)],
                "sql" => PostgresParser.ParseText(body.Source, body.Span, faults),
                _ => null,
            };
            _bodies[body] = steps = faults.Items.Count == 0 ? steps : null;
        }

        return steps;
    }

    /// <summary>Partitions are often made as copies under computed names, and then attached.</summary>
    private bool IsFuturePartition(string sql, Execute execute) =>
        CopyWithUnknownName.IsMatch(sql) && AttachesPartition.IsMatch(Log.Source.Text, execute.Span.End);

    private void RunDynamic(Execute execute)
    {
        var sql = ToText(ValueOf(execute.Sql)) ?? "";
        Assign(execute.Variables, null);
        Spend(sql.Length / 10);
        var source = new SourceText(sql, Log.Locate(execute.Span));
        var faults = IsKnown(sql) ? Log.Diagnostics : new();
        var statements = PostgresParser.ParseText(source, source.Whole, faults);
        if (IsKnown(sql) && Current.Depth < Limits.CallDepth)
        {
            Invoke(source, statements, new());
        }
        else if (statements.Exists(statement => !statement.IsDetail) && !Harmless.IsMatch(sql) && !IsFuturePartition(sql, execute))
        {
            var message = "This dynamic SQL may change a table in a way that the files do not tell, so the generated code may not match. "
                + "Write the change as plain DDL.";
            Log.ReportUnfollowed(message, execute.Span);
        }
    }
}
