using System.Transactions;
using Npgsql;

namespace Tablewright.Postgres.Execution;

/// <summary>A data source of the user's, or one of our own, which prepares statements where that is safe.</summary>
internal sealed class PostgresSource : IDisposable, IAsyncDisposable
{
    private const int MostPrepared = 200;
    private const string ProcessQuery = "SELECT pg_catalog.pg_backend_pid()";

    private readonly NpgsqlDataSource _first;
    private readonly Lazy<NpgsqlDataSource>? _unprepared;
    private readonly bool _isOwned;
    private volatile bool _isBehindPooler;
    private volatile bool _hasLooked;

    public PostgresSource(NpgsqlDataSource given) => _first = given;

    public PostgresSource(string connectionString)
    {
        _isOwned = true;
        var settings = ConnectionStrings.Parse(connectionString);
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);

        // Without a pool, nothing prepared would be used twice.
        if (settings.Pooling && !settings.ShouldSerialize("Max Auto Prepare"))
        {
            _unprepared = new(() => NpgsqlDataSource.Create(settings));
            builder.ConnectionStringBuilder.MaxAutoPrepare = MostPrepared;
            builder.UsePhysicalConnectionInitializer(
                connection => InspectAsync(connection).GetAwaiter().GetResult(), InspectAsync);
        }

        _first = builder.Build();
    }

    public NpgsqlDataSource First => _first;

    public NpgsqlDataSource Current => _isBehindPooler ? _unprepared!.Value : _first;

    /// <summary>Decides on the source outside any scope, in which a connection that is dropped again would stay enlisted.</summary>
    public async Task LookForPoolerAsync(CancellationToken cancellationToken)
    {
        if (_unprepared is not null && !_hasLooked)
        {
            using var outside = new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
            var connection = await _first.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
            await connection.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Replaces our connections, whose prepared statements a change of the schema has outdated.</summary>
    public void ForgetPrepared()
    {
        if (_isOwned)
        {
            _first.Clear();
        }
    }

    public void Dispose() => Owned().ForEach(source => source.Dispose());

    public ValueTask DisposeAsync() => new(Task.WhenAll(Owned().Select(source => source.DisposeAsync().AsTask())));

    private List<NpgsqlDataSource> Owned() => !_isOwned ? [] : _isBehindPooler ? [_first, Current] : [_first];

    /// <summary>
    /// Behind a pooler, a statement's name may meet no statement, or another client's. A pooler makes up the process id that it
    /// announces, and that gives it away.
    /// </summary>
    private async Task InspectAsync(NpgsqlConnection connection)
    {
        using var command = new NpgsqlCommand(ProcessQuery, connection);
        using var reader = await command.ExecuteReaderAsync().ConfigureAwait(false);
        if (!await reader.ReadAsync().ConfigureAwait(false) || reader.GetInt32(0) != connection.ProcessID)
        {
            _isBehindPooler = true;
        }

        _hasLooked = true;
    }
}
