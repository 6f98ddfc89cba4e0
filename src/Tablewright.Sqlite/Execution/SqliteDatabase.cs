using System.Data.Common;
using Microsoft.Data.Sqlite;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Sqlite.Execution;
using Tablewright.Sqlite.Rendering;

namespace Tablewright;

/// <summary>A SQLite database. One made from a connection string can be shared by all threads.</summary>
public sealed class SqliteDatabase : Database, IDatabaseEngine, IAsyncDisposable, IDisposable
{
    /// <summary>Opens connections as it needs them, with foreign keys on unless the string says otherwise.</summary>
    /// <param name="connectionString">Such as <c>Data Source=shop.db</c>. One in memory lasts until this object is disposed.</param>
    public SqliteDatabase(string connectionString)
        : base(SqliteDialect.Instance, new SqliteDriver(new SqlitePool(connectionString)), null)
    {
    }

    /// <summary>Opens connections as it needs them, and has each prepared before its first use.</summary>
    /// <param name="connectionString">Such as <c>Data Source=shop.db</c>. One in memory lasts until this object is disposed.</param>
    /// <param name="prepare">Gets each connection once it is open, to load an extension or define a function.</param>
    public SqliteDatabase(string connectionString, Action<SqliteConnection> prepare)
        : base(SqliteDialect.Instance, new SqliteDriver(new SqlitePool(connectionString, prepare)), null)
    {
    }

    /// <summary>
    /// Joins a Microsoft.Data.Sqlite connection, and its transaction if it has one. Both stay yours to commit and dispose.
    /// </summary>
    public SqliteDatabase(DbConnection connection, DbTransaction? transaction = null)
        : base(SqliteDialect.Instance, new SqliteDriver(connection), Session.Joining(connection, transaction))
    {
        if (connection is not SqliteConnection)
        {
            throw new ArgumentException($"It must be a SqliteConnection, not {connection.GetType().Name}.", nameof(connection));
        }
    }

    static Rendering.Dialect IDatabaseEngine.EngineDialect => SqliteDialect.Instance;

    /// <inheritdoc/>
    public ValueTask DisposeAsync()
    {
        Dispose();
        return default;
    }

    /// <inheritdoc/>
    public void Dispose() => ((SqliteDriver)Driver).Pool?.Dispose();
}
