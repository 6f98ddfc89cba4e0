using System.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Infrastructure;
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
        space.Db = space.Open(space.Connection);
        return space;
    }

    /// <summary>Another database object, for the caller to dispose.</summary>
    public Database Open(string connection) => Dialect switch
    {
        "postgres" => new PostgresDatabase(connection),
        "mysql" => new MySqlDatabase(connection),
        _ => new SqliteDatabase(connection),
    };

    /// <summary>Migrates as a program does that was built from the folder.</summary>
    public Task<IReadOnlyList<string>> MigrateAsync(
        MigrationOptions? options = null, Database? db = null, CancellationToken cancel = default) =>
        SchemaScripts.MigrateAsync(db ?? Db, Dialect, Scripts(), options, cancel);

    public async Task<IReadOnlyList<string>> MigrateThroughAsync(
        string connection, MigrationOptions? options = null, CancellationToken cancel = default)
    {
        var db = Open(connection);
        await using var closing = (IAsyncDisposable)db;
        return await MigrateAsync(options, db, cancel);
    }

    public Task<IReadOnlyList<MigrationStatus>> StatusAsync(MigrationOptions? options = null) =>
        SchemaScripts.GetMigrationsAsync(Db, Dialect, Scripts(), options, default);

    public SchemaScript[] Scripts(params (string, string)[] variables) =>
        Directory.EnumerateFiles(Folder, "*.sql", SearchOption.AllDirectories).Any()
            ? DatabaseCommands.ScriptsOf(SchemaFiles.Load([Folder], Dialect, (_, _) => new() { Variables = variables.ToEquatableArray() }))
            : [];

    public void MoveFolder(string name) => Directory.Move(Folder, Path.Combine(_root.FullName, _folder = name));

    public void Write(string name, string sql)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, sql);
    }

    public void Delete(string name) => File.Delete(Path.Combine(Folder, name));

    public async Task<(int Code, string Text)> RunAsync(string command, params string[] more)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var code = await Commands.RunAsync([command, "--dialect", Dialect, "--connection", Connection, Folder, .. more], text, text);
        return (code, text.ToString().ReplaceLineEndings("\n").Trim());
    }

    /// <summary>Starts a migrator in a process of its own.</summary>
    public Process StartMigrator(params string[] more) => Process.Start(new ProcessStartInfo(
        "dotnet",
        [
            "exec", "--runtimeconfig", Path.ChangeExtension(typeof(Workspace).Assembly.Location, "runtimeconfig.json"),
            "--depsfile", Path.ChangeExtension(typeof(Workspace).Assembly.Location, "deps.json"),
            typeof(Commands).Assembly.Location, "migrate", "--dialect", Dialect, Folder, .. more,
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
