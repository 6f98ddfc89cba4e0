using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Procedural;

/// <summary>
/// Runs a block or a call for its DDL. Code under a guard that cannot be decided is uncertain: each of its statements is
/// applied where it fits and passed over where it does not, and the variables that it sets are unknown afterwards.
/// </summary>
internal abstract partial class Interpreter(Session session, Action<Statement> apply)
{
    private int _steps;

    /// <summary>How many statements have changed something that a type may depend on.</summary>
    private int _changes;

    protected ReplayLog Log { get; } = session.Log;

    protected abstract Evaluator Evaluator { get; }

    protected Activation Current { get; set; } = new();

    /// <summary>The code that is running stands under a guard that could not be decided.</summary>
    protected bool IsUncertain { get; set; }

    protected Row Variables => Current.Variables;

    /// <summary>The variables of the connection, whose names start with <c>@</c>.</summary>
    protected Row SessionVariables { get; } = [];

    /// <summary>The state of the database. Setting an earlier one rolls back.</summary>
    protected (ObjectStore Store, int Changes) Mark
    {
        get => (session.Store, _changes);
        set => (session.Store, _changes) = value;
    }

    public virtual object? ValueOf(string variable) => HolderOf(variable).TryGetValue(variable, out var value) ? value : Unknown;

    public bool HasVariable(string name) => Variables.ContainsKey(name);

    public void Spend(int steps)
    {
        Log.CancellationToken.ThrowIfCancellationRequested();
        if ((_steps += steps) > Limits.ProceduralSteps)
        {
            throw new SchemaException(
                SchemaRules.Limit, $"This takes more than {Limits.ProceduralSteps} steps, and the rest of it is not followed.", default);
        }
    }

    /// <summary>Runs code that the engine may or may not reach.</summary>
    public T RunUncertain<T>(Func<T> run)
    {
        var (wasUncertain, before) = (IsUncertain, CopyVariables());
        IsUncertain = true;
        var result = run();
        IsUncertain = wasUncertain;
        DoubtChangesSince(before);
        return result;
    }

    /// <summary>Runs a statement of a file.</summary>
    protected void RunWhole(Statement statement)
    {
        try
        {
            RunStep(statement);
        }
        catch (SchemaException error) when (_steps > Limits.ProceduralSteps)
        {
            Log.ReportUnfollowed(error.Message, statement.Span);
        }
    }

    /// <summary>Runs a statement that is no condition, loop or jump.</summary>
    protected abstract Jump? RunOwn(Statement step);

    /// <summary>What a variable holds that has one of two values.</summary>
    protected virtual object? Either(object? earlier, object? later) => Unknown;

    protected Row HolderOf(string variable) => variable is ['@', ..] ? SessionVariables : Variables;

    protected object? ValueOf(Query? query) => Evaluator.FirstValueOf(Evaluator.Run(query));

    protected void Apply(Statement statement)
    {
        var before = session.Store;
        apply(statement);
        _changes += statement.IsDetail || session.Store == before ? 0 : 1;
    }

    /// <summary>Runs statements up to a jump, and returns it.</summary>
    protected Jump? RunSteps(IEnumerable<Statement> steps)
    {
        foreach (var step in steps)
        {
            Spend(1);
            Limits.EnsureStack(step.Span);
            var mark = Mark;
            var (activation, source, isUncertain) = (Current, Log.Source, IsUncertain);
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
                (Current, IsUncertain) = (activation, isUncertain);
                if (!error.Rule.IsError)
                {
                    Log.Diagnostics.Add(error.ToDiagnostic(source));
                }
            }
        }

        return null;
    }

    /// <summary>Runs the code of a routine or a text, and returns an error that it raises if the caller is to handle it.</summary>
    protected Jump? Invoke(SourceText source, IEnumerable<Statement> steps, Activation activation, bool callerHandles = false)
    {
        var (caller, wasUncertain) = (Current, IsUncertain);
        activation.Depth = caller.Depth + 1;
        (Current, IsUncertain) = (activation, wasUncertain || caller.MayHaveLeft);
        var raise = Log.In(source, () => RunSteps(steps)) is { Kind: JumpKind.Raise } jump ? jump : null;
        if (raise is not null && !callerHandles && !IsUncertain && !activation.MayHaveLeft)
        {
            const string Message = "On an empty database this error is raised, so the rest of the block is not followed.";
            Log.Diagnostics.Add(SchemaRules.NotFollowed, Message, source.Locate(raise.Span));
        }

        (Current, IsUncertain) = (caller, wasUncertain);
        return callerHandles ? raise : null;
    }

    /// <summary>Sets variables from the first row. A lone variable takes a row of several columns whole.</summary>
    protected void Assign(IReadOnlyList<string> variables, IReadOnlyList<ResultRow>? rows)
    {
        for (var i = 0; i < variables.Count; i++)
        {
            HolderOf(variables[i])[variables[i]] = rows is null ? Unknown
                : rows is not [var row, ..] ? null
                : variables.Count == 1 && (row.Values.Count > 1 || Current.Records.Contains(variables[0])) ? row.ToRow()
                : i < row.Values.Count ? row.Values[i]
                : Unknown;
        }
    }

    /// <summary>Runs the statements of a block with its variables, which hide others of their names.</summary>
    protected Jump? RunInScope(Block block, Func<Jump?> runBody)
    {
        var hidden = Variables.Where(outer => block.Variables.Any(own => own.Variable == outer.Key)).ToList();
        Current.Records.UnionWith(block.Variables.Where(variable => variable.IsRecord).Select(variable => variable.Variable));
        RunSteps(block.Variables);
        bool Leaves(Jump? jump) => jump is { Kind: JumpKind.Exit, Label: { } label } && label == block.Label;
        var end = RunUpTo(Leaves, runBody);
        hidden.ForEach(outer => Variables[outer.Key] = outer.Value);
        return Leaves(end) ? null : end;
    }

    private Jump? RunStep(Statement step)
    {
        switch (step)
        {
            case Choice choice:
                return RunChoice(choice);
            case Loop loop:
                return RunLoop(loop);
            case Jump { Kind: not JumpKind.Raise } jump:
                Current.Result = jump.Value is null ? Current.Result : ValueOf(jump.Value);
                return jump;
            default:
                return RunOwn(step);
        }
    }

    private List<KeyValuePair<string, object?>> CopyVariables() => [.. Variables, .. SessionVariables];

    /// <summary>Each variable that has changed may still have its earlier value.</summary>
    private void DoubtChangesSince(List<KeyValuePair<string, object?>> earlier)
    {
        var before = earlier.ToDictionary(variable => variable.Key, variable => variable.Value);
        foreach (var variable in CopyVariables())
        {
            var old = before.TryGetValue(variable.Key, out var value) ? value : Unknown;
            HolderOf(variable.Key)[variable.Key] = Equals(old, variable.Value) ? old : Either(old, variable.Value);
        }
    }

    /// <summary>The state of one run of a block or routine.</summary>
    protected sealed class Activation
    {
        public Row Variables { get; } = [];

        /// <summary>The variables that hold rows.</summary>
        public HashSet<string> Records { get; } = [];

        public int Depth { get; set; }

        public object? Result { get; set; } = Unknown;

        /// <summary>The jumps that may have been taken, and whose ends have not been reached.</summary>
        public HashSet<Jump> PossibleJumps { get; } = [];

        public bool MayHaveReturned => PossibleJumps.Any(jump => jump.Kind == JumpKind.Return);

        public bool MayHaveLeft => PossibleJumps.Count > 0;
    }
}
