using Npgsql;
using Tablewright.Execution;

namespace Tablewright.Postgres.Execution;

/// <summary>Turns the <c>postgres://</c> URLs that hosting platforms hand out into connection strings.</summary>
internal static class ConnectionUrls
{
    /// <summary>The names that libpq and Npgsql spell differently, beyond underscores.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>Reads a URL or a connection string.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        if (ConnectionUrl.Parse(connection, "postgres", "postgresql") is not { } url)
        {
            return new(connection);
        }

        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.Hosts ?? "localhost",
            Username = url.User,
            Password = url.Password,
            Database = url.Database,
        };
        foreach (var (name, value) in url.Parameters)
        {
            var keyword = Keywords.GetValueOrDefault(name) ?? name.Replace("_", "", StringComparison.Ordinal);
            if (!settings.ContainsKey(keyword))
            {
                // It is not quoted, because it may be a part of a password that was not encoded.
                throw new ArgumentException("The URL has a parameter that Npgsql does not know.", nameof(connection));
            }

            settings[keyword] = name == "sslmode" ? value?.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return settings;
    }
}
