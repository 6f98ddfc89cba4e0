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
        var settings = ConnectionUrl.Parse(connection, "mysql", "mariadb") is { } url
            ? FromUrl(url)
            : ConnectionText.Read(connection, "MySqlConnector", text => new MySqlConnectionStringBuilder(text));
        (settings.AllowUserVariables, settings.UseAffectedRows) = (true, false);
        (settings.TreatTinyAsBoolean, settings.GuidFormat) = (false, MySqlGuidFormat.None);

        // The driver would encrypt, but accept any certificate.
        if (settings is { SslMode: MySqlSslMode.Required, SslCa.Length: > 0 })
        {
            settings.SslMode = MySqlSslMode.VerifyCA;
        }

        return settings.ConnectionString;
    }

    public static bool Enlists(string connectionString) =>
        !connectionString.Contains("enlist", StringComparison.OrdinalIgnoreCase)
        || new MySqlConnectionStringBuilder(connectionString).AutoEnlist;

    public static Endpoint EndpointOf(string connectionString)
    {
        var settings = new MySqlConnectionStringBuilder(connectionString);
        return new(settings.Database, settings.Server, settings.Server.StartsWith('/') ? null : (int)settings.Port);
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
        var settings = new MySqlConnectionStringBuilder { UserID = url.User, Password = url.Password, Database = url.Database };
        settings.Server = url.Hosts is [] or [("", _)] ? "localhost" : string.Join(',', url.Hosts.Select(host => host.Name));
        settings.Port = url.Hosts.Select(host => host.Port).Where(port => port != "").Distinct().ToList() switch
        {
            [] => settings.Port,
            [var only] when ushort.TryParse(only, out var port) => port,
            _ => throw ConnectionText.Invalid("The URL's hosts must have one port, of at most 65535."),
        };
        foreach (var (index, (name, value)) in url.Parameters.Index())
        {
            var keyword = name.Replace("_", "", StringComparison.Ordinal).Replace("-", "", StringComparison.Ordinal);
            try
            {
                settings[keyword] = keyword.Equals("sslmode", StringComparison.OrdinalIgnoreCase) ? SslMode(value) : value;
            }
            catch (Exception error) when (ConnectionText.IsRefusal(error))
            {
                throw ConnectionText.Invalid($"MySqlConnector does not know parameter {index + 1} of the URL, or cannot read its value.");
            }
        }

        return settings;
    }

    /// <summary>MySQL's own clients say VERIFY_CA and VERIFY_IDENTITY.</summary>
    private static string? SslMode(string? value) =>
        value?.Replace("_", "", StringComparison.Ordinal).Replace("identity", "Full", StringComparison.OrdinalIgnoreCase);
}
