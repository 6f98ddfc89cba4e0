namespace Tablewright.Package.Tests;

// The package Tablewright.Check.
public sealed partial class PackageTests
{
    [Fact]
    public async Task A_net8_project_with_Dapper_gains_no_dependency_and_a_rename_in_a_referenced_project_breaks_and_mends_its_strings()
    {
        var sample = Path.Combine(Repository.Root, "samples", "ExistingCode");
        var code = await File.ReadAllTextAsync(Path.Combine(sample, "Books.cs"));
        const string Net8 = """
            <PropertyGroup>
              <TargetFramework>net8.0</TargetFramework>
              <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
            </PropertyGroup>
            """;
        var scripts = packages.NewProject("Scripts", "Library", Net8)
            .Write("migrations/1_create.sql", await File.ReadAllTextAsync(Path.Combine(sample, "schema.sql")));
        var project = packages.NewProject("Existing", "Library", Net8 + """
            <ItemGroup>
              <PackageReference Include="Dapper" Version="2.*" />
              <PackageReference Include="Npgsql" Version="10.*" />
              <ProjectReference Include="../Scripts/Scripts.csproj" />
            </ItemGroup>
            """).Write("Books.cs", code);
        (await project.DotnetAsync("add", "package", "Tablewright.Check")).Succeeds();

        (await project.DotnetAsync("build")).Succeeds();
        var output = Path.Combine(project.Folder, "bin", "Debug", "net8.0");
        Assert.All(Directory.GetFiles(output), path => Assert.DoesNotContain("Tablewright", Path.GetFileName(path)));
        Assert.DoesNotContain("Tablewright.Check.dll", await File.ReadAllTextAsync(Path.Combine(output, "Existing.deps.json")));

        scripts.Write("migrations/2_rename.sql", "ALTER TABLE book RENAME title TO name;");
        var errors = (await project.DotnetAsync("build", "--no-restore")).Fails();
        var shown = (await File.ReadAllLinesAsync(Path.Combine(Repository.Root, "README.md")))
            .Single(line => line.StartsWith("Books.cs(", StringComparison.Ordinal));
        Assert.Contains(shown, errors);

        (await project.DotnetAsync("format", "analyzers", "--diagnostics", "TW3001", "--no-restore")).Succeeds();
        Assert.Equal(
            code.Replace("id, title", "id, name AS title").Replace("WHERE title", "WHERE name"),
            await File.ReadAllTextAsync(Path.Combine(project.Folder, "Books.cs")));
    }
}
