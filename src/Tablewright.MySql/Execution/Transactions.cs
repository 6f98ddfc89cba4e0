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
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.Singleline;
    private const string StatementStart = @"(^|;)(\s|--[^\n]*\n|#[^\n]*\n|/\*.*?\*/)*";

    /// <summary>Outside a transaction a savepoint is forgotten at once. MySQL has no variable that tells.</summary>
    public static async ValueTask<bool> IsOpenAsync(Session session)
    {
        try
        {
            await session.RunAsync("SAVEPOINT tablewright_probe; RELEASE SAVEPOINT tablewright_probe", CancellationToken.None)
                .ConfigureAwait(false);
            return true;
        }
        catch (MySqlException) when (!session.IsLost)
        {
            return false;
        }
    }

    public static bool IsMissingSavepoint(Exception error) =>
        error is MySqlException { ErrorCode: MySqlErrorCode.StoredProcedureDoesNotExist };

    /// <summary>After a commit the rest can go on in a new transaction. After a rollback it must not.</summary>
    public static async ValueTask<Func<Task<bool>>?> WatchAsync(Session session, string text)
    {
        if (MayRollBack().IsMatch(text))
        {
            var before = await CountRollbacksAsync(session).ConfigureAwait(false);
            return async () =>
                await CountRollbacksAsync(session).ConfigureAwait(false) == before && await BeginAsync().ConfigureAwait(false);
        }

        return Commits().IsMatch(text) ? BeginAsync : null;

        async Task<bool> BeginAsync()
        {
            await session.RunAsync("START TRANSACTION", CancellationToken.None).ConfigureAwait(false);
            return true;
        }
    }

    private static async Task<string?> CountRollbacksAsync(Session session) => (await session
        .ReadAsync("SHOW SESSION STATUS LIKE 'Handler_rollback'", row => Convert.ToString(row[1], CultureInfo.InvariantCulture), default)
        .ConfigureAwait(false)).FirstOrDefault();

    [GeneratedRegex(StatementStart + @"(CALL|ROLLBACK|EXECUTE|BEGIN\s+NOT)\b", Options | RegexOptions.NonBacktracking)]
    private static partial Regex MayRollBack();

    [GeneratedRegex(StatementStart + @"(CREATE|ALTER|DROP|RENAME|TRUNCATE|COMMIT)\b", Options | RegexOptions.NonBacktracking)]
    private static partial Regex Commits();
}
