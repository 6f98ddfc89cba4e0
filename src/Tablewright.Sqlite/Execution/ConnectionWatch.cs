using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tablewright.Sqlite.Execution;

/// <summary>For one operation, lets a token stop the engine and lets the engine wait for a lock. Disposing it undoes both.</summary>
internal sealed class ConnectionWatch : IDisposable
{
    private const int StepsBetweenChecks = 10_000;

    private readonly sqlite3 _handle;
    private readonly bool _stops;
    private readonly int? _oldBusyTimeout;

    /// <param name="connection">An open connection.</param>
    /// <param name="wait">How long the engine is to wait for a lock, or null to leave that as it is.</param>
    /// <param name="cancellationToken">The driver looks at it only between calls, and one call can take hours.</param>
    public ConnectionWatch(SqliteConnection connection, TimeSpan? wait, CancellationToken cancellationToken)
    {
        (_handle, _stops) = (connection.Handle!, cancellationToken.CanBeCanceled);
        if (_stops)
        {
            raw.sqlite3_progress_handler(_handle, StepsBetweenChecks, _ => cancellationToken.IsCancellationRequested ? 1 : 0, null);
        }

        if (wait is { } time)
        {
            _oldBusyTimeout = ReadPragma(_handle, "busy_timeout");
            raw.sqlite3_busy_timeout(_handle, (int)time.TotalMilliseconds);
        }
    }

    public void Dispose()
    {
        if (_handle.IsClosed)
        {
            return;
        }

        if (_stops)
        {
            raw.sqlite3_progress_handler(_handle, 0, null, null);
        }

        if (_oldBusyTimeout is { } old)
        {
            raw.sqlite3_busy_timeout(_handle, old);
        }
    }

    /// <summary>Reads a number past the driver, whose commands have to name the connection's transaction.</summary>
    public static int ReadPragma(sqlite3 handle, string name)
    {
        raw.sqlite3_prepare_v2(handle, $"PRAGMA {name}", out var statement);
        using (statement)
        {
            return raw.sqlite3_step(statement) == raw.SQLITE_ROW ? raw.sqlite3_column_int(statement, 0) : 0;
        }
    }
}
