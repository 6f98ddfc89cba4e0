using System.Collections.Concurrent;
using Npgsql;

namespace Tablewright.TestServers;

/// <summary>
/// The PostgreSQL server of a test run: the one whose connection string is in <c>TABLEWRIGHT_POSTGRES</c>, or else a throwaway one
/// that starts at first use and goes when the process exits.
/// </summary>
public static class PostgresServer
{
    private static readonly Lazy<Task<string>> Server = new(() => Task.Run(ConnectOrStart));
    private static readonly ConcurrentQueue<string> Databases = new();

    /// <summary>Creates an empty database and returns its connection string.</summary>
    public static async Task<string> CreateDatabaseAsync()
    {
        string server = await Server.Value;
        string name = $"tablewright_{Guid.NewGuid():N}";
        await using var connection = new NpgsqlConnection(server);
        await connection.OpenAsync();
        await using var create = new NpgsqlCommand($"CREATE DATABASE {name} TEMPLATE template0 ENCODING 'UTF8'", connection);
        await create.ExecuteNonQueryAsync();
        Databases.Enqueue(name);

        // Each database has its own pool, and idle connections of finished tests would use up the server's limit.
        return new NpgsqlConnectionStringBuilder(server)
        {
            Database = name,
            ConnectionIdleLifetime = 2,
            ConnectionPruningInterval = 1,
        }.ConnectionString;
    }

    private static string ConnectOrStart()
    {
        if (Environment.GetEnvironmentVariable("TABLEWRIGHT_POSTGRES") is not { Length: > 0 } given)
        {
            return ThrowawayCluster.Start();
        }

        AppDomain.CurrentDomain.ProcessExit += (_, _) => DropDatabases(given);
        return given;
    }

    private static void DropDatabases(string server)
    {
        using var source = NpgsqlDataSource.Create(server);
        while (Databases.TryDequeue(out string? name))
        {
            using NpgsqlCommand drop = source.CreateCommand($"DROP DATABASE IF EXISTS {name} WITH (FORCE)");
            drop.ExecuteNonQuery();
        }
    }
}
