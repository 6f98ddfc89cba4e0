using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A statement. Of a schema's file, the parsers return only those that matter to the catalog.</summary>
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

/// <summary>A query or a write that is parsed by itself.</summary>
internal sealed record DataStatement(Query Query) : Statement;

/// <summary>A CALL that is parsed by itself.</summary>
internal sealed record CallStatement(Call Call) : Statement;

/// <summary>A statement that is parsed by itself and has no tree, such as ANALYZE or GRANT. Its verb is in lower case.</summary>
internal sealed record OtherStatement(string Verb) : Statement;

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
