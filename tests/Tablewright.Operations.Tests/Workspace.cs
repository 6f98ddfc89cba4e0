using System.Diagnostics;
using Tablewright.Tool;

namespace Tablewright.Operations.Tests;

/// <summary>An empty database and a folder of migrations, on which the tool is run.</summary>
internal sealed class Workspace : IAsyncDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("tablewright-operations-");
    private string _folder = "migrations";

    public static TheoryData<string> Dialects => ["postgres", "sqlite", "mysql"];

    public string Dialect { get; private set; } = "";

    public string Connection { get; private set; } = "";

    public Database Db { get; private set; } = null!;

    public string Folder => _root.CreateSubdirectory(_folder).FullName;

    public static async Task<Workspace> CreateAsync(string dialect)
    {
        var space = new Workspace { Dialect = dialect };
        space.Connection = dialect switch
        {
            "postgres" => await PostgresServer.CreateDatabaseAsync(),
            "mysql" => await MySqlServer.CreateDatabaseAsync(),
            _ => $"Data Source={space._root.FullName}/test.db",
        };
        space.Db = dialect switch
        {
            "postgres" => new PostgresDatabase(space.Connection),
            "mysql" => new MySqlDatabase(space.Connection),
            _ => new SqliteDatabase(space.Connection),
        };
        return space;
    }

    public void MoveFolder(string name) => Directory.Move(Folder, Path.Combine(_root.FullName, _folder = name));

    public void Write(string name, string sql) => File.WriteAllText(Path.Combine(Folder, name), sql);

    public async Task<(int Code, string Text)> RunAsync(string command, params string[] more)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var code = await Commands.RunAsync([command, "--dialect", Dialect, "--connection", Connection, Folder, .. more], text, text);
        return (code, text.ToString().ReplaceLineEndings("\n").Trim());
    }

    /// <summary>Starts a migrator in a process of its own.</summary>
    public Process StartMigrator() => Process.Start(new ProcessStartInfo(
        "dotnet",
        [
            "exec", "--runtimeconfig", Path.ChangeExtension(typeof(Workspace).Assembly.Location, "runtimeconfig.json"),
            "--depsfile", Path.ChangeExtension(typeof(Workspace).Assembly.Location, "deps.json"),
            typeof(Commands).Assembly.Location, "migrate", "--dialect", Dialect, Folder,
        ])
    {
        Environment = { ["TABLEWRIGHT_CONNECTION"] = Connection },
        RedirectStandardOutput = true,
    })!;

    [AllowUnsafeSql]
    public Task<List<T>> QueryAsync<T>(string sql) => Statement<T>($"{UnsafeRaw(sql)}").ToListAsync(Db);

    [AllowUnsafeSql]
    public Task ExecuteAsync(string sql) => Statement($"{UnsafeRaw(sql)}").ExecuteAsync(Db);

    public async ValueTask DisposeAsync()
    {
        await ((IAsyncDisposable)Db).DisposeAsync();
        _root.Delete(recursive: true);
    }
}
