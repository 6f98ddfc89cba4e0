using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

/// <summary>Runs a bare block, a call or a prepared statement. An error undoes only the statement that has it.</summary>
internal sealed partial class MySqlInterpreter : Interpreter
{
    private readonly MySqlSession _session;
    private readonly MySqlEvaluator _evaluator;

    /// <summary>The blocks that are running and have handlers, the innermost last.</summary>
    private List<(Block Block, Activation Activation)> _handling = [];

    /// <summary>
    /// A condition has been met. The database may have tables that the files do not make, which guards are written to cope with,
    /// so from here on a statement that does not fit is passed over.
    /// </summary>
    private bool _isGuarded;

    public MySqlInterpreter(MySqlSession session, Action<Statement> apply)
        : base(session, apply)
    {
        _session = session;
        _evaluator = new(session, this);
    }

    protected override Evaluator Evaluator => _evaluator;

    // Procedures that fill tables with test rows loop a lot.
    protected override int IdleSteps => Limits.ProceduralSteps / 20;

    public void Run(Steps steps)
    {
        foreach (var variable in _session.Settings.Variables)
        {
            SessionVariables[variable.Key] = variable.Value;
        }

        RunWhole(steps);
        _session.Settings = _session.Settings with { Variables = SessionVariables };
    }

    protected override object? Decide(Query? condition)
    {
        _isGuarded = true;
        return base.Decide(condition);
    }

    protected override Jump? RunOwn(Statement step)
    {
        switch (step)
        {
            case Steps steps:
                return Invoke(Log.Source, steps.Body, new(), CallerHandles);
            case Block block:
                return RunInScope(block, () => RunWithHandlers(block));
            case Jump raise:
                return Raise(raise);
            case Assignment assignment:
                HolderOf(assignment.Variable)[assignment.Variable] = Hold(assignment.Value);
                return null;
            case Fetch fetch:
                return RunFetch(fetch);
            case OpenCursor open:
                Variables[$"cursor {open.Name}"] = Evaluator.Run(open.Query) is { } rows ? new Cursor(rows, 0) : Unknown;
                return null;
            case FetchNext fetch:
                return RunFetch(fetch);
            case CallProcedure call:
                return RunCall(call);
            case Execute execute:
                return RunDynamic(execute);
            case DataStep:
                MayFail();
                return null;
            default:
                return TryApply(step);
        }
    }

    private static bool IsForErrors(Handler handler) => handler.Conditions.Any(name => name is not (MySqlParser.NotFound or "sqlwarning"));

    private static bool IsForNoRow(Handler handler) => handler.Conditions.Contains(MySqlParser.NotFound);

    private Jump? RunWithHandlers(Block block)
    {
        var outer = _handling;
        _handling = block.Handlers.Count == 0 ? outer : [.. outer, (block, Current)];
        _isGuarded |= block.Handlers.Count > 0;
        var jump = RunSteps(block.Body);
        _handling = outer;
        return jump;
    }

    private Jump? RunFetch(Fetch fetch)
    {
        var rows = Evaluator.Run(fetch.Query);
        if (rows is null)
        {
            MayFail();
        }

        var jump = Take(fetch.Variables, rows is [_, .., var last] ? [last] : rows);
        if (fetch.Variables is [var variable] && rows is not [] && !IsKnown(ValueOf(variable)))
        {
            HolderOf(variable)[variable] = OneOf(TextsOf(fetch.Query));
        }

        return jump;
    }

    private Jump? RunFetch(FetchNext fetch)
    {
        var name = $"cursor {fetch.Cursor}";
        if (ValueOf(name) is not Cursor(var rows, var next))
        {
            return Take(fetch.Variables, null);
        }

        Variables[name] = new Cursor(rows, next + 1);
        return Take(fetch.Variables, next < rows.Count ? [rows[next]] : []);
    }

    /// <summary>Without a row the variables stay as they are, and a handler may run.</summary>
    private Jump? Take(IReadOnlyList<string> variables, List<ResultRow>? rows)
    {
        if (rows is [])
        {
            return Handle(IsForNoRow, otherwise: null);
        }

        Assign(variables, rows);
        if (rows is null)
        {
            NotePossible(RunUncertain(() => Handle(IsForNoRow, otherwise: null)));
        }

        return null;
    }

    /// <summary>Whichever error a handler is for, it is taken to be this one: any other would fail the migration.</summary>
    private Jump? Raise(Jump? raise) => raise is null ? null : Handle(IsForErrors, otherwise: raise);

    /// <summary>A statement about rows may fail on purpose. A handler that leaves on any error is only there to clean up.</summary>
    private void MayFail()
    {
        static bool Probes(Handler handler) =>
            IsForErrors(handler) && (handler.Continues || !handler.Conditions.Contains(MySqlParser.AnyError));

        if (_handling.Count > 0)
        {
            NotePossible(RunUncertain(() => Handle(Probes, otherwise: null)));
        }
    }

    /// <summary>Runs the nearest handler of this routine that fits, and returns where the code goes on.</summary>
    private Jump? Handle(Func<Handler, bool> fits, Jump? otherwise)
    {
        var all = _handling;
        var index = all.FindLastIndex(open => open.Activation == Current && open.Block.Handlers.Any(fits));
        if (index < 0)
        {
            return otherwise;
        }

        var block = all[index].Block;
        var handler = block.Handlers.First(fits);
        _handling = all.GetRange(0, index);
        var jump = RunSteps(handler.Body);
        _handling = all;
        return jump ?? (handler.Continues ? null : new(JumpKind.Exit, block.Label));
    }

    private Jump? TryApply(Statement statement)
    {
        var (mark, failedFast) = (Mark, Log.FailsFast);
        Log.FailsFast = _isGuarded;
        try
        {
            Apply(statement);
            return null;
        }
        catch (SchemaException error) when (error.Rule != SchemaRules.Limit)
        {
            Mark = mark;
            return Fail(error, statement);
        }
        finally
        {
            Log.FailsFast = failedFast;
        }
    }

    private Jump? Fail(SchemaException error, Statement statement)
    {
        // A name that is no column's may be one of the procedure's variables.
        if (statement is CreateTable { Query: not null, Table: var table } && error.Rule == SchemaRules.UnknownColumn)
        {
            Log.ForgiveMissing([table.Name.Last.Text]);
            if (!table.IsTemporary)
            {
                Log.ReportUnfollowed($"The table '{table.Name}' is left out: variables are not followed. {error.Message}", statement.Span);
            }
        }
        else if (!_isGuarded)
        {
            Log.Report(error);
        }
        else if (error.Rule.IsError && CallerHandles)
        {
            return Raise(new(JumpKind.Raise) { Span = statement.Span });
        }

        return null;
    }

    /// <summary>The rows of an open cursor, and the index of the next.</summary>
    private sealed record Cursor(List<ResultRow> Rows, int Next);
}
