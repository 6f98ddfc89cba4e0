using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Tablewright.TestServers;

namespace Tablewright.Generator.Tests;

/// <summary>Builds that are loaded together, so that their code can be run on a real engine.</summary>
internal sealed class LoadedBuilds() : AssemblyLoadContext
{
    public static async Task<Database> OpenEmptyAsync(string dialect) => dialect switch
    {
        "postgres" => new PostgresDatabase(await PostgresServer.CreateDatabaseAsync()),
        "mysql" => new MySqlDatabase(await MySqlServer.CreateDatabaseAsync()),
        _ => new SqliteDatabase("Data Source=:memory:"),
    };

    /// <summary>Asserts that the C# compiler has no error or warning about generated code.</summary>
    public Assembly Add(Build build)
    {
        using var image = new MemoryStream();
        var faults = build.Compilation.Emit(image, xmlDocumentationStream: Stream.Null).Diagnostics
            .Where(found => found.Severity == DiagnosticSeverity.Error
                || (found.Severity == DiagnosticSeverity.Warning && found.Location.SourceTree?.FilePath != "/app/Code.cs"));
        Assert.Empty(faults.Take(20));
        image.Position = 0;
        return LoadFromStream(image);
    }
}
