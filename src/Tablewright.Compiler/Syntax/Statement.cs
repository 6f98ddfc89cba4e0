using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A statement that matters to the catalog. The parsers return nothing for the others.</summary>
internal abstract record Statement
{
    public Span Span { get; init; }

    /// <summary>
    /// It changes nothing that a type depends on, as a trigger or a storage option does. Such a statement is applied where it fits,
    /// and is never the cause of a diagnostic.
    /// </summary>
    public virtual bool IsDetail => false;
}

/// <summary>A statement with a syntax error. Later errors about the names in it would only repeat that error.</summary>
internal sealed record BrokenStatement(IReadOnlyList<string> Names) : Statement;

/// <summary>A statement that may change the schema in a way that cannot be known from the files.</summary>
internal sealed record UnfollowedStatement(string Message) : Statement;

internal enum TransactionStep
{
    Begin,
    Commit,
    Rollback,
    Savepoint,
    Release,
    RollbackTo,
}

internal sealed record TransactionStatement(TransactionStep Step, Name? Savepoint = null) : Statement
{
    /// <summary>It ends in AND CHAIN.</summary>
    public bool BeginsNext { get; init; }
}
