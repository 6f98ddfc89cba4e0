using System.Collections.Concurrent;
using MySqlConnector;

namespace Tablewright.TestServers;

/// <summary>
/// The MySQL or MariaDB server of a test run: the one whose connection string is in <c>TABLEWRIGHT_MYSQL</c>, or else a throwaway
/// MariaDB that starts at first use and goes when the process exits.
/// </summary>
public static class MySqlServer
{
    private static readonly Lazy<Task<string>> Server = new(() => Task.Run(ConnectOrStart));
    private static readonly ConcurrentQueue<string> Databases = new();

    /// <summary>Creates an empty database and returns its connection string.</summary>
    public static async Task<string> CreateDatabaseAsync()
    {
        string server = await Server.Value;
        string name = $"tablewright_{Guid.NewGuid():N}";
        await using var connection = new MySqlConnection(server);
        await connection.OpenAsync();
        await using var create = new MySqlCommand($"CREATE DATABASE {name} CHARACTER SET utf8mb4", connection);
        await create.ExecuteNonQueryAsync();
        Databases.Enqueue(name);

        // Each database has its own pool, and idle connections of finished tests would use up the server's limit.
        return new MySqlConnectionStringBuilder(server) { Database = name, ConnectionIdleTimeout = 2 }.ConnectionString;
    }

    /// <summary>The path of a program such as <c>mariadbd</c>, which Debian keeps outside a user's PATH.</summary>
    public static string FindProgram(string name) =>
        $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin{Path.PathSeparator}/usr/libexec"
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException(
            $"The tests need MariaDB, and '{name}' was not found. Install it (apt-get install mariadb-server, dnf install mariadb-server, "
            + "or brew install mariadb), or set TABLEWRIGHT_MYSQL to the connection string of a server "
            + "where the tests may create databases.");

    private static string ConnectOrStart()
    {
        if (Environment.GetEnvironmentVariable("TABLEWRIGHT_MYSQL") is not { Length: > 0 } given)
        {
            return ThrowawayMariaDb.Start();
        }

        AppDomain.CurrentDomain.ProcessExit += (_, _) => DropDatabases(given);
        return given;
    }

    private static void DropDatabases(string server)
    {
        using var source = new MySqlDataSource(server);
        while (Databases.TryDequeue(out string? name))
        {
            using var drop = source.CreateCommand($"DROP DATABASE IF EXISTS {name}");
            drop.ExecuteNonQuery();
        }
    }
}
