using System.Diagnostics;
using Npgsql;

namespace Tablewright.TestServers;

/// <summary>A PgBouncer in transaction mode on a free loopback port, with two connections to one database.</summary>
public sealed class PgBouncer : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tablewright-pgbouncer-");
    private readonly Process _process;

    private PgBouncer(NpgsqlConnectionStringBuilder server)
    {
        int port = ThrowawayCluster.FreePort();
        string settings = Path.Combine(_folder.FullName, "pgbouncer.ini");
        string users = Path.Combine(_folder.FullName, "users");
        File.WriteAllText(users, $"\"{server.Username}\" \"{server.Password}\"\n");

        // Later versions can follow prepared statements, and the tests are about a pooler that does not.
        File.WriteAllText(settings, $"""
            [databases]
            {server.Database} = host={server.Host} port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = plain
            auth_file = {users}
            pool_mode = transaction
            default_pool_size = 2
            {(FollowsPreparedStatements() ? "max_prepared_statements = 0" : "")}
            """);
        ThrowawayCluster.HandOver(_folder.FullName);
        ProcessStartInfo start = ThrowawayCluster.AsOwner(Program, settings);
        start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        (server.Host, server.Port) = ("127.0.0.1", port);
        ConnectionString = server.ConnectionString;
    }

    /// <summary>Reaches the database through the pooler.</summary>
    public string ConnectionString { get; }

    private static string Program => File.Exists("/usr/sbin/pgbouncer") ? "/usr/sbin/pgbouncer" : "pgbouncer";

    /// <summary>Starts one in front of the database of a connection string, and waits until it listens.</summary>
    public static async Task<PgBouncer> StartAsync(string database)
    {
        var pooler = new PgBouncer(new(database));
        string log = "";
        while (!log.Contains("process up", StringComparison.Ordinal))
        {
            log += await pooler._process.StandardError.ReadLineAsync() ?? throw new InvalidOperationException($"PgBouncer ended: {log}");
        }

        _ = pooler._process.StandardError.ReadToEndAsync();
        return pooler;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _folder.Delete(recursive: true);
    }

    private static bool FollowsPreparedStatements()
    {
        using Process version = Process.Start(new ProcessStartInfo(Program, "--version") { RedirectStandardOutput = true })!;
        return Version.Parse(version.StandardOutput.ReadLine()!.Split(' ')[^1]) >= new Version(1, 21);
    }
}
