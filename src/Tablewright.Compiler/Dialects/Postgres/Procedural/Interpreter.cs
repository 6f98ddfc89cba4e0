using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Dialects.Postgres.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>
/// Runs a DO block or a call for its DDL. Code under a guard that cannot be decided is uncertain: each of its statements is
/// applied where it fits and passed over where it does not, and the variables that it sets are unknown afterwards.
/// </summary>
internal sealed partial class Interpreter
{
    private const int MaxIterations = 10_000;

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
    private readonly ReplayLog _log;
    private readonly Action<Statement> _apply;
    private readonly Evaluator _evaluator;
    private Activation _current = new();
    private bool _isUncertain;
    private int _steps;

    /// <summary>How many statements have changed something that a type may depend on.</summary>
    private int _changes;

    public Interpreter(PostgresSession session, Action<Statement> apply)
    {
        (_session, _log, _apply) = (session, session.Log, apply);
        _evaluator = new(session, this);
    }

    private Row Variables => _current.Variables;

    /// <summary>The state of the database. Setting an earlier one rolls back.</summary>
    private (ObjectStore Store, int Changes) Mark
    {
        get => (_session.Store, _changes);
        set => (_session.Store, _changes) = value;
    }

    public void Run(Statement statement)
    {
        _log.FailsFast = true;
        _session.HasVariable = name => Variables.ContainsKey(name);
        try
        {
            RunStep(statement);
        }
        catch (SchemaException error) when (_steps > Limits.ProceduralSteps)
        {
            _log.ReportUnfollowed(error.Message, statement.Span);
        }
        finally
        {
            _log.FailsFast = false;
            _session.HasVariable = _ => false;
        }
    }

    public object? ValueOf(string variable) => Variables.TryGetValue(variable, out var value) ? value : Unknown;

    public void Spend(int steps)
    {
        _log.CancellationToken.ThrowIfCancellationRequested();
        if ((_steps += steps) > Limits.ProceduralSteps)
        {
            throw new SchemaException(
                SchemaRules.Limit, $"This takes more than {Limits.ProceduralSteps} steps, and the rest of it is not followed.", default);
        }
    }

    /// <summary>Runs code that the engine may or may not reach.</summary>
    public T RunUncertain<T>(Func<T> run)
    {
        var (wasUncertain, before) = (_isUncertain, Variables.ToList());
        _isUncertain = true;
        var result = run();
        _isUncertain = wasUncertain;
        before.FindAll(old => !Equals(old.Value, ValueOf(old.Key))).ForEach(old => Variables[old.Key] = Unknown);
        return result;
    }

    private static Handler? HandlerOf(Block block, string? condition) => block.Handlers.FirstOrDefault(handler =>
        handler.Conditions.Contains("others")
        || (condition is not null && (handler.Conditions.Contains(condition) || handler.Conditions.Contains(SqlStates.Find(condition)))));

    private static IEnumerable<string> AssignedIn(IEnumerable<Statement> steps) => steps.SelectMany(step => step switch
    {
        Assignment assignment => [assignment.Variable],
        Fetch fetch => fetch.Variables,
        Execute execute => execute.Variables,
        Block block => AssignedIn(block.Body.Concat(block.Handlers.SelectMany(handler => handler.Body))),
        Choice choice => AssignedIn(choice.Branches.SelectMany(branch => branch.Body).Concat(choice.Otherwise)),
        Loop loop => AssignedIn(loop.Body).Concat((loop as RowLoop)?.Variables ?? []),
        _ => [],
    });

    private object? ValueOf(Query? query) => Evaluator.FirstValueOf(_evaluator.Run(query));

    /// <summary>Runs statements up to a jump, and returns it.</summary>
    private Jump? RunSteps(IEnumerable<Statement> steps)
    {
        foreach (var step in steps)
        {
            Spend(1);
            Limits.EnsureStack(step.Span);
            var mark = Mark;
            var (activation, source, isUncertain) = (_current, _log.Source, _isUncertain);
            try
            {
                if (RunStep(step) is { } jump)
                {
                    return jump;
                }
            }
            catch (SchemaException error)
                when (error.Rule != SchemaRules.Limit && (isUncertain || activation.MayHaveLeft || !error.Rule.IsError))
            {
                Mark = mark;
                (_current, _isUncertain) = (activation, isUncertain);
                if (!error.Rule.IsError)
                {
                    _log.Diagnostics.Add(error.ToDiagnostic(source));
                }
            }
        }

        return null;
    }

    private Jump? RunStep(Statement step)
    {
        switch (step)
        {
            case Block block:
                return RunBlock(block);
            case Choice choice:
                return RunChoice(choice);
            case Loop loop:
                return RunLoop(loop);
            case Jump jump:
                _current.Result = jump.Value is null ? _current.Result : ValueOf(jump.Value);
                return jump;
            case Assignment assignment:
                Variables[assignment.Variable] = ValueOf(assignment.Value);
                break;
            case Fetch fetch:
                var rows = _evaluator.Run(fetch.Query);
                Assign(fetch.Variables, rows);
                Variables["found"] = rows is null ? Unknown : rows.Count > 0;
                break;
            case Execute execute:
                RunDynamic(execute);
                break;
            case RunQuery run:
                _current.Result = ValueOf(run.Query);
                break;
            case DoBlock block:
                Invoke(block.Source, [block.Body], new());
                break;
            default:
                var before = _session.Store;
                _apply(step);
                _changes += step.IsDetail || _session.Store == before ? 0 : 1;
                break;
        }

        return null;
    }

    /// <summary>Sets variables from the first row. A lone variable takes a row of several columns whole.</summary>
    private void Assign(IReadOnlyList<string> variables, IReadOnlyList<ResultRow>? rows)
    {
        for (var i = 0; i < variables.Count; i++)
        {
            Variables[variables[i]] = rows is null ? Unknown
                : rows is not [var row, ..] ? null
                : variables.Count == 1 && (row.Values.Count > 1 || _current.Records.Contains(variables[0])) ? row.ToRow()
                : i < row.Values.Count ? row.Values[i]
                : Unknown;
        }
    }

    private Jump? RunBlock(Block block)
    {
        var hidden = Variables.Where(outer => block.Variables.Any(own => own.Variable == outer.Key)).ToList();
        _current.Records.UnionWith(block.Variables.Where(variable => variable.IsRecord).Select(variable => variable.Variable));
        RunSteps(block.Variables);
        var (mark, activation, isUncertain) = (Mark, _current, _isUncertain);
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
            (_current, _isUncertain) = (activation, isUncertain);
            jump = RunSteps(handler.Body);
        }

        hidden.ForEach(outer => Variables[outer.Key] = outer.Value);
        return jump is { Kind: JumpKind.Exit, Label: { } label } && label == block.Label ? null : jump;
    }

    /// <summary>The state of one run of a block or routine.</summary>
    private sealed class Activation
    {
        public Row Variables { get; } = [];

        /// <summary>The variables that hold rows.</summary>
        public HashSet<string> Records { get; } = [];

        public int Depth { get; set; }

        public object? Result { get; set; } = Unknown;

        public bool MayHaveReturned { get; set; }

        public bool MayHaveLeftLoop { get; set; }

        public bool MayHaveLeft => MayHaveReturned || MayHaveLeftLoop;
    }
}
