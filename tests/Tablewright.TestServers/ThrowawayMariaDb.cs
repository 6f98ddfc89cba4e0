using System.Diagnostics;
using MySqlConnector;

namespace Tablewright.TestServers;

/// <summary>A throwaway MariaDB server.</summary>
internal sealed class ThrowawayMariaDb() : ThrowawayServer("mariadb")
{
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(2);

    private static readonly string[] SmallAndFast =
    [
        "--innodb-buffer-pool-size=64M", "--innodb-log-file-size=16M", "--innodb-flush-log-at-trx-commit=0", "--innodb-doublewrite=0",
        "--innodb-flush-method=nosync", "--innodb-file-per-table=0", "--innodb-stats-persistent=0", "--debug-no-sync", "--sync-frm=0",
    ];

    private string PidFile => Path.Combine(Folder, "pid");

    private string InitFile => Path.Combine(Folder, "init.sql");

    private string[] Options => ["--no-defaults", $"--datadir={Data}", .. SmallAndFast];

    private string[] StopCommand => OperatingSystem.IsWindows()
        ? ["powershell", "-Command", $"Stop-Process -Id (Get-Content '{PidFile}') -PassThru | Wait-Process"]
        : ["/bin/sh", "-c", "kill -9 \"$(cat \"$0\")\" && sleep 1", PidFile];

    /// <summary>Starts a server, and returns the connection string of a user who may do anything.</summary>
    public static string Start()
    {
        var server = new ThrowawayMariaDb();
        server.RemoveAtExit(server.StopCommand);
        server.Initialize();
        server.Listen(server.Launch);
        return server.ConnectionString;
    }

    private void Launch()
    {
        ProcessStartInfo start = AsOwner(
            MySqlServer.FindProgram("mariadbd"),
            [
                .. Options,
                "--bind-address=127.0.0.1",
                $"--port={Port}",
                $"--socket={Path.Combine(Folder, "socket")}",
                "--skip-name-resolve",
                $"--pid-file={PidFile}", $"--log-error={Log}", $"--init-file={InitFile}", $"--tmpdir={Folder}", "--max-connections=500",
                "--character-set-server=utf8mb4",
            ]);

        // A server that kept the test host's output open would keep the runner waiting.
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process server = Process.Start(start)!;
        for (var waited = Stopwatch.StartNew(); !Answers(); Thread.Sleep(50))
        {
            if (server.HasExited || waited.Elapsed > StartTimeout)
            {
                server.Kill();
                throw new InvalidOperationException("mariadbd did not start. ");
            }
        }
    }

    private void Initialize()
    {
        File.WriteAllText(InitFile, $"GRANT ALL ON *.* TO tester@'127.0.0.1' IDENTIFIED BY '{Password}' WITH GRANT OPTION;\n");
        HandOver(Folder);
        Run(AsOwner(
            MySqlServer.FindProgram("mariadb-install-db"),
            OperatingSystem.IsWindows() ? [$"--datadir={Data}"] : [.. Options, "--skip-test-db"]));
    }

    private string ConnectionString => $"Server=127.0.0.1;Port={Port};User ID=tester;Password={Password};SSL Mode=None";

    private bool Answers()
    {
        try
        {
            using var connection = new MySqlConnection($"{ConnectionString};Pooling=false");
            connection.Open();
            return true;
        }
        catch (MySqlException)
        {
            return false;
        }
    }
}
