using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Runs the statements of one file as a dialect's engine would: each whole or not at all, within transactions.</summary>
internal abstract class SchemaReplay(Session session)
{
    /// <summary>The open transaction, which has no name, and its savepoints, each with the store that it started with.</summary>
    private readonly List<(string? Name, ObjectStore Store)> _savepoints = [];

    public Session Session => session;

    /// <summary>Is told of each statement that has run, inside a block too, with the store before it.</summary>
    public Action<Statement, ObjectStore>? Applied { get; set; }

    protected ReplayLog Log { get; } = session.Log;

    /// <summary>Runs a file that has been parsed, and returns what it leaves behind.</summary>
    public Checkpoint Run(SourceText source, IReadOnlyList<Statement> statements, IReadOnlyList<SchemaDiagnostic> syntaxFaults)
    {
        Log.Source = source;
        foreach (var diagnostic in syntaxFaults)
        {
            Log.Diagnostics.Add(diagnostic);
        }

        foreach (var statement in statements.TakeWhile(_ => !Log.Diagnostics.IsFull(source.Path) || syntaxFaults.Count > 0))
        {
            Log.CancellationToken.ThrowIfCancellationRequested();
            var before = session.Store;
            try
            {
                RunTopLevel(statement);
            }
            catch (SchemaException error)
            {
                session.Store = before;
                Log.Report(error);
                Log.ForgiveMissing(NamesMadeBy(statement).Select(name => name.Text));
            }
        }

        EndFile();
        return new(session.Store, session.LastingSettings, Log.Findings);
    }

    /// <summary>Runs a statement other than one about the transaction, wherever it stands.</summary>
    protected void Apply(Statement statement)
    {
        var before = session.Store;
        switch (statement)
        {
            case OtherStatement:
                break;
            case BrokenStatement broken:
                Log.ForgiveMissing(broken.Names);
                break;
            case UnfollowedStatement unfollowed:
                Log.ReportUnfollowed(unfollowed.Message, statement.Span);
                break;
            case RenameHint hint:
                new RenameHints(session).Apply(hint);
                break;
            case OpaqueStatement opaque:
                session.TryQuietly(() => new OpaqueObjects(session).Apply(opaque));
                break;
            case { IsDetail: true }:
                session.TryQuietly(() => ApplyOwn(statement));
                break;
            default:
                ApplyOwn(statement);
                break;
        }

        Applied?.Invoke(statement, before);
    }

    /// <summary>Runs a statement by the dialect's own rules.</summary>
    protected abstract void ApplyOwn(Statement statement);

    /// <summary>The names that the statement brings into the catalog if it succeeds.</summary>
    protected virtual IEnumerable<Name> NamesMadeBy(Statement statement) => statement switch
    {
        CreateTable create => [create.Table.Name.Last],
        CreateFromQuery create => [create.Relation.Name.Last],
        CreateRoutine create => [create.Routine.Name.Last],
        CreateIndex { Index.Name: { } name } => [name],
        RenameObject rename => [rename.NewName],
        AlterTable alter => alter.Actions.Select(NameMadeBy).NotNull(),
        _ => [],
    };

    protected virtual void EndFile()
    {
    }

    protected virtual void EndTransaction()
    {
    }

    private static Name? NameMadeBy(TableAction action) => action switch
    {
        AddColumn add => add.Column.Name,
        RenameColumn rename => rename.NewName,
        RenameTable rename => rename.NewName.Last,
        AddConstraint add => add.Constraint.Name,
        _ => null,
    };

    private void RunTopLevel(Statement statement)
    {
        if (statement is not TransactionStatement transaction)
        {
            Apply(statement);
            return;
        }

        RunTransactionStep(transaction.Step, transaction.Savepoint);
        if (transaction.BeginsNext)
        {
            RunTransactionStep(TransactionStep.Begin, null);
        }
    }

    private void RunTransactionStep(TransactionStep step, Name? savepoint)
    {
        var index = savepoint is null
            ? 0
            : _savepoints.FindLastIndex(open => open.Name is { } name && Ascii.IgnoreCase.Equals(name, savepoint.Text));
        if (step == TransactionStep.Savepoint || (step == TransactionStep.Begin && _savepoints.Count == 0))
        {
            _savepoints.Add((savepoint?.Text, session.Store));
        }
        else if (index < 0)
        {
            throw new SchemaException(SchemaRules.UnknownObject, $"Savepoint '{savepoint}' does not exist.", savepoint!.Span);
        }
        else if (step != TransactionStep.Begin && _savepoints.Count > 0)
        {
            if (step is TransactionStep.Rollback or TransactionStep.RollbackTo)
            {
                session.Store = _savepoints[index].Store;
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
