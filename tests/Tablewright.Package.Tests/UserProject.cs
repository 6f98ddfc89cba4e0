namespace Tablewright.Package.Tests;

/// <summary>A project outside the checkout, with warnings as errors and documentation on.</summary>
internal sealed record UserProject(string Folder)
{
    public static UserProject Create(DirectoryInfo folder, string outputType, string items) =>
        new UserProject(folder.FullName).Write(folder.Name + ".csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>{outputType}</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <GenerateDocumentationFile>true</GenerateDocumentationFile>
              </PropertyGroup>
              {items}
            </Project>
            """);

    public UserProject Write(string path, string text)
    {
        var file = new FileInfo(Path.Combine(Folder, path));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
        return this;
    }

    public Task<Command> DotnetAsync(params string[] arguments) => Command.RunAsync(Folder, "dotnet", arguments);
}
