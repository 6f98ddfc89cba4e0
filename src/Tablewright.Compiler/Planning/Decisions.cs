namespace Tablewright.Compiler.Planning;

/// <summary>The questions that all dialects put to the user.</summary>
internal static class Decisions
{
    public static string Values(string table, string column) =>
        $"Give the rows that {table} has their values here, as in: UPDATE {table} SET {column} = ...;";

    /// <summary>Null if there are no such columns.</summary>
    public static string? ValuesInCopy(IEnumerable<string> columns) => string.Join(", ", columns) is { Length: > 0 } list
        ? $"The rows need values for {list}. Add those to the INSERT below."
        : null;
}
