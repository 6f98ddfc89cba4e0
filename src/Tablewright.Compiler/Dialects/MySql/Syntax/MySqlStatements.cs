using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// The statements and actions that only MySQL has.

/// <summary>Statements in a procedure or a bare block, each with whether a condition or a handler guards it.</summary>
internal sealed record Block(IReadOnlyList<(Statement Statement, bool IsGuarded)> Statements) : Statement;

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

/// <summary>The options of a table, some of which its columns and keys depend on.</summary>
internal sealed record ChangeOptions(IReadOnlyList<Option> Options) : TableAction;

internal sealed record SetVisibility(Name Column, bool IsInvisible) : TableAction;

/// <summary>CONVERT TO CHARACTER SET.</summary>
internal sealed record ConvertText(string CharacterSet, string? Collation) : TableAction;
