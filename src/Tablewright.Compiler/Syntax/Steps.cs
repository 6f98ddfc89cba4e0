namespace Tablewright.Compiler.Syntax;

// The statements of procedural code that decide which DDL runs. A null expression or query is one that could not be parsed,
// and whose value is therefore not known.

internal sealed record Block(
    string? Label, IReadOnlyList<Assignment> Variables, IReadOnlyList<Statement> Body, IReadOnlyList<Handler> Handlers)
    : Statement;

internal sealed record Handler(IReadOnlyList<string> Conditions, IReadOnlyList<Statement> Body)
{
    /// <summary>The code goes on after the statement that failed, and not after the block.</summary>
    public bool Continues { get; init; }
}

/// <summary>A declaration or assignment. Its value is the only column of a query, since it may have a FROM clause.</summary>
internal sealed record Assignment(string Variable, Query? Value) : Statement
{
    /// <summary>It declares a variable that holds a row.</summary>
    public bool IsRecord { get; init; }
}

/// <summary>A query whose first row goes into variables: none for PERFORM.</summary>
internal sealed record Fetch(Query? Query, IReadOnlyList<string> Variables) : Statement;

internal sealed record Branch(Query? Condition, IReadOnlyList<Statement> Body);

/// <summary>IF or CASE.</summary>
internal sealed record Choice(IReadOnlyList<Branch> Branches, IReadOnlyList<Statement> Otherwise) : Statement;

internal abstract record Loop(string? Label, IReadOnlyList<Statement> Body) : Statement;

internal sealed record WhileLoop(string? Label, Query? Condition, IReadOnlyList<Statement> Body) : Loop(Label, Body);

/// <summary>FOR or FOREACH, over the rows of a query.</summary>
internal sealed record RowLoop(string? Label, IReadOnlyList<string> Variables, Query? Rows, IReadOnlyList<Statement> Body)
    : Loop(Label, Body);

internal enum JumpKind
{
    Exit,
    Continue,
    Return,
    Raise,
}

internal sealed record Jump(JumpKind Kind, string? Label = null) : Statement
{
    /// <summary>What RETURN gives.</summary>
    public Query? Value { get; init; }
}

internal sealed record Execute(Query? Sql, IReadOnlyList<string> Variables) : Statement;
