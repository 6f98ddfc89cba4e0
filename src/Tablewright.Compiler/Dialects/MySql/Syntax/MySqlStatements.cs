using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// The statements and actions that only MySQL has.

internal sealed record RenameTables(IReadOnlyList<(ObjectName From, ObjectName To)> Pairs, bool IfExists) : Statement;

internal sealed record UseDatabase(Name Name) : Statement;

internal sealed record CreateDatabase(Name Name, bool MayExist) : Statement;

/// <summary>A statement of a file that is procedural code, or is made of steps of it: a bare block, SET, CALL, PREPARE.</summary>
internal sealed record Steps(IReadOnlyList<Statement> Body) : Statement;

internal sealed record CallProcedure(ObjectName Name, IReadOnlyList<Expression> Arguments) : Statement;

internal sealed record SetForeignKeyChecks(bool IsOn) : Statement;

/// <summary>A statement about rows, which matters only in that it may fail.</summary>
internal sealed record DataStep : Statement;

/// <summary>OPEN, of a cursor that is declared with this query.</summary>
internal sealed record OpenCursor(string Name, Query? Query) : Statement;

internal sealed record FetchNext(string Cursor, IReadOnlyList<string> Variables) : Statement;

/// <summary>The options of a table, some of which its columns and keys depend on.</summary>
internal sealed record ChangeOptions(IReadOnlyList<Option> Options) : TableAction;

internal sealed record SetVisibility(Name Column, bool IsInvisible) : TableAction;

/// <summary>CONVERT TO CHARACTER SET.</summary>
internal sealed record ConvertText(string CharacterSet, string? Collation) : TableAction;
