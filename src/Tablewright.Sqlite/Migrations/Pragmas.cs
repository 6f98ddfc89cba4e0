using System.Globalization;
using Tablewright.Execution;

namespace Tablewright.Sqlite.Migrations;

/// <summary>The settings of a connection, kept so that those which a file changes end with it. What the database stores is left.</summary>
internal sealed class Pragmas(Session session, Dictionary<string, string?> saved)
{
    private const string LikeIsExact = "case_sensitive_like";
    private const string Journal = "journal_mode";

    private static readonly string[] Names =
    [
        "query_only", "analysis_limit", "automatic_index", "busy_timeout", "cache_size", LikeIsExact, "cell_size_check",
        "checkpoint_fullfsync", "count_changes", "foreign_keys", "full_column_names", "fullfsync", "ignore_check_constraints", Journal,
        "journal_size_limit", "legacy_alter_table", "locking_mode", "max_page_count", "mmap_size", "read_uncommitted",
        "recursive_triggers", "reverse_unordered_selects", "secure_delete", "short_column_names", "synchronous", "temp_store", "threads",
        "trusted_schema", "wal_autocheckpoint", "writable_schema",
    ];

    public static async Task<Pragmas> SaveAsync(Session session, CancellationToken cancellationToken)
    {
        Dictionary<string, string?> saved = [];
        foreach (var name in Names)
        {
            saved[name] = await ReadAsync(session, name, cancellationToken).ConfigureAwait(false);
        }

        return new(session, saved);
    }

    public async Task RestoreAsync()
    {
        foreach (var name in Names)
        {
            var now = await ReadAsync(session, name, CancellationToken.None).ConfigureAwait(false);

            // A file's choice of journal stands, unless it is one that a crash or a rollback does not survive.
            if (now != saved[name] && saved[name] is { } value && (name != Journal || now is "off" or "memory"))
            {
                await session.RunAsync($"PRAGMA {name} = {value}", CancellationToken.None).ConfigureAwait(false);
            }
        }

        // An exclusive lock is given up only at the next read.
        await session.RunAsync("SELECT 1 FROM sqlite_schema", CancellationToken.None).ConfigureAwait(false);
    }

    private static async Task<string?> ReadAsync(Session session, string name, CancellationToken cancellationToken) =>
        await session.RunAsync(name == LikeIsExact ? "SELECT 'a' NOT LIKE 'A'" : $"PRAGMA {name}", cancellationToken).ConfigureAwait(false)
            is { } value
            ? Convert.ToString(value, CultureInfo.InvariantCulture)
            : null;
}
