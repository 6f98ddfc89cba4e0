using Microsoft.Data.Sqlite;
using Tablewright.Execution;

namespace Tablewright.Sqlite.Execution;

/// <summary>Where a connection string's database is, however it is spelled.</summary>
internal sealed class Storage
{
    private const string UriScheme = "file:";

    public Storage(SqliteConnectionStringBuilder settings)
    {
        var source = settings.DataSource;
        var isUri = source.StartsWith(UriScheme, StringComparison.OrdinalIgnoreCase);
        var parts = isUri ? source[UriScheme.Length..].Split('?', 2) : [source];
        var (path, options) = (isUri ? Uri.UnescapeDataString(parts[0]) : source, parts is [_, var query] ? query.Split('&') : []);
        var usesMemdb = options.Contains("vfs=memdb");
        var sharesCache = settings.Cache == SqliteCacheMode.Shared || options.Contains("cache=shared");

        IsInMemory = path is ":memory:" or "" || settings.Mode == SqliteOpenMode.Memory || options.Contains("mode=memory") || usesMemdb;

        // The engine shares a database in memory only by a URI's name, which is what the driver makes of Mode=Memory.
        var isNamed = path != "" && (isUri || settings.Mode == SqliteOpenMode.Memory);
        var isShared = usesMemdb ? path.StartsWith('/') : sharesCache && isNamed;
        Identity = !IsInMemory ? Path.GetFullPath(path) : isShared ? $"memory {path}" : null;
        BlocksReaders = IsInMemory || sharesCache;
        Name = IsInMemory ? ":memory:" : Path.GetFileName(path);
        Timeout = settings.DefaultTimeout is > 0 and < int.MaxValue / 1000 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : TimeSpan.FromMilliseconds(int.MaxValue);
    }

    public bool IsInMemory { get; }

    /// <summary>The same for all connections to it. Null where each connection gets a database of its own.</summary>
    public string? Identity { get; }

    /// <summary>It cannot have a write-ahead log, or locks its tables all the same, so readers have to wait for a writer.</summary>
    public bool BlocksReaders { get; }

    public string Name { get; }

    /// <summary>How long to wait for a lock.</summary>
    public TimeSpan Timeout { get; }

    /// <summary>Reads a connection string. The driver's own complaint would quote a part of it, which may be a password.</summary>
    public static SqliteConnectionStringBuilder Parse(string connectionString) =>
        ConnectionText.Read(connectionString, "Microsoft.Data.Sqlite", text => new SqliteConnectionStringBuilder(text));
}
