using System.Globalization;
using System.Text.RegularExpressions;
using MySqlConnector;
using Tablewright.Execution;

namespace Tablewright.MySql.Execution;

/// <summary>
/// Finds out what has become of a transaction. The server ends one by itself at a deadlock, at some time-outs, at DDL and inside
/// procedures, and then commits each further statement alone, while the driver notices nothing.
/// </summary>
internal static partial class Transactions
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.Singleline | RegexOptions.CultureInvariant;

    private const string Start = @"^(?>\s|\(|--[^\n]*\n|#[^\n]*\n|/\*(?![!M]).*?\*/)*";
    private const string Marker = "SAVEPOINT tablewright_marker";

    /// <summary>Outside a transaction a savepoint is forgotten at once. MySQL has no variable that tells.</summary>
    public static Task<bool> IsOpenAsync(Session session) =>
        SucceedsAsync(session, "SAVEPOINT tablewright_probe; RELEASE SAVEPOINT tablewright_probe");

    public static bool IsMissingSavepoint(Exception error) =>
        error is MySqlException { ErrorCode: MySqlErrorCode.StoredProcedureDoesNotExist };

    /// <summary>Whether plain SQL is one statement on rows, which can neither end a transaction unseen nor change a setting.</summary>
    public static bool IsOnRows(string text) => OnRows().IsMatch(text);

    /// <summary>
    /// A savepoint from before the statement is gone if that has ended the transaction, even where it has begun another. The session's
    /// counters then tell a commit, after which the rest can go on in a new transaction, from a rollback, after which it must not.
    /// </summary>
    public static async ValueTask<Func<Task<Aftermath>>?> WatchAsync(Session session, string text)
    {
        if (IsOnRows(text) || Harmless().IsMatch(text))
        {
            return null;
        }

        // Releasing ours would take the statement's own savepoints with it.
        var hasMarker = !text.Contains("savepoint", StringComparison.OrdinalIgnoreCase);
        var before = await CountAsync(session, hasMarker ? $"{Marker}; " : "").ConfigureAwait(false);
        return async () =>
        {
            if (await (hasMarker ? SucceedsAsync(session, $"RELEASE {Marker}") : IsOpenAsync(session)).ConfigureAwait(false))
            {
                return default;
            }

            // DDL rolls back work of its own, after it has committed ours.
            var after = await CountAsync(session, "").ConfigureAwait(false);
            var hasRolledBack = after.Rollbacks > before.Rollbacks && !Defines().IsMatch(text);
            if (!hasRolledBack && !await IsOpenAsync(session).ConfigureAwait(false))
            {
                await session.RunAsync("START TRANSACTION", CancellationToken.None).ConfigureAwait(false);
            }

            return new(HasCommitted: !hasRolledBack || after.Commits > before.Commits, hasRolledBack);
        };
    }

    private static async Task<bool> SucceedsAsync(Session session, string text)
    {
        try
        {
            await session.RunAsync(text, CancellationToken.None).ConfigureAwait(false);
            return true;
        }
        catch (MySqlException) when (!session.IsLost)
        {
            return false;
        }
    }

    private static async Task<(long Commits, long Rollbacks)> CountAsync(Session session, string first)
    {
        const string Query = "SHOW SESSION STATUS WHERE variable_name IN ('Com_begin', 'Com_commit', 'Com_rollback', 'Handler_rollback')";
        var counts = await session.ReadAsync(
            first + Query,
            row => (IsRollback: row.GetString(0).EndsWith("rollback", StringComparison.Ordinal), Count: row.GetString(1)),
            CancellationToken.None).ConfigureAwait(false);
        var byKind = counts.ToLookup(count => count.IsRollback, count => long.Parse(count.Count, CultureInfo.InvariantCulture));
        return (byKind[false].Sum(), byKind[true].Sum());
    }

    [GeneratedRegex(Start + @"(SELECT|INSERT|UPDATE|DELETE|REPLACE|WITH|SHOW)\b[^;]*;?\s*$", Options)]
    private static partial Regex OnRows();

    /// <summary>LOCK TABLES does commit, but beginning again would release its locks.</summary>
    [GeneratedRegex(
        Start + @"(SET\s+(?!STATEMENT\b|.*autocommit)|SAVEPOINT|RELEASE|ROLLBACK\s+(WORK\s+)?TO|(UN)?LOCK)[^;]*;?\s*$", Options)]
    private static partial Regex Harmless();

    [GeneratedRegex(Start + @"(/\*M?!\d*\s*)?(CREATE|ALTER|DROP|RENAME|TRUNCATE|ANALYZE|OPTIMIZE)\b", Options)]
    private static partial Regex Defines();
}
