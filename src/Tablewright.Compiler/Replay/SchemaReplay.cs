using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Runs statements against a dialect's catalog as its engine would: each whole or not at all, within transactions.</summary>
internal abstract class SchemaReplay(ReplayLog log)
{
    /// <summary>The open transaction, which has no name, and its savepoints.</summary>
    private readonly List<(string? Name, int Mark)> _savepoints = [];

    protected ReplayLog Log { get; } = log;

    protected UndoLog Undo { get; } = new();

    public void Run(ParsedFile file)
    {
        Log.Source = file.Source;
        foreach (var diagnostic in file.Diagnostics)
        {
            Log.Diagnostics.Add(diagnostic);
        }

        foreach (var statement in file.Statements.TakeWhile(_ => !Log.Diagnostics.IsFull(file.File.Path) || file.Diagnostics.Count > 0))
        {
            Log.CancellationToken.ThrowIfCancellationRequested();
            var mark = Undo.Mark;
            try
            {
                RunTopLevel(statement);
            }
            catch (SchemaException error)
            {
                Undo.RollBackTo(mark);
                Log.Report(error);
                Log.Excuse(NamesMadeBy(statement).Select(name => name.Text));
            }

            if (_savepoints.Count == 0)
            {
                Undo.Forget();
            }
        }

        _savepoints.Clear();
        EndFile();
    }

    /// <summary>The catalog as the files left it.</summary>
    public abstract Catalog Finish();

    protected abstract void Apply(Statement statement);

    /// <summary>The names that the statement brings into the catalog if it succeeds.</summary>
    protected abstract IEnumerable<Name> NamesMadeBy(Statement statement);

    protected virtual void EndFile()
    {
    }

    protected virtual void EndTransaction()
    {
    }

    private void RunTopLevel(Statement statement)
    {
        switch (statement)
        {
            case BrokenStatement broken:
                Log.Excuse(broken.Names);
                break;
            case UnfollowedStatement unfollowed:
                Log.ReportUnfollowed(unfollowed.Message, statement.Span);
                break;
            case TransactionStatement transaction:
                RunTransactionStep(transaction.Step, transaction.Savepoint);
                if (transaction.BeginsNext)
                {
                    RunTransactionStep(TransactionStep.Begin, null);
                }

                break;
            default:
                Apply(statement);
                break;
        }
    }

    private void RunTransactionStep(TransactionStep step, Name? savepoint)
    {
        var index = savepoint is null
            ? 0
            : _savepoints.FindLastIndex(open => open.Name is { } name && Ascii.IgnoreCase.Equals(name, savepoint.Text));
        if (step == TransactionStep.Savepoint || (step == TransactionStep.Begin && _savepoints.Count == 0))
        {
            _savepoints.Add((savepoint?.Text, Undo.Mark));
        }
        else if (index < 0)
        {
            throw new SchemaException(SchemaRules.UnknownObject, $"Savepoint '{savepoint}' does not exist.", savepoint!.Span);
        }
        else if (step != TransactionStep.Begin && _savepoints.Count > 0)
        {
            if (step is TransactionStep.Rollback or TransactionStep.RollbackTo)
            {
                Undo.RollBackTo(_savepoints[index].Mark);
            }

            var kept = step == TransactionStep.RollbackTo ? index + 1 : index;
            _savepoints.RemoveRange(kept, _savepoints.Count - kept);
        }

        if (step is TransactionStep.Commit or TransactionStep.Rollback)
        {
            EndTransaction();
        }
    }
}
