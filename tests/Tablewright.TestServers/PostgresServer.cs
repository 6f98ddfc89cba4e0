using System.Collections.Concurrent;
using Npgsql;

namespace Tablewright.TestServers;

/// <summary>
/// The PostgreSQL server of a test run: the one whose connection string is in <c>TABLEWRIGHT_POSTGRES</c>, or else a throwaway one
/// that starts at first use and goes when the process exits.
/// </summary>
public static class PostgresServer
{
    private static readonly string? Given = Environment.GetEnvironmentVariable("TABLEWRIGHT_POSTGRES");
    private static readonly ConcurrentDictionary<string, Lazy<Task<string>>> Servers = new();
    private static readonly ConcurrentQueue<string> Databases = new();

    /// <summary>Creates an empty database and returns its connection string.</summary>
    public static Task<string> CreateDatabaseAsync() => CreateDatabaseAsync("initdb");

    /// <summary>The same, on a server from the installation that has <c>pg_dump</c>, which cannot dump a newer one.</summary>
    public static Task<string> CreateDatabaseToDumpAsync() => CreateDatabaseAsync("pg_dump");

    private static async Task<string> CreateDatabaseAsync(string program)
    {
        string? programs = string.IsNullOrEmpty(Given) ? Path.GetDirectoryName(PostgresPrograms.Find(program)) : null;
        string server = await Servers.GetOrAdd(programs ?? "", _ => new(() => Task.Run(() => ConnectOrStart(programs)))).Value;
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

    private static string ConnectOrStart(string? programs)
    {
        if (programs is not null)
        {
            return ThrowawayCluster.Start(programs).ConnectionString;
        }

        AppDomain.CurrentDomain.ProcessExit += (_, _) => DropDatabases(Given!);
        return Given!;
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
