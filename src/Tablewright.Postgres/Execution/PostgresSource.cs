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

    public PostgresSource(NpgsqlDataSource given) => _first = given;

    public PostgresSource(string connectionString)
    {
        _isOwned = true;
        var settings = ConnectionUrls.Parse(connectionString);
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);

        // Without a pool, nothing prepared would be used twice.
        if (settings.Pooling && !settings.ShouldSerialize("Max Auto Prepare"))
        {
            _unprepared = new(() => NpgsqlDataSource.Create(settings));
            builder.ConnectionStringBuilder.MaxAutoPrepare = MostPrepared;
            builder.UsePhysicalConnectionInitializer(
                connection => LookForPoolerAsync(connection).GetAwaiter().GetResult(), LookForPoolerAsync);
        }

        _first = builder.Build();
    }

    public NpgsqlDataSource Current => _isBehindPooler ? _unprepared!.Value : _first;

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
    private async Task LookForPoolerAsync(NpgsqlConnection connection)
    {
        using var command = new NpgsqlCommand(ProcessQuery, connection);
        using var reader = await command.ExecuteReaderAsync().ConfigureAwait(false);
        if (!await reader.ReadAsync().ConfigureAwait(false) || reader.GetInt32(0) != connection.ProcessID)
        {
            _isBehindPooler = true;
        }
    }
}
