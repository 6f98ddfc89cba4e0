using Microsoft.Data.Sqlite;

namespace Tablewright.Sqlite.Execution;

/// <summary>The connections of one database.</summary>
internal sealed class SqlitePool : IDisposable
{
    private readonly string _connectionString;
    private readonly SqliteConnection? _keeper;
    private bool _isDisposed;

    public SqlitePool(string connectionString)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        var settings = new SqliteConnectionStringBuilder(connectionString);
        settings.ForeignKeys ??= true;

        // Each connection would get an empty database of its own. With the memdb file system they share one, and lock it as a file.
        var isInMemory = settings.DataSource is ":memory:" or "" || settings.Mode == SqliteOpenMode.Memory;
        if (isInMemory && settings.Cache != SqliteCacheMode.Shared)
        {
            (settings.DataSource, settings.Mode) = ($"file:/{Guid.NewGuid():N}?vfs=memdb", SqliteOpenMode.ReadWriteCreate);
        }

        _connectionString = settings.ToString();
        _keeper = isInMemory ? Open() : null;
    }

    public SqliteConnection Open()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, typeof(SqliteDatabase));
        var connection = new SqliteConnection(_connectionString);
        try
        {
            connection.Open();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Closes the idle connections too, so that the file can be moved or deleted.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        _keeper?.Dispose();
        using var any = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(any);
    }
}
