namespace Tablewright.MySql.Execution;

/// <summary>
/// The settings that make statements mean what they mean on the other engines. They travel in front of a statement, which costs no
/// round trip. User variables stand in executable comments, where the driver takes them for no parameters.
/// </summary>
internal sealed class SessionSettings
{
    /// <summary>The driver writes values as literals, and does not ask the server how it reads those.</summary>
    private const string LiteralsAsSent = "REPLACE(REPLACE(@@sql_mode,'NO_BACKSLASH_ESCAPES',''),'EMPTY_STRING_IS_NULL','')";

    private static readonly SessionSettings WithEscapes = new("");
    private static readonly SessionSettings WithoutEscapes = new(",NO_BACKSLASH_ESCAPES");

    private readonly Change[] _changes;

    private SessionSettings(string furtherModes)
    {
        _changes =
        [
            new("time_zone", "'+00:00'"),

            // Without these a value that does not fit is cut to size, and an explicit key of 0 is replaced by the next number.
            new("sql_mode", $"CONCAT({LiteralsAsSent},',STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO{furtherModes}')"),

            // At these limits a result is cut short, or sorted by the start of a text alone, with at most a warning.
            new("group_concat_max_len", "1073741824"),
            new("max_sort_length", "16384"),
            new("max_recursive_iterations", "4294967295", Mark: "M!"),
            new("cte_max_recursion_depth", "4294967295", Mark: "!80003"),

            // MySQL's default has no room for the longer sort keys.
            new("sort_buffer_size", "2097152", Mark: "!80003"),

            // Text that is no column's compares exactly. A column's own collation still wins over a parameter's.
            new("collation_connection", "'utf8mb4_nopad_bin'", Mark: "M!"),
            new("collation_connection", "'utf8mb4_0900_bin'", Mark: "!80017"),
        ];
        Apply = Set(change => $"{change.Name}={change.Value}", hasUserVariables: false);
        SaveAndApply = Set(change => $"{change.Saved}=IFNULL({change.Saved},@@{change.Name}),{change.Name}={change.Value}");
        Restore = Set(change => $"{change.Name}={change.OldValue},{change.Saved}=NULL");
    }

    /// <summary>For a connection of a pool, whose reset takes them back. It has no user variable, at which a proxy would pin it.</summary>
    public string Apply { get; }

    /// <summary>For a lent connection: keeps the old values too, unless they are kept already.</summary>
    public string SaveAndApply { get; }

    /// <summary>Takes back what <see cref="SaveAndApply"/> has done, if it has been sent.</summary>
    public string Restore { get; }

    public static SessionSettings For(string connectionString) =>
        ConnectionStrings.HasNoEscapes(connectionString) ? WithoutEscapes : WithEscapes;

    private string Set(Func<Change, string> assign, bool hasUserVariables = true)
    {
        var parts = _changes.Select((change, index) => (
            Mark: change.Mark ?? (hasUserVariables ? "!" : null), Text: (index == 0 ? "" : ",") + assign(change)));
        var groups = parts.GroupBy(part => part.Mark, part => part.Text, (mark, texts) => (Mark: mark, Text: string.Concat(texts)));
        return $"SET {string.Concat(groups.Select(group => group.Mark is null ? group.Text : $"/*{group.Mark} {group.Text}*/"))};\n";
    }

    /// <param name="Name">The variable.</param>
    /// <param name="Value">Its value, as SQL.</param>
    /// <param name="Mark">The version mark of the only server that has it.</param>
    private sealed record Change(string Name, string Value, string? Mark = null)
    {
        public string Saved => $"@tablewright_{Name}";

        public string OldValue => char.IsAsciiDigit(Value[0]) ? $"CAST(IFNULL({Saved},@@{Name}) AS UNSIGNED)" : $"IFNULL({Saved},@@{Name})";
    }
}
