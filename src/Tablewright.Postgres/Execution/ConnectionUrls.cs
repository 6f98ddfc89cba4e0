using Npgsql;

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

    /// <summary>Reads a URL or a connection string. It is split by hand, since <see cref="Uri"/> takes only one host.</summary>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connection);
        if (connection.Trim().Split("://", 2) is not ["postgres" or "postgresql", var url])
        {
            return new(connection);
        }

        var (location, query) = Cut(url, '?');
        var at = location.LastIndexOf('@');
        var (user, password) = Cut(location[..Math.Max(at, 0)], ':');
        var (hosts, database) = Cut(location[(at + 1)..], '/');
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = Decode(hosts) ?? "localhost",
            Username = Decode(user),
            Password = Decode(password),
            Database = Decode(database),
        };
        foreach (var (name, value) in query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => Cut(pair, '=')))
        {
            var keyword = Keywords.GetValueOrDefault(name) ?? name.Replace("_", "", StringComparison.Ordinal);
            if (!settings.ContainsKey(keyword))
            {
                // It is not quoted, because it may be a part of a password that was not encoded.
                throw new ArgumentException("The URL has a parameter that Npgsql does not know.", nameof(connection));
            }

            settings[keyword] = name == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : Decode(value);
        }

        return settings;
    }

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");

    private static string? Decode(string part) => part.Length == 0 ? null : Uri.UnescapeDataString(part);
}
