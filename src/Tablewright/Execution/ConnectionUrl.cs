using System.Text.RegularExpressions;

namespace Tablewright.Execution;

/// <summary>The decoded parts of a database's URL. It is split by hand, since <see cref="Uri"/> takes only one host.</summary>
internal sealed partial class ConnectionUrl
{
    private ConnectionUrl(string url)
    {
        var at = EndOfUser(url);
        var (user, password) = Cut(url[..Math.Max(at, 0)], ':');
        var (location, query) = Cut(url[(at + 1)..], '?');
        var (hosts, database) = Cut(location, '/');
        (User, Password, Database) = (Decode(user), Decode(password), Decode(database));
        Hosts = hosts.Length == 0 ? [] : [.. hosts.Split(',').Select(ReadHost)];
        var pairs = query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => Cut(pair, '='));
        Parameters = [.. pairs.Select(pair => (Uri.UnescapeDataString(pair.Before), Decode(pair.After)))];
    }

    public string? User { get; }

    public string? Password { get; }

    /// <summary>Each is a name, an address without its brackets, or the folder of a socket. Either part may be empty.</summary>
    public IReadOnlyList<(string Name, string Port)> Hosts { get; }

    public string? Database { get; }

    public IReadOnlyList<(string Name, string? Value)> Parameters { get; }

    /// <summary>Null unless the text is a URL with one of the schemes.</summary>
    public static ConnectionUrl? Parse(string connection, params string[] schemes)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connection);
        return connection.Trim().Split("://", 2) is [var scheme, var url] && schemes.Contains(scheme, StringComparer.OrdinalIgnoreCase)
            ? new(url)
            : null;
    }

    /// <summary>
    /// Passwords often hold '@', '/' or '?' without being encoded, and so do parameters. The user ends at the last '@' before the
    /// parameters, unless the text makes sense without any user.
    /// </summary>
    private static int EndOfUser(string url)
    {
        var found = FirstParameter().Match(url, UserWithPassword().Match(url).Length);
        var parameters = found.Success ? found.Index : url.Length;
        var at = url[..parameters].LastIndexOf('@');
        return at >= 0 && DatabaseWithAt().Match(url[..parameters]) is { Success: true } match ? match.Groups["user"].Length - 1 : at;
    }

    private static (string Name, string Port) ReadHost(string text) => Host().Match(text) is { Success: true } host
        ? (Uri.UnescapeDataString(host.Groups["name"].Value), host.Groups["port"].Value)
        : throw ConnectionText.Invalid("A port in the URL is no number. If the password has a '@', '/' or '?', percent-encode it.");

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");

    private static string? Decode(string part) => part.Length == 0 ? null : Uri.UnescapeDataString(part);

    [GeneratedRegex(@"\?[A-Za-z_%-][\w%-]*=")]
    private static partial Regex FirstParameter();

    /// <summary>What follows the colon is no port, so all up to the '@' is the password.</summary>
    [GeneratedRegex(@"^[^:/?@\[]*:(?!\d*[,/?])[^/@]*@")]
    private static partial Regex UserWithPassword();

    /// <summary>Hosts, and then a path that is one name with a '@' in it, which no host and path could be.</summary>
    [GeneratedRegex(@"^(?<user>[^/]*@)?([\w.%,\[\]-]*|[^/@]*:\d+)/[^/:]*@[\w-]*$")]
    private static partial Regex DatabaseWithAt();

    [GeneratedRegex(@"^(\[(?<name>[^\]]*)\]|(?<name>[^:\[\]]*))(:(?<port>\d{0,5}))?$")]
    private static partial Regex Host();
}
