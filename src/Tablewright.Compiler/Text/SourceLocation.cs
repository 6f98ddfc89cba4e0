namespace Tablewright.Compiler.Text;

/// <summary>A place in a file. Both numbers count from 1, and a column is a UTF-16 code unit.</summary>
/// <param name="Line">The line.</param>
/// <param name="Column">The column.</param>
public readonly record struct SourcePosition(int Line, int Column);

/// <summary>A stretch of a SQL file.</summary>
/// <param name="Path">The path of the file.</param>
/// <param name="Offset">The index of its first character in the file's text.</param>
/// <param name="Length">The number of characters.</param>
/// <param name="Start">Where it starts.</param>
/// <param name="End">The place just after it.</param>
public readonly record struct SourceLocation(string Path, int Offset, int Length, SourcePosition Start, SourcePosition End)
{
    /// <summary>The empty place at the start of a file, for what concerns all of it.</summary>
    public static SourceLocation StartOf(string path) => new(path, 0, 0, new(1, 1), new(1, 1));

    /// <summary>The form that compilers print: <c>schema.sql(3,14)</c>.</summary>
    public override string ToString() => $"{Path}({Start.Line},{Start.Column})";
}
