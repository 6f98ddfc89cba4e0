using System.Diagnostics;

namespace Tablewright.Package.Tests;

/// <summary>A process that has run to its end.</summary>
internal sealed record Command(int ExitCode, string Output)
{
    public static async Task<Command> RunAsync(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The test runner is itself started by MSBuild, whose settings must not reach the builds under test.
        foreach (var name in start.Environment.Keys.Where(name => name.Contains("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        // A node that outlived the build would keep the output pipe open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";

        using var process = Process.Start(start)!;
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        using var kill = timeout.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new(process.ExitCode, string.Concat(output).ReplaceLineEndings("\n"));
    }

    /// <summary>Asserts success, and returns what was printed.</summary>
    public string Succeeds()
    {
        Assert.True(ExitCode == 0, Output);
        return Output;
    }

    /// <summary>Asserts failure, and returns what was printed.</summary>
    public string Fails()
    {
        Assert.True(ExitCode != 0, Output);
        return Output;
    }
}
