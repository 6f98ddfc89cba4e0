using System.Data.Common;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Execution;
using Tablewright.Postgres.Rendering;

namespace Tablewright;

/// <summary>A PostgreSQL database. One made from a connection string or a data source can be shared by all threads.</summary>
public sealed class PostgresDatabase : Database, IDatabaseEngine, IAsyncDisposable, IDisposable
{
    private readonly PostgresSource? _source;

    /// <summary>Makes a pool of its own, which prepares statements and is closed when this is disposed.</summary>
    /// <param name="connectionString">One of Npgsql's or of libpq's, such as a <c>postgres://</c> URL.</param>
    public PostgresDatabase(string connectionString)
        : this(new PostgresSource(connectionString))
    {
    }

    /// <summary>Takes its connections from a data source, which stays yours to dispose.</summary>
    public PostgresDatabase(NpgsqlDataSource dataSource)
        : this(new PostgresSource(dataSource ?? throw new ArgumentNullException(nameof(dataSource))))
    {
    }

    /// <summary>Joins an Npgsql connection, and its transaction if it has one. Both stay yours to commit and dispose.</summary>
    public PostgresDatabase(DbConnection connection, DbTransaction? transaction = null)
        : base(PostgresDialect.Instance, new PostgresDriver(null, StringOf(connection)), Session.Joining(connection, transaction))
    {
    }

    private PostgresDatabase(PostgresSource source)
        : base(PostgresDialect.Instance, new PostgresDriver(new(source, prefersReplica: false), source.First.ConnectionString), null) =>
        _source = source;

    static Rendering.Dialect IDatabaseEngine.EngineDialect => PostgresDialect.Instance;

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => _source?.DisposeAsync() ?? default;

    /// <inheritdoc/>
    public void Dispose() => _source?.Dispose();

    private static string StringOf(DbConnection connection) => connection switch
    {
        null => throw new ArgumentNullException(nameof(connection)),
        NpgsqlConnection => connection.ConnectionString,
        _ => throw new ArgumentException($"It must be an NpgsqlConnection, not {connection.GetType().Name}.", nameof(connection)),
    };
}
