using Microsoft.Data.Sqlite;
using SQLitePCL;
using Tablewright.Execution;

namespace Tablewright.Sqlite.Execution;

/// <summary>The connections of one database. Some stay open with their prepared statements, and the rest go to the driver's pool.</summary>
internal sealed class SqlitePool : IDisposable
{
    private readonly Stack<Session> _idle = [];
    private readonly Lock _gate = new();
    private readonly int _mostIdle;
    private readonly SqliteConnection? _keeper;
    private readonly Action<SqliteConnection>? _prepare;
    private bool _isDisposed;

    public SqlitePool(string connectionString, Action<SqliteConnection>? prepare = null)
    {
        _prepare = prepare;
        var settings = Storage.Parse(connectionString);
        settings.ForeignKeys ??= true;

        // Each connection would get an empty database of its own. With the memdb file system they share one, and lock it as a file.
        if (new Storage(settings).Identity is null)
        {
            settings.DataSource = $"file:/{Guid.NewGuid():N}?vfs=memdb";
            (settings.Mode, settings.Cache) = (SqliteOpenMode.ReadWriteCreate, SqliteCacheMode.Default);
        }

        _mostIdle = settings.Pooling ? 2 * Environment.ProcessorCount : 0;
        (Storage, ConnectionString) = (new(settings), settings.ToString());
        _keeper = Storage.IsInMemory ? Open() : null;
    }

    public Storage Storage { get; }

    public string ConnectionString { get; }

    public Session Take()
    {
        lock (_gate)
        {
            if (_idle.TryPop(out var session))
            {
                return session;
            }
        }

        return new(Open()) { Commands = new PreparedCommands() };
    }

    public void GiveBack(Session session)
    {
        // Plain SQL may have begun a transaction, which the driver's pool would hand to the next caller.
        if (((SqliteConnection)session.Connection).Handle is { } handle && raw.sqlite3_get_autocommit(handle) == 0)
        {
            raw.sqlite3_exec(handle, "ROLLBACK");
        }
        else if (session.Commands!.CanBeKept)
        {
            lock (_gate)
            {
                if (!_isDisposed && _idle.Count < _mostIdle)
                {
                    _idle.Push(session);
                    return;
                }
            }
        }

        Close(session);
    }

    /// <summary>Closes the idle connections too, so that the file can be moved or deleted.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            while (_idle.TryPop(out var session))
            {
                Close(session);
            }
        }

        _keeper?.Dispose();
        using var any = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(any);
    }

    private static void Close(Session session)
    {
        ((PreparedCommands)session.Commands!).Dispose();
        session.Connection.Dispose();
    }

    private SqliteConnection Open()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, typeof(SqliteDatabase));
        var connection = new SqliteConnection(ConnectionString);
        try
        {
            connection.Open();
            raw.sqlite3_busy_timeout(connection.Handle, (int)Storage.Timeout.TotalMilliseconds);
            _prepare?.Invoke(connection);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
