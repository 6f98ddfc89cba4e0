using System.Globalization;
using MySqlConnector;
using Tablewright.Execution;

namespace Tablewright.MySql.Migrations;

/// <summary>The system variables of a connection, kept so that whichever a file changes can be put back.</summary>
internal sealed class SessionVariables(Dictionary<string, string> saved)
{
    /// <summary>They change by themselves, or are no settings.</summary>
    private static readonly HashSet<string> Moving =
    [
        "timestamp", "identity", "insert_id", "last_insert_id", "last_gtid", "error_count", "warning_count", "in_transaction", "rand_seed1",
        "rand_seed2", "statement_id", "character_set_database", "collation_database", "tx_isolation", "transaction_isolation",
    ];

    public static async Task<SessionVariables> SaveAsync(Session session, CancellationToken cancellationToken) =>
        new(await ReadAsync(session, cancellationToken).ConfigureAwait(false));

    public async Task RestoreAsync(Session session)
    {
        foreach (var (name, now) in await ReadAsync(session, CancellationToken.None).ConfigureAwait(false))
        {
            if (!Moving.Contains(name) && saved.TryGetValue(name, out var value) && value != now)
            {
                // The list also has the server's global variables, which are not a connection's to set.
                await session.CleanUpAsync($"SET SESSION {name} = {Literal(name, value)}").ConfigureAwait(false);
            }
        }
    }

    private static string Literal(string name, string value) =>
        decimal.TryParse(value, NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _) ? value
        : value == "" && name == "character_set_results" ? "NULL"
        : $"'{MySqlHelper.EscapeString(value)}'";

    private static async Task<Dictionary<string, string>> ReadAsync(Session session, CancellationToken cancellationToken)
    {
        var rows = await session.ReadAsync("SHOW SESSION VARIABLES", row => (Text(row[0]), Text(row[1])), cancellationToken)
            .ConfigureAwait(false);
        return rows.ToDictionary();

        // A file may have asked for results as bytes.
        static string Text(object value) => value is byte[] bytes ? System.Text.Encoding.UTF8.GetString(bytes) : value as string ?? "";
    }
}
