namespace Tablewright.Execution;

/// <summary>The decoded parts of a database's URL. It is split by hand, since <see cref="Uri"/> takes only one host.</summary>
internal sealed class ConnectionUrl
{
    private ConnectionUrl(string url)
    {
        var (location, query) = Cut(url, '?');
        var at = location.LastIndexOf('@');
        var (user, password) = Cut(location[..Math.Max(at, 0)], ':');
        var (hosts, database) = Cut(location[(at + 1)..], '/');
        (User, Password, Hosts, Database) = (Decode(user), Decode(password), Decode(hosts), Decode(database));
        var pairs = query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => Cut(pair, '='));
        Parameters = [.. pairs.Select(pair => (pair.Before, Decode(pair.After)))];
    }

    public string? User { get; }

    public string? Password { get; }

    public string? Hosts { get; }

    public string? Database { get; }

    public IReadOnlyList<(string Name, string? Value)> Parameters { get; }

    /// <summary>Null unless the text is a URL with one of the schemes.</summary>
    public static ConnectionUrl? Parse(string connection, params string[] schemes)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connection);
        return connection.Trim().Split("://", 2) is [var scheme, var url] && schemes.Contains(scheme) ? new(url) : null;
    }

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");

    private static string? Decode(string part) => part.Length == 0 ? null : Uri.UnescapeDataString(part);
}
