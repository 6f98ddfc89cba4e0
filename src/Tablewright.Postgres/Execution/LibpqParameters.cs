using System.Text.RegularExpressions;
using Tablewright.Execution;

namespace Tablewright.Postgres.Execution;

/// <summary>Splits a connection string of libpq's into its parameters. Of two with one name, the later counts.</summary>
internal static partial class LibpqParameters
{
    /// <summary>Null unless it is a URL, or several <c>keyword=value</c> with spaces between them.</summary>
    public static List<(string Name, string Value)>? Read(string connection)
    {
        var parameters = ConnectionUrl.Parse(connection, "postgres", "postgresql") is { } url ? OfUrl(url) : OfKeywords(connection);
        return parameters?.FindLast(parameter => parameter.Name == "service").Value is { } service
            ? [.. ReadService(service), .. parameters.Where(parameter => parameter.Name != "service")]
            : parameters;
    }

    private static List<(string Name, string Value)> OfUrl(ConnectionUrl url)
    {
        (string Name, string? Value)[] parts =
        [
            ("user", url.User),
            ("password", url.Password),
            ("dbname", url.Database),
            ("host", string.Join(',', url.Hosts.Select(host => host.Name))),
            ("port", string.Join(',', url.Hosts.Select(host => host.Port))),
        ];
        var given = parts.Where(part => !string.IsNullOrEmpty(part.Value)).Concat(url.Parameters);
        return [.. given.Select(part => (part.Name, part.Value ?? ""))];
    }

    private static List<(string Name, string Value)>? OfKeywords(string connection)
    {
        var groups = Keywords().Match(connection).Groups;
        var names = groups["name"].Captures.Select(name => name.Value).ToList();
        var values = groups["value"].Captures.Select(value => Escape().Replace(value.Value, "$1"));
        return names.Count > 1 || names is ["dbname" or "service"] ? [.. names.Zip(values)] : null;
    }

    private static List<(string Name, string Value)> ReadService(string service)
    {
        var path = Environment.GetEnvironmentVariable("PGSERVICEFILE")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".pg_service.conf");
        var section = (File.Exists(path) ? File.ReadAllLines(path) : []).Select(line => line.Trim())
            .SkipWhile(line => line != $"[{service}]")
            .ToList();
        if (section.Count == 0)
        {
            throw ConnectionText.Invalid($"Its service is not defined in {path}.");
        }

        var lines = section.Skip(1).TakeWhile(line => !line.StartsWith('[')).Where(line => !line.StartsWith('#'));
        return [.. lines.Select(line => line.Split('=', 2)).Where(pair => pair.Length == 2).Select(pair => (pair[0], pair[1]))];
    }

    /// <summary>A semicolon outside quotes makes it one of Npgsql's, unless it is in the password.</summary>
    [GeneratedRegex(
        @"^\s*((?<name>[a-z_]+)\s*=\s*"
        + @"('(?<value>([^'\\]|\\.)*)'|(?<=password\s*=\s*)(?<value>([^\s\\=]|\\.)+)|(?<value>([^\s;\\]|\\.)+))(\s+|$))+$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Keywords();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
