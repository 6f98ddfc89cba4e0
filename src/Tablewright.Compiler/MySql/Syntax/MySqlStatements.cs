using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Syntax;

/// <summary>What every CREATE starts with.</summary>
internal sealed record NewObject(ObjectName Name, bool OrReplace, bool IfNotExists, bool IsTemporary = false);

/// <summary>A table, with any of its own elements, those of another table, and those of a query.</summary>
internal sealed record CreateTable(NewObject Table, IReadOnlyList<TableChange> Elements) : Statement
{
    public ObjectName? Like { get; init; }

    public Query? Query { get; init; }
}

internal sealed record AlterTable(ObjectName Table, bool IfExists, IReadOnlyList<TableChange> Changes) : Statement;

internal sealed record CreateView(NewObject View, IReadOnlyList<Name> Columns, Query Query) : Statement;

internal sealed record CreateSequence(NewObject Sequence) : Statement;

internal sealed record RoutineParameter(Name Name, ColumnType Type, Model.ParameterMode Mode);

/// <summary>A function, or a procedure if it returns nothing. Its body is the statements in it that may change the schema.</summary>
internal sealed record CreateRoutine(
    NewObject Routine, IReadOnlyList<RoutineParameter> Parameters, ColumnType? Returns, string? Comment, Block Body) : Statement
{
    public bool IsAggregate { get; init; }

    public bool MayWrite { get; init; }
}

/// <summary>ALTER FUNCTION or ALTER PROCEDURE, where it says whether the routine may write.</summary>
internal sealed record AlterRoutine(string Kind, ObjectName Name, bool MayWrite) : Statement;

/// <summary>Statements in a procedure or a bare block, each with whether a condition or a handler guards it.</summary>
internal sealed record Block(IReadOnlyList<(Statement Statement, bool IsGuarded)> Statements) : Statement;

/// <summary>DROP of tables, views, sequences, a function, a procedure or a database, as <paramref name="Kind"/> says.</summary>
internal sealed record Drop(string Kind, IReadOnlyList<ObjectName> Names, bool IfExists, bool IsTemporary) : Statement;

internal sealed record RenameTables(IReadOnlyList<(ObjectName From, ObjectName To)> Pairs, bool IfExists) : Statement;

internal sealed record UseDatabase(Name Name) : Statement;

internal sealed record CallProcedure(ObjectName Name) : Statement;

/// <summary>The statements that a value may be, as far as its string literals tell.</summary>
/// <param name="Candidates">The literals that look like DDL.</param>
/// <param name="Variables">The user variables that it reads.</param>
/// <param name="IsComputed">Whether it is put together at run time, and so is none of them exactly.</param>
internal sealed record DynamicSql(IReadOnlyList<Token> Candidates, IReadOnlyList<string> Variables, bool IsComputed);

/// <summary>SET, or PREPARE, whose statement is kept like a variable without the <c>@</c>.</summary>
internal sealed record SetVariables(IReadOnlyList<(string Name, DynamicSql Value)> Values, bool? ChecksForeignKeys = null) : Statement;

internal sealed record Execute(DynamicSql Sql) : Statement;

/// <summary>A type with its synonyms resolved: <c>integer</c> is <c>int</c>.</summary>
internal sealed record ColumnType(string Name, Span Span)
{
    public IReadOnlyList<int> Modifiers { get; init; } = [];

    public IReadOnlyList<string> Labels { get; init; } = [];

    public bool IsUnsigned { get; init; }

    public bool IsZeroFilled { get; init; }

    public string? CharacterSet { get; init; }
}

/// <summary><c>INTERVAL 3 DAY</c>, which is no value by itself, but an operand of date arithmetic.</summary>
internal sealed record Interval(Expression Amount, string Unit) : Expression;
