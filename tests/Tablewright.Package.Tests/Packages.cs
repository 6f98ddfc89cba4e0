namespace Tablewright.Package.Tests;

/// <summary>The packed packages, and a folder outside the checkout whose projects can add them.</summary>
public sealed class Packages : IAsyncLifetime
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("tablewright packages ");

    public string Feed => Path.Combine(_root.FullName, "feed");

    public async Task InitializeAsync()
    {
        (await Command.RunAsync(Repository.Root, "bash", "build/pack.sh", Feed)).Succeeds();

        // Dependencies come from what the solution has restored, so nothing is downloaded. A folder of our own takes the unpacked
        // packages, because the shared one would keep this version for good and hide the next run's changes.
        var locals = (await Command.RunAsync(Repository.Root, "dotnet", "nuget", "locals", "global-packages", "--list")).Succeeds();
        await File.WriteAllTextAsync(Path.Combine(_root.FullName, "nuget.config"), $"""
            <configuration>
              <config><add key="globalPackagesFolder" value="unpacked" /></config>
              <packageSources>
                <clear />
                <add key="packed" value="feed" />
                <add key="restored" value="{locals["global-packages:".Length..].Trim()}" />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="packed"><package pattern="Tablewright*" /></packageSource>
                <packageSource key="restored"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
    }

    public Task DisposeAsync()
    {
        _root.Delete(recursive: true);
        return Task.CompletedTask;
    }

    internal UserProject NewProject(string name, string outputType = "Exe", string items = "") =>
        UserProject.Create(_root.CreateSubdirectory(name), outputType, items);
}
