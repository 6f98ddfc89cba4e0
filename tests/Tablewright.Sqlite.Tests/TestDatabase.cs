using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Tablewright.Engines;

/// <summary>A new file for each test.</summary>
public abstract class TestDatabase : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tablewright");
    private readonly List<SqliteDatabase> _opened = [];

    protected static bool NamesTablesInErrors => true;

    protected static Query<long> Endless => SelectFrom(Select(Value(1L)).AsRecursiveCte("t", self => Select(self.Column).From(self)));

    protected Database Db { get; private set; } = null!;

    private string ConnectionString => $"Data Source={Path.Combine(_folder.FullName, "test.db")}";

    public Task InitializeAsync() => Schema.CreateAsync(Db = Open());

    public Task DisposeAsync()
    {
        _opened.ForEach(db => db.Dispose());

        // The last connection to close removes the write-ahead log, so one that is left shows a leak.
        var files = _folder.GetFiles().Select(file => file.Name).ToList();
        _folder.Delete(recursive: true);
        Assert.Equal(["test.db"], files);
        return Task.CompletedTask;
    }

    protected static Database Join(DbConnection connection, DbTransaction? transaction) => new SqliteDatabase(connection, transaction);

    protected DbConnection NewConnection() => new SqliteConnection(ConnectionString + ";Pooling=false");

    protected Database Open()
    {
        _opened.Add(new(ConnectionString));
        return _opened[^1];
    }
}

// begin-snippet: sqlite-guid-converter
[MapsColumn("sample.binary_key")]
internal sealed class GuidsAsBytes() : SqlConverter<Guid, byte[]>(
    guid => guid.ToByteArray(bigEndian: true), bytes => new(bytes, bigEndian: true));
// end-snippet
