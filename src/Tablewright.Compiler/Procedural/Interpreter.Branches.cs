using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Procedural;

// IF, CASE and loops, whose conditions may not be known.
internal abstract partial class Interpreter
{
    private const int MaxIterations = 10_000;

    /// <summary>After this many steps of a statement, a loop that has changed nothing counts as one of unknown length.</summary>
    protected virtual int IdleSteps => int.MaxValue;

    /// <summary>Whether a condition holds: true, false, null or unknown.</summary>
    protected virtual object? Decide(Query? condition) => Evaluator.ToTruth(ValueOf(condition));

    /// <summary>Runs each of several pieces of code, of which the engine runs one.</summary>
    protected void RunAlternatives(IEnumerable<Func<Jump?>> alternatives, Span at)
    {
        var start = _changes;
        foreach (var run in alternatives)
        {
            var mark = Mark;
            NotePossible(RunUncertain(run));
            if (mark.Changes > start && _changes > mark.Changes)
            {
                Mark = mark;
                Log.ReportUnfollowed("Several branches change the schema, and the files do not tell which runs. The first is applied.", at);
            }
        }
    }

    /// <summary>What follows a jump that may have happened is uncertain too, unless the jump would have failed the migration.</summary>
    protected void NotePossible(Jump? jump)
    {
        if (jump is { Kind: not JumpKind.Raise })
        {
            Current.PossibleJumps.Add(new(jump.Kind, jump.Label));
        }
    }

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

    /// <summary>Runs code at whose end some jumps arrive. If one of them may have been taken, what the code has set is in doubt.</summary>
    private Jump? RunUpTo(Func<Jump, bool> arrives, Func<Jump?> run)
    {
        var (activation, before) = (Current, CopyVariables());
        var earlier = activation.PossibleJumps.ToList();
        var jump = run();
        if (activation.PossibleJumps.RemoveWhere(possible => arrives(possible) && !earlier.Contains(possible)) == 0)
        {
            return jump;
        }

        DoubtChangesSince(before);
        NotePossible(jump is null || arrives(jump) ? null : jump);
        return null;
    }

    private Jump? RunChoice(Choice choice)
    {
        List<IReadOnlyList<Statement>> possible = [];
        var chosen = choice.Otherwise;
        foreach (var branch in choice.Branches)
        {
            var truth = Decide(branch.Condition);
            if (truth is true)
            {
                chosen = branch.Body;
                break;
            }

            if (truth == Unknown)
            {
                possible.Add(branch.Body);
            }
        }

        if (possible.Count == 0)
        {
            return RunSteps(chosen);
        }

        RunAlternatives(possible.Append(chosen).Select(Func<Jump?> (body) => () => RunSteps(body)), choice.Span);
        return null;
    }

    private Jump? RunLoop(Loop loop)
    {
        bool IsOwn(Jump? jump) => jump is { Kind: JumpKind.Exit or JumpKind.Continue } && (jump.Label ?? loop.Label) == loop.Label;
        var end = RunUpTo(IsOwn, () => RunPasses(loop, IsOwn));
        return IsOwn(end) ? null : end;
    }

    private Jump? RunPasses(Loop loop, Func<Jump, bool> isOwn)
    {
        var rows = loop is RowLoop { Rows: var query } ? Evaluator.Run(query) : null;
        var (changes, possibleJumps) = (_changes, Current.PossibleJumps.Count);
        for (var i = 0; ; i++)
        {
            var isEndless = i == MaxIterations || Current.MayHaveReturned || Current.PossibleJumps.Count > possibleJumps
                || (_steps > IdleSteps && _changes == changes && i > 0);
            var goesOn = loop is WhileLoop repeat
                ? (isEndless ? Unknown : Decide(repeat.Condition))
                : rows is null ? Unknown : i < rows.Count;
            if (goesOn == Unknown)
            {
                // One pass, with all that the loop changes unknown, stands for any number of passes.
                Assign([.. AssignedIn([loop])], null);
                NotePossible(RunUncertain(() => RunSteps(loop.Body)));
            }

            if (goesOn is not true)
            {
                return null;
            }

            Assign((loop as RowLoop)?.Variables ?? [], rows is null ? null : [rows[i]]);
            if (RunSteps(loop.Body) is { } jump && !(jump.Kind == JumpKind.Continue && isOwn(jump)))
            {
                return jump;
            }
        }
    }
}
