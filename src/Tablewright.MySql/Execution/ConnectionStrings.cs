using MySqlConnector;
using Tablewright.Execution;

namespace Tablewright.MySql.Execution;

/// <summary>Reads connection strings, and the <c>mysql://</c> URLs that hosting platforms hand out.</summary>
internal static class ConnectionStrings
{
    /// <summary>
    /// Dumps and migrations use variables such as <c>@old</c>, which the driver would take for missing parameters. Its guesses at bools
    /// and Guids are off, for the rows of plain SQL.
    /// </summary>
    public static string ForOwnPool(string connection)
    {
        var settings = ConnectionUrl.Parse(connection, "mysql", "mariadb") is { } url ? FromUrl(url) : new(connection);
        (settings.AllowUserVariables, settings.UseAffectedRows) = (true, false);
        (settings.TreatTinyAsBoolean, settings.GuidFormat) = (false, MySqlGuidFormat.None);
        return settings.ConnectionString;
    }

    public static bool HasNoEscapes(string connectionString) =>
        connectionString.Contains("backslash", StringComparison.OrdinalIgnoreCase)
        && new MySqlConnectionStringBuilder(connectionString).NoBackslashEscapes;

    public static void RequireFoundRows(string connectionString)
    {
        if (connectionString.Contains("affected", StringComparison.OrdinalIgnoreCase)
            && new MySqlConnectionStringBuilder(connectionString).UseAffectedRows)
        {
            throw new ArgumentException(
                "With UseAffectedRows=true an update that changes nothing seems to find no row. Remove that option.");
        }
    }

    private static MySqlConnectionStringBuilder FromUrl(ConnectionUrl url)
    {
        var hosts = url.Hosts ?? "localhost";
        var settings = new MySqlConnectionStringBuilder { UserID = url.User, Password = url.Password, Database = url.Database };
        if (hosts.LastIndexOf(':') is var colon && colon > hosts.LastIndexOf(']'))
        {
            settings.Port = ushort.TryParse(hosts.AsSpan(colon + 1), out var port)
                ? port
                : throw new ArgumentException("The URL's port is no number.");
            hosts = hosts[..colon];
        }

        settings.Server = hosts.Trim('[', ']');
        foreach (var (name, value) in url.Parameters)
        {
            var keyword = name.Replace("_", "", StringComparison.Ordinal).Replace("-", "", StringComparison.Ordinal);
            try
            {
                settings[keyword] = keyword.Equals("sslmode", StringComparison.OrdinalIgnoreCase) ? SslMode(value) : value;
            }
            catch (Exception error) when (error is ArgumentException or FormatException)
            {
                // It is not quoted, because it may be a part of a password that was not encoded.
                throw new ArgumentException("The URL has a parameter that MySqlConnector does not know, or a bad value for one.");
            }
        }

        return settings;
    }

    /// <summary>MySQL's own clients say VERIFY_CA and VERIFY_IDENTITY.</summary>
    private static string? SslMode(string? value) =>
        value?.Replace("_", "", StringComparison.Ordinal).Replace("identity", "Full", StringComparison.OrdinalIgnoreCase);
}
