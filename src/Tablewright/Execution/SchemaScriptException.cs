using System.Data.Common;

namespace Tablewright;

/// <summary>The engine refused a statement of a schema file. The driver's exception is the inner one.</summary>
public sealed class SchemaScriptException : DbException
{
    internal SchemaScriptException(string path, int line, DbException cause)
        : base($"{path}({line}): {cause.Message}", cause) => (Path, Line) = (path, line);

    /// <summary>The file, from the project's folder.</summary>
    public string Path { get; }

    /// <summary>The line on which the statement starts.</summary>
    public int Line { get; }
}
