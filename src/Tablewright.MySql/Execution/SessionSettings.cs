using Tablewright.Execution;

namespace Tablewright.MySql.Execution;

/// <summary>
/// The settings that make statements mean what they mean on the other engines. They travel in front of each statement, which costs no
/// round trip and survives the pool's reset. User variables stand in executable comments, where the driver takes them for no parameters.
/// </summary>
internal static class SessionSettings
{
    /// <summary>The driver writes values as literals, and does not ask the server how it reads those.</summary>
    private const string LiteralsAsSent = "REPLACE(REPLACE(@@sql_mode, 'NO_BACKSLASH_ESCAPES', ''), 'EMPTY_STRING_IS_NULL', '')";

    /// <summary>Each variable with its value, and the version mark of the only server that has it.</summary>
    private static readonly (string Mark, string Name, string Value)[] Changes =
    [
        ("!", "time_zone", "'+00:00'"),

        // Without these a value that does not fit is cut to size, and an explicit key of 0 is replaced by the next number.
        ("!", "sql_mode", $"CONCAT({LiteralsAsSent}, ',STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO')"),

        // Text that is no column's compares exactly. A column's own collation still wins over a parameter's.
        ("M!", "collation_connection", "'utf8mb4_nopad_bin'"),
        ("!80017", "collation_connection", "'utf8mb4_0900_bin'"),

        // At these limits the result is cut short with only a warning.
        ("!", "group_concat_max_len", "1073741824"),
        ("M!", "max_recursive_iterations", "4294967295"),
        ("!80003", "cte_max_recursion_depth", "4294967295"),
    ];

    /// <summary>What a dump or a migration is likely to change.</summary>
    private static readonly string[] ChangedByScripts =
    [
        "time_zone", "sql_mode", "foreign_key_checks", "unique_checks", "sql_notes", "autocommit", "character_set_client",
        "character_set_results", "collation_connection",
    ];

    private static readonly string WithEscapes = Set(change =>
        $"@tablewright_{change.Name} = IFNULL(@tablewright_{change.Name}, @@{change.Name}), {change.Name} = {change.Value}");

    private static readonly string WithoutEscapes = WithEscapes + "SET sql_mode = CONCAT(@@sql_mode, ',NO_BACKSLASH_ESCAPES');\n";

    /// <summary>Takes the settings back, if they are applied.</summary>
    public static string Restore { get; } = Set(change =>
    {
        var old = $"IFNULL(@tablewright_{change.Name}, @@{change.Name})";
        var typed = char.IsAsciiDigit(change.Value[0]) ? $"CAST({old} AS UNSIGNED)" : old;
        return $"{change.Name} = {typed}, @tablewright_{change.Name} = NULL";
    });

    /// <summary>Applies the settings, keeping the old values unless they are kept already.</summary>
    public static string Apply(Session session) =>
        ConnectionStrings.HasNoEscapes(session.Connection.ConnectionString) ? WithoutEscapes : WithEscapes;

    /// <summary>Runs scripts, and then puts back what they have set or locked.</summary>
    public static async Task AroundScriptsAsync(Session session, Func<Task> scripts, CancellationToken cancellationToken)
    {
        var save = string.Join(", ", ChangedByScripts.Select(name => $"@tablewright_before_{name} = @@{name}"));
        await session.RunAsync($"{Restore}SET /*! {save} */", cancellationToken).ConfigureAwait(false);
        try
        {
            await scripts().ConfigureAwait(false);
        }
        finally
        {
            var restore = string.Join(", ", ChangedByScripts.Select(name => $"{name} = @tablewright_before_{name}"));
            await session.CleanUpAsync($"UNLOCK TABLES; {Restore}SET /*! {restore} */").ConfigureAwait(false);
        }
    }

    private static string Set(Func<(string Mark, string Name, string Value), string> assign) =>
        $"SET {string.Join(' ', Changes.Select((change, index) => $"/*{change.Mark} {(index == 0 ? "" : ", ")}{assign(change)} */"))};\n";
}
