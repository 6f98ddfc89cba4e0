using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace Tablewright.TestServers;

/// <summary>A database server in a temporary folder, on a free loopback port, that lives as long as this process.</summary>
public abstract class ThrowawayServer(string engine)
{
    private const int StartAttempts = 3;

    // The servers refuse to run as root.
    private static readonly bool IsRoot = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows();

    /// <summary>Its port on 127.0.0.1.</summary>
    public int Port { get; private set; }

    private protected string Folder { get; } = Directory.CreateTempSubdirectory($"tablewright-{engine}-").FullName;

    private protected string Password { get; init; } = RandomNumberGenerator.GetHexString(32);

    private protected string Data => Path.Combine(Folder, "data");

    private protected string Log => Path.Combine(Folder, "log");

    /// <summary>Gives a folder to the user that servers run as.</summary>
    internal static void HandOver(string folder)
    {
        if (IsRoot)
        {
            Run(new ProcessStartInfo("chown", ["-R", "nobody", folder]));
        }
    }

    private protected void Listen(Action start)
    {
        for (int attempt = 1; ; attempt++)
        {
            Port = FreePort();
            try
            {
                start();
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

    private protected void RemoveAtExit(params string[] stop)
    {
        if (OperatingSystem.IsWindows())
        {
            AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            {
                Run(AsOwner(stop[0], stop[1..]));
                Directory.Delete(Folder, recursive: true);
            };
            return;
        }

        // Test runners kill a host that is slow to exit. A shell that waits for its input to close cleans up however the host ends.
        const string Script = """
            trap '' INT HUP TERM
            exec >/dev/null 2>&1
            read line
            "$@"
            rm -rf "$0"
            """;
        ProcessStartInfo start = AsOwner("/bin/sh", ["-c", Script, Folder, .. stop]);
        start.RedirectStandardInput = true;
        Process watcher = Process.Start(start)!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => watcher.StandardInput.Close();
    }

    internal static ProcessStartInfo AsOwner(string program, params string[] arguments) =>
        new(program, arguments) { UserName = IsRoot ? "nobody" : "", WorkingDirectory = Path.GetTempPath() };

    private protected static void Run(ProcessStartInfo start)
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
