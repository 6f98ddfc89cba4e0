using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>Runs a DO block or a call. A block that handles an error is undone first.</summary>
internal sealed partial class PostgresInterpreter : Interpreter
{
    private static readonly Dictionary<string, string> SqlStates = new()
    {
        ["duplicate_object"] = "42710",
        ["duplicate_table"] = "42p07",
        ["duplicate_column"] = "42701",
        ["duplicate_schema"] = "42p06",
        ["duplicate_function"] = "42723",
        ["undefined_object"] = "42704",
        ["undefined_table"] = "42p01",
        ["undefined_column"] = "42703",
        ["undefined_function"] = "42883",
        ["invalid_schema_name"] = "3f000",
        ["invalid_table_definition"] = "42p16",
        ["dependent_objects_still_exist"] = "2bp01",
    };

    private readonly PostgresSession _session;

    public PostgresInterpreter(PostgresSession session, Action<Statement> apply)
        : base(session, apply)
    {
        _session = session;
        Evaluator = new PostgresEvaluator(session, this);
    }

    protected override Evaluator Evaluator { get; }

    public void Run(Statement statement)
    {
        Log.FailsFast = true;
        _session.HasVariable = HasVariable;
        try
        {
            RunWhole(statement);
        }
        finally
        {
            Log.FailsFast = false;
            _session.HasVariable = _ => false;
        }
    }

    protected override Jump? RunOwn(Statement step)
    {
        switch (step)
        {
            case Block block:
                return RunInScope(block, () => RunWithHandlers(block));
            case Jump raise:
                return raise;
            case Assignment assignment:
                Variables[assignment.Variable] = ValueOf(assignment.Value);
                break;
            case Fetch fetch:
                var rows = Evaluator.Run(fetch.Query);
                Assign(fetch.Variables, rows);
                Variables["found"] = rows is null ? Unknown : rows.Count > 0;
                break;
            case Execute execute:
                RunDynamic(execute);
                break;
            case RunQuery run:
                Current.Result = ValueOf(run.Query);
                break;
            case DoBlock block:
                Invoke(block.Source, [block.Body], new());
                break;
            default:
                Apply(step);
                break;
        }

        return null;
    }

    private static Handler? HandlerOf(Block block, string? condition) => block.Handlers.FirstOrDefault(handler =>
        handler.Conditions.Contains("others")
        || (condition is not null && (handler.Conditions.Contains(condition) || handler.Conditions.Contains(SqlStates.Find(condition)))));

    private Jump? RunWithHandlers(Block block)
    {
        var (mark, activation, isUncertain) = (Mark, Current, IsUncertain);
        Jump? jump;
        try
        {
            jump = RunSteps(block.Body);
        }
        catch (SchemaException error) when (error.Rule != SchemaRules.Limit && HandlerOf(block, error.Condition) is not null)
        {
            jump = new(JumpKind.Raise, error.Condition);
        }

        if (jump?.Kind == JumpKind.Raise && HandlerOf(block, jump.Label) is { } handler)
        {
            Mark = mark;
            (Current, IsUncertain) = (activation, isUncertain);
            jump = RunSteps(handler.Body);
        }

        return jump;
    }
}
