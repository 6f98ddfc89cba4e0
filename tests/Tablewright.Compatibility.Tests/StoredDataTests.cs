using System.Diagnostics;
using System.Text.Json;
using Tablewright;
using Tablewright.TestServers;
using static Tablewright.Sql;

namespace Club;

/// <summary>Each database has had the first migration and one row. It must take the second migration, and store rows as it did.</summary>
[AllowUnsafeSql]
public sealed class StoredDataTests : IDisposable
{
    private static readonly string[] Later = ["2_later.sql"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tablewright-compatibility-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_SQLite_file_opens_whole()
    {
        await using var db = new SqliteDatabase(CopyOfSqliteFile());
        var stored = Lite.Tables.Stored;

        Assert.Equal(Later, await Lite.Schema.MigrateAsync(db));
        Assert.Empty((await Lite.Schema.VerifyAsync(db)).Differences);
        var old = (await db.FindAsync(stored, 1L))!;
        Assert.Equal((Rows.Token, Rows.Moment, Rows.Instant, -1234.5678m), (old.Token, old.Moment, old.Instant, old.Exact));
        AssertAlike(old with { Id = 2 }, await db.InsertAsync(stored, Rows.OnSqlite(2)));
        await AssertStoredAlikeAsync(db, stored);
    }

    [Fact]
    public async Task A_PostgreSQL_database_opens_whole()
    {
        await using var db = new PostgresDatabase(await PostgresServer.CreateDatabaseAsync());
        await RestoreAsync(db, "postgres.sql");
        var member = Db.Tables.Member;

        Assert.Equal(
            [new("1_club.sql", MigrationState.Applied), new("2_later.sql", MigrationState.Pending)],
            await Db.Schema.GetMigrationsAsync(db));
        Assert.Equal(Later, await Db.Schema.MigrateAsync(db));
        Assert.Empty((await Db.Schema.VerifyAsync(db)).Differences);
        AssertAlike((await db.FindAsync(member, 1))! with { Id = 2, Name = "Bo" }, await db.InsertAsync(member, Rows.OnPostgres("Bo")));
    }

    [Fact]
    public async Task A_MySQL_database_opens_whole()
    {
        await using var db = new MySqlDatabase(await MySqlServer.CreateDatabaseAsync());
        await RestoreAsync(db, "mysql.sql");
        var kept = My.Tables.Kept;

        Assert.Equal(Later, await My.Schema.MigrateAsync(db));
        Assert.Empty((await My.Schema.VerifyAsync(db)).Differences);
        var old = (await db.FindAsync(kept, 1u))!;
        Assert.Equal((Rows.Token, Rows.Token, Rows.Moment, Rows.Instant), (old.TextToken, old.BinaryToken, old.Moment, old.Instant));
        AssertAlike(old with { Id = 2 }, await db.InsertAsync(kept, Rows.OnMySql(2)));
        await AssertStoredAlikeAsync(db, kept);
    }

    [Fact]
    public async Task The_tool_keeps_its_commands_flags_and_exit_codes()
    {
        string[] files = ["--dialect", "sqlite", Path.Combine(AppContext.BaseDirectory, "sqlite", "migrations")];
        string[] database = [.. files, "--connection", CopyOfSqliteFile()];
        string[] history = [.. database, "--history-table", "tablewright_migrations"];
        string[] leniency = ["--baseline", "1_club.sql", "--allow-missing", "--allow-out-of-order"];

        Assert.Equal(0, await RunToolAsync(["check", .. files]));
        Assert.Equal(0, await RunToolAsync(["describe", "--format", "mermaid", .. files]));
        Assert.Equal(0, await RunToolAsync(["migrate", "--dry-run", .. history]));
        Assert.Equal(2, await RunToolAsync(["status", .. history]));
        Assert.Equal(0, await RunToolAsync(["migrate", .. history, .. leniency]));
        Assert.Equal(0, await RunToolAsync(["verify", .. database]));
    }

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Stored", name);

    private static void AssertAlike<T>(T expected, T actual) =>
        Assert.Equal(JsonSerializer.Serialize(expected), JsonSerializer.Serialize(actual));

    /// <summary>The engine itself must find each value of the old row equal to that of the new one.</summary>
    private static async Task AssertStoredAlikeAsync(Database db, ITable table)
    {
        foreach (var column in table.GetColumns().Skip(1))
        {
            Assert.Equal((column.Name, 1), (column.Name, await Select(Count(column).Distinct()).From(table).SingleAsync(db)));
        }
    }

    private static async Task RestoreAsync(Database db, string dump) =>
        await Statement($"{UnsafeRaw(await File.ReadAllTextAsync(PathOf(dump)))}").ExecuteAsync(db);

    private static async Task<int> RunToolAsync(string[] arguments)
    {
        var tool = Path.Combine(AppContext.BaseDirectory, "Tablewright.Tool.dll");
        using var process = Process.Start(new ProcessStartInfo("dotnet", [tool, .. arguments]) { RedirectStandardOutput = true })!;
        await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    private string CopyOfSqliteFile() =>
        $"Data Source={new FileInfo(PathOf("club.sqlite")).CopyTo(Path.Combine(_folder.FullName, "club.sqlite")).FullName}";
}
