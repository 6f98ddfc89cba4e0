using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace Tablewright.TestServers;

/// <summary>A PostgreSQL cluster in a temporary folder, on a free loopback port, that lives as long as this process.</summary>
internal sealed class ThrowawayCluster(string programs)
{
    private const int StartAttempts = 3;

    private const string Settings = """

        listen_addresses = '127.0.0.1'
        unix_socket_directories = ''
        fsync = off
        synchronous_commit = off
        full_page_writes = off
        autovacuum = off
        jit = off
        max_connections = 300
        max_locks_per_transaction = 256
        timezone = 'UTC'

        """;

    // PostgreSQL refuses to run as root.
    private static readonly bool IsRoot = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();

    private readonly string _initdb = Path.Combine(programs, "initdb");
    private readonly string _pgCtl = Path.Combine(programs, "pg_ctl");
    private readonly string _folder = Directory.CreateTempSubdirectory("tablewright-postgres-").FullName;
    private readonly string _password = RandomNumberGenerator.GetHexString(32);

    private string Data => Path.Combine(_folder, "data");

    private string Log => Path.Combine(_folder, "log");

    /// <summary>Starts a cluster with the programs in the folder, and returns the connection string of its superuser.</summary>
    public static string Start(string programs)
    {
        var cluster = new ThrowawayCluster(programs);
        cluster.RemoveAtExit();
        cluster.Initialize();
        return new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = cluster.Listen(),
            Username = "postgres",
            Password = cluster._password,
            Database = "postgres",
            GssEncryptionMode = GssEncryptionMode.Disable,
            IncludeErrorDetail = true,
        }.ConnectionString;
    }

    private void Initialize()
    {
        string passwordFile = Path.Combine(_folder, "password");
        File.WriteAllText(passwordFile, _password);
        if (IsRoot)
        {
            Run(new ProcessStartInfo("chown", ["-R", "nobody", _folder]));
        }

        string locale = OperatingSystem.IsLinux() ? "C.UTF-8" : "C";
        Run(AsOwner(_initdb, "-N", "-Upostgres", "-Apassword", "--pwfile", passwordFile, "-EUTF8", "--locale", locale, Data));
        File.AppendAllText(Path.Combine(Data, "postgresql.conf"), Settings);
    }

    private int Listen()
    {
        for (int attempt = 1; ; attempt++)
        {
            int port = FreePort();
            try
            {
                Run(AsOwner(_pgCtl, "-D", Data, "-l", Log, "-o", $"-p {port}", "-w", "start"));
                return port;
            }
            catch (InvalidOperationException error)
            {
                // Another process may have taken the port in between, so one failure is not final.
                if (attempt == StartAttempts)
                {
                    throw new InvalidOperationException(error.Message + (File.Exists(Log) ? File.ReadAllText(Log) : ""), error);
                }
            }
        }
    }

    private void RemoveAtExit()
    {
        if (OperatingSystem.IsWindows())
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            {
                Run(AsOwner(_pgCtl, "-D", Data, "-m", "immediate", "-w", "stop"));
                Directory.Delete(_folder, recursive: true);
            };
            return;
        }

        // Test runners kill a host that is slow to exit. A shell that waits for its input to close cleans up however the host ends.
        const string Script = """
            trap '' INT HUP TERM
            exec >/dev/null 2>&1
            read line
            "$1" -D "$2/data" -m immediate -w stop
            rm -rf "$2"
            """;
        ProcessStartInfo start = AsOwner("/bin/sh", "-c", Script, "sh", _pgCtl, _folder);
        start.RedirectStandardInput = true;
        Process watcher = Process.Start(start)!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => watcher.StandardInput.Close();
    }

    private static ProcessStartInfo AsOwner(string program, params string[] arguments) =>
        new(program, arguments) { UserName = IsRoot ? "nobody" : "", WorkingDirectory = Path.GetTempPath() };

    private static void Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        _ = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{start.FileName} ended with code {process.ExitCode}: {errors.Result}");
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
