using Npgsql;
using Tablewright.Execution;

namespace Tablewright.Postgres.Execution;

/// <summary>Reads Npgsql's connection strings, and the URLs and keyword lists of libpq that hosting platforms hand out.</summary>
internal static class ConnectionStrings
{
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        var settings = LibpqParameters.Read(connection) is { } parameters
            ? LibpqSettings.Convert(parameters)
            : ConnectionText.Read(connection, "Npgsql", text => new NpgsqlConnectionStringBuilder(text));

        // Npgsql would encrypt, but accept any certificate.
        if (settings is { SslMode: SslMode.Require, RootCertificate.Length: > 0 })
        {
            settings.SslMode = SslMode.VerifyCA;
        }

        return settings;
    }

    public static bool Enlists(string connectionString) =>
        !connectionString.Contains("enlist", StringComparison.OrdinalIgnoreCase)
        || new NpgsqlConnectionStringBuilder(connectionString).Enlist;

    /// <summary>Of several hosts, which may each have a port, the list is given as it is.</summary>
    public static Endpoint EndpointOf(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        var hasOnePort = settings.Host?.Contains(',', StringComparison.Ordinal) == false;
        return new(settings.Database ?? settings.Username, settings.Host, hasOnePort ? settings.Port : null);
    }
}
