namespace Tablewright.Compiler;

/// <summary>One statement of a file, ready to be sent to the engine.</summary>
/// <param name="Line">The line that it starts on, from 1.</param>
/// <param name="Sql">Its text, without the final semicolon.</param>
/// <param name="CopyData">For <c>COPY ... FROM stdin</c>, the lines of data after it, without the closing <c>\.</c>.</param>
public sealed record ScriptStatement(int Line, string Sql, string? CopyData = null);
