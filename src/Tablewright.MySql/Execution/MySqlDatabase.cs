using System.Data.Common;
using MySqlConnector;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.MySql.Execution;
using Tablewright.MySql.Rendering;

namespace Tablewright;

/// <summary>A MySQL or MariaDB database. One made from a connection string or a data source can be shared by all threads.</summary>
public sealed class MySqlDatabase : Database, IDatabaseEngine, IAsyncDisposable, IDisposable
{
    private readonly MySqlDataSource? _owned;

    /// <summary>Makes a pool of its own, which it closes when it is disposed.</summary>
    /// <param name="connectionString">One of MySqlConnector's, or a <c>mysql://</c> or <c>mariadb://</c> URL.</param>
    public MySqlDatabase(string connectionString)
        : this(new MySqlDataSource(ConnectionStrings.ForOwnPool(connectionString)), isOwned: true)
    {
    }

    /// <summary>Takes its connections from a data source, which stays yours to dispose.</summary>
    public MySqlDatabase(MySqlDataSource dataSource)
        : this(dataSource ?? throw new ArgumentNullException(nameof(dataSource)), isOwned: false)
    {
    }

    /// <summary>Joins a MySqlConnector connection, and its transaction if it has one. Both stay yours to commit and dispose.</summary>
    public MySqlDatabase(DbConnection connection, DbTransaction? transaction = null)
        : base(MySqlDialect.Instance, new MySqlDriver(null, StringOf(connection)), Session.Joining(connection, transaction)) =>
        ConnectionStrings.RequireFoundRows(connection.ConnectionString);

    private MySqlDatabase(MySqlDataSource dataSource, bool isOwned)
        : base(MySqlDialect.Instance, new MySqlDriver(dataSource, dataSource.ConnectionString), null)
    {
        ConnectionStrings.RequireFoundRows(dataSource.ConnectionString);
        _owned = isOwned ? dataSource : null;
    }

    /// <summary>
    /// Whether statements are preceded by the <c>SET</c> that makes them mean what they mean on other engines. Turn it off for a proxy
    /// that pins a connection at any <c>SET</c>, and give the server or the proxy those settings instead.
    /// </summary>
    public bool SendsSessionSettings
    {
        get => ((MySqlDriver)Driver).SendsSettings;
        init => ((MySqlDriver)Driver).SendsSettings = value;
    }

    static Rendering.Dialect IDatabaseEngine.EngineDialect => MySqlDialect.Instance;

    /// <inheritdoc/>
    public ValueTask DisposeAsync() => _owned?.DisposeAsync() ?? default;

    /// <inheritdoc/>
    public void Dispose() => _owned?.Dispose();

    private static string StringOf(DbConnection connection) => connection switch
    {
        null => throw new ArgumentNullException(nameof(connection)),
        MySqlConnection => connection.ConnectionString,
        _ => throw new ArgumentException($"It must be MySqlConnector's MySqlConnection, not {connection.GetType()}.", nameof(connection)),
    };
}
