using Npgsql;

namespace Tablewright.TestServers;

/// <summary>A throwaway PostgreSQL cluster.</summary>
public sealed class ThrowawayCluster : ThrowawayServer
{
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

    private readonly string _programs;

    private ThrowawayCluster(string programs)
        : base("postgres")
    {
        _programs = programs;
        RemoveAtExit(PgCtl, "-D", Data, "-m", "immediate", "-w", "stop");
    }

    private string PgCtl => Path.Combine(_programs, "pg_ctl");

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

    /// <summary>Starts a cluster with the programs in the folder, or else with the newest installed.</summary>
    public static ThrowawayCluster Start(string? programs = null)
    {
        var cluster = new ThrowawayCluster(programs ?? Path.GetDirectoryName(PostgresPrograms.Find("initdb"))!);
        cluster.Initialize();
        cluster.Listen(cluster.Resume);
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

        HandOver(replica.Folder);
        replica.Listen(replica.Resume);
        return replica;
    }

    /// <summary>Ends every process of the server at once, without a checkpoint.</summary>
    public void Crash() => Control("-m", "immediate", "stop");

    /// <summary>Starts it again on its port, and waits for its recovery.</summary>
    public void Resume() => Control("-l", Log, "-o", $"-p {Port}", "start");

    /// <summary>Makes a replica the primary.</summary>
    public void Promote() => Control("promote");

    /// <summary>Starts it again with a certificate and its key, both as PEM.</summary>
    public void UseTls(string certificate, string key)
    {
        File.WriteAllText(Path.Combine(Data, "server.crt"), certificate);
        File.WriteAllText(Path.Combine(Data, "server.key"), key);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Path.Combine(Data, "server.key"), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        HandOver(Folder);
        Configure("ssl = on\n");
        Control("-m", "fast", "stop");
        Resume();
    }

    /// <summary>Adds lines to its settings, which count from its next start.</summary>
    public void Configure(string settings) => File.AppendAllText(Path.Combine(Data, "postgresql.conf"), settings);

    private void Control(params string[] arguments) => Run(AsOwner(PgCtl, ["-D", Data, "-w", .. arguments]));

    private void Initialize()
    {
        string passwordFile = Path.Combine(Folder, "password");
        File.WriteAllText(passwordFile, Password);
        HandOver(Folder);
        string initdb = Path.Combine(_programs, "initdb");
        string locale = OperatingSystem.IsLinux() ? "C.UTF-8" : "C";
        Run(AsOwner(initdb, "-N", "-Upostgres", "-Apassword", "--pwfile", passwordFile, "-EUTF8", "--locale", locale, Data));
        Configure(Settings);
    }
}
