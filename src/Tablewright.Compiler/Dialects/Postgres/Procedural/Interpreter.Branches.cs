using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Dialects.Postgres.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

// IF, CASE and loops, whose conditions may not be known.
internal sealed partial class Interpreter
{
    private Jump? RunChoice(Choice choice)
    {
        List<IReadOnlyList<Statement>> possible = [];
        var chosen = choice.Otherwise;
        foreach (var branch in choice.Branches)
        {
            var truth = ToTruth(ValueOf(branch.Condition));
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

        var start = _changes;
        foreach (var body in possible.Append(chosen))
        {
            var mark = Mark;
            NotePossible(RunUncertain(() => RunSteps(body)));
            if (mark.Changes > start && _changes > mark.Changes)
            {
                Mark = mark;
                _log.ReportUnfollowed(
                    "Several branches change the schema, and the files do not tell which runs. The first is applied.", choice.Span);
            }
        }

        return null;
    }

    /// <summary>What follows a jump that may have happened is uncertain too, unless the jump would have failed the migration.</summary>
    private void NotePossible(Jump? jump)
    {
        _current.MayHaveReturned |= jump?.Kind == JumpKind.Return;
        _current.MayHaveLeftLoop |= jump?.Kind is JumpKind.Exit or JumpKind.Continue;
    }

    private Jump? RunLoop(Loop loop)
    {
        var rows = loop is RowLoop { Rows: var query } ? _evaluator.Run(query) : null;
        var outer = _current.MayHaveLeftLoop;
        _current.MayHaveLeftLoop = false;
        Jump? jump = null;
        for (var i = 0; jump is null || (jump.Kind == JumpKind.Continue && (jump.Label ?? loop.Label) == loop.Label); i++)
        {
            var goesOn = loop is WhileLoop repeat
                ? (i == MaxIterations || _current.MayHaveLeft ? Unknown : ToTruth(ValueOf(repeat.Condition)))
                : rows is null ? Unknown : i < rows.Count;
            if (goesOn == Unknown)
            {
                // One pass, with all that the loop changes unknown, stands for any number of passes.
                AssignedIn([loop]).ToList().ForEach(variable => Variables[variable] = Unknown);
                NotePossible(RunUncertain(() => RunSteps(loop.Body)));
            }

            if (goesOn is not true)
            {
                jump = null;
                break;
            }

            Assign((loop as RowLoop)?.Variables ?? [], rows is null ? null : [rows[i]]);
            jump = RunSteps(loop.Body);
        }

        _current.MayHaveLeftLoop = outer;
        return jump?.Kind == JumpKind.Exit && (jump.Label ?? loop.Label) == loop.Label ? null : jump;
    }
}
