using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace Tablewright.TestServers;

/// <summary>A PostgreSQL cluster in a temporary folder, on a free loopback port, that lives as long as this process.</summary>
public sealed class ThrowawayCluster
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

    private readonly string _programs;
    private readonly string _folder = Directory.CreateTempSubdirectory("tablewright-postgres-").FullName;

    private ThrowawayCluster(string programs)
    {
        _programs = programs;
        RemoveAtExit();
    }

    private string PgCtl => Path.Combine(_programs, "pg_ctl");

    private string Password { get; init; } = RandomNumberGenerator.GetHexString(32);

    private string Data => Path.Combine(_folder, "data");

    private string Log => Path.Combine(_folder, "log");

    /// <summary>The connection string of its superuser.</summary>
    public string ConnectionString => new NpgsqlConnectionStringBuilder
    {
        Host = "127.0.0.1",
        Port = Port,
        Username = "postgres",
        Password = Password,
        Database = "postgres",
        GssEncryptionMode = GssEncryptionMode.Disable,
        IncludeErrorDetail = true,
    }.ConnectionString;

    /// <summary>Its port on 127.0.0.1.</summary>
    public int Port { get; private set; }

    /// <summary>Starts a cluster with the programs in the folder, or else with the newest installed.</summary>
    public static ThrowawayCluster Start(string? programs = null)
    {
        var cluster = new ThrowawayCluster(programs ?? Path.GetDirectoryName(PostgresPrograms.Find("initdb"))!);
        cluster.Initialize();
        cluster.Listen();
        return cluster;
    }

    /// <summary>Starts a streaming replica. This server is stopped while its files are copied.</summary>
    public ThrowawayCluster StartReplica()
    {
        var replica = new ThrowawayCluster(_programs) { Password = Password };
        Control("-m", "fast", "stop");
        Directory.CreateDirectory(replica.Data);
        foreach (string folder in Directory.EnumerateDirectories(Data, "*", SearchOption.AllDirectories))
        {
            Directory.CreateDirectory(Path.Combine(replica.Data, Path.GetRelativePath(Data, folder)));
        }

        foreach (string file in Directory.EnumerateFiles(Data, "*", SearchOption.AllDirectories))
        {
            File.Copy(file, Path.Combine(replica.Data, Path.GetRelativePath(Data, file)));
        }

        Resume();
        File.WriteAllText(Path.Combine(replica.Data, "standby.signal"), "");
        replica.Configure($"primary_conninfo = 'host=127.0.0.1 port={Port} user=postgres password={Password}'\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(replica.Data, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        HandOver(replica._folder);
        replica.Listen();
        return replica;
    }

    /// <summary>Ends every process of the server at once, without a checkpoint.</summary>
    public void Crash() => Control("-m", "immediate", "stop");

    /// <summary>Starts it again on its port, and waits for its recovery.</summary>
    public void Resume() => Control("-l", Log, "-o", $"-p {Port}", "start");

    /// <summary>Makes a replica the primary.</summary>
    public void Promote() => Control("promote");

    /// <summary>Adds lines to its settings, which count from its next start.</summary>
    public void Configure(string settings) => File.AppendAllText(Path.Combine(Data, "postgresql.conf"), settings);

    private void Control(params string[] arguments) => Run(AsOwner(PgCtl, ["-D", Data, "-w", .. arguments]));

    /// <summary>Gives a folder to the user that servers run as.</summary>
    internal static void HandOver(string folder)
    {
        if (IsRoot)
        {
            Run(new ProcessStartInfo("chown", ["-R", "nobody", folder]));
        }
    }

    private void Initialize()
    {
        string passwordFile = Path.Combine(_folder, "password");
        File.WriteAllText(passwordFile, Password);
        HandOver(_folder);
        string initdb = Path.Combine(_programs, "initdb");
        string locale = OperatingSystem.IsLinux() ? "C.UTF-8" : "C";
        Run(AsOwner(initdb, "-N", "-Upostgres", "-Apassword", "--pwfile", passwordFile, "-EUTF8", "--locale", locale, Data));
        Configure(Settings);
    }

    private void Listen()
    {
        for (int attempt = 1; ; attempt++)
        {
            Port = FreePort();
            try
            {
                Resume();
                return;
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
                Crash();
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
        ProcessStartInfo start = AsOwner("/bin/sh", "-c", Script, "sh", PgCtl, _folder);
        start.RedirectStandardInput = true;
        Process watcher = Process.Start(start)!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => watcher.StandardInput.Close();
    }

    internal static ProcessStartInfo AsOwner(string program, params string[] arguments) =>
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

    internal static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
