using System.Globalization;
using Npgsql;
using Tablewright.Execution;

namespace Tablewright.Postgres.Execution;

/// <summary>Turns libpq's parameters into Npgsql's settings. One that guards the connection is never dropped in silence.</summary>
internal static class LibpqSettings
{
    private const int LongestTimeout = 1024;

    /// <summary>The names that libpq and Npgsql spell differently, beyond underscores.</summary>
    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>Those that are read by themselves, and those that only tune what Npgsql decides for itself.</summary>
    private static readonly HashSet<string> Apart =
    [
        "host", "hostaddr", "port", "fallback_application_name", "keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni",
        "gsslib", "gssdelegation", "max_protocol_version", "sslkeylogfile",
    ];

    /// <summary>Those that Npgsql has no setting for, each with the values that ask for no more than it does anyway.</summary>
    private static readonly Dictionary<string, string[]> Lacking = new()
    {
        ["ssl_min_protocol_version"] = ["TLSv1", "TLSv1.1", "TLSv1.2"],
        ["ssl_max_protocol_version"] = ["TLSv1.3"],
        ["min_protocol_version"] = ["3.0"],
        ["sslcertmode"] = ["allow"],
        ["replication"] = ["0", "false", "off", "no"],
        ["sslcrl"] = [],
        ["sslcrldir"] = [],
        ["requirepeer"] = [],
    };

    public static NpgsqlConnectionStringBuilder Convert(List<(string Name, string Value)> parameters)
    {
        var given = parameters.GroupBy(parameter => parameter.Name).ToDictionary(same => same.Key, same => same.Last().Value);
        if (Environment.GetEnvironmentVariable("PGSSLMODE") is { } mode)
        {
            given.TryAdd("sslmode", mode);
        }

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var (name, value) in given.Where(parameter => !Apart.Contains(parameter.Key)))
        {
            try
            {
                Set(settings, name, value);
            }
            catch (Exception error) when (ConnectionText.IsRefusal(error))
            {
                // A name that is not known may be a part of a password that was not encoded.
                throw ConnectionText.Invalid(
                    Lacking.ContainsKey(name) ? $"Npgsql has nothing for libpq's '{name}'."
                    : IsKnown(settings, name) ? $"The value of '{name}' cannot be read."
                    : "It has a parameter that neither libpq nor Npgsql knows.");
            }
        }

        settings.ApplicationName ??= given.GetValueOrDefault("fallback_application_name");
        SetHosts(settings, given);
        SetTrust(settings, hasMode: given.ContainsKey("sslmode"));
        return settings;
    }

    private static string KeywordOf(string name) => Keywords.GetValueOrDefault(name) ?? name.Replace("_", "", StringComparison.Ordinal);

    private static bool IsKnown(NpgsqlConnectionStringBuilder settings, string name) =>
        name is "connect_timeout" or "keepalives" || settings.ContainsKey(KeywordOf(name));

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name, value)
        {
            case (_, "") when Lacking.ContainsKey(name) || IsKnown(settings, name):
            case var _ when Lacking.TryGetValue(name, out var harmless) && harmless.Contains(value, StringComparer.OrdinalIgnoreCase):
            case ("client_encoding", "auto") or ("requiressl", "0"):
                break;
            case ("ssl", "true") or ("requiressl", "1"):
                settings.SslMode = settings.SslMode < SslMode.Require ? SslMode.Require : settings.SslMode;
                break;
            case ("sslmode", _):
                settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case ("connect_timeout", _):
                settings.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeout);
                break;
            case ("keepalives", _):
                settings.TcpKeepAlive = value != "0";
                break;
            case ("load_balance_hosts", "random" or "disable"):
                settings.LoadBalanceHosts = value == "random";
                break;
            case ("require_auth", _):
                settings.RequireAuth = value.Replace("-", "", StringComparison.Ordinal);
                break;
            default:
                settings[KeywordOf(name)] = value;
                break;
        }
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, Dictionary<string, string> given)
    {
        // An address goes before a name, unless the certificate is to be checked against the name.
        var (names, addresses) = (Find("host", "PGHOST"), Find("hostaddr", "PGHOSTADDR"));
        var usesNames = addresses is null || (names is not null && settings.SslMode == SslMode.VerifyFull);
        var hosts = ((usesNames ? names : addresses) ?? "").Split(',');
        var ports = (Find("port", "PGPORT") ?? "").Split(',');
        var areNumbers = Array.TrueForAll(ports, port => port == "" || ushort.TryParse(port, out _));
        if (!areNumbers || (ports.Length != 1 && ports.Length != hosts.Length))
        {
            throw ConnectionText.Invalid("It must have one port, or one for each host, and each must be a number of at most 65535.");
        }

        List<(string Name, string Port)> list =
            [.. hosts.Select((host, index) => (host == "" ? "localhost" : host, ports[ports.Length == 1 ? 0 : index]))];
        settings.Database ??= Environment.GetEnvironmentVariable("PGDATABASE");
        if (list is [var only] && settings.TargetSessionAttributes is null or "any")
        {
            settings.Host = only.Name;
            settings.Port = only.Port == "" ? settings.Port : int.Parse(only.Port, CultureInfo.InvariantCulture);
            return;
        }

        // Npgsql asks what kind of server it has reached only where there is a choice.
        settings.Host = string.Join(',', (list.Count == 1 ? [list[0], list[0]] : list).Select(host => host switch
        {
            (var name, "") => name,
            var (name, port) => name.Contains(':', StringComparison.Ordinal) ? $"[{name}]:{port}" : $"{name}:{port}",
        }));

        string? Find(string name, string variable) =>
            given.GetValueOrDefault(name) is { Length: > 0 } value ? value : Environment.GetEnvironmentVariable(variable);
    }

    private static void SetTrust(NpgsqlConnectionStringBuilder settings, bool hasMode)
    {
        if (settings.RootCertificate == "system")
        {
            (settings.RootCertificate, settings.SslMode) = !hasMode || settings.SslMode == SslMode.VerifyFull
                ? ((string?)null, SslMode.VerifyFull)
                : throw ConnectionText.Invalid("With sslrootcert=system, sslmode must be verify-full.");
        }
        else if (settings is { SslMode: SslMode.Require, RootCertificate: null })
        {
            var home = Environment.GetFolderPath(
                OperatingSystem.IsWindows() ? Environment.SpecialFolder.ApplicationData : Environment.SpecialFolder.UserProfile);
            var usual = Environment.GetEnvironmentVariable("PGSSLROOTCERT")
                ?? Path.Combine(home, OperatingSystem.IsWindows() ? "postgresql" : ".postgresql", "root.crt");
            settings.RootCertificate = File.Exists(usual) ? usual : null;
        }
    }
}
