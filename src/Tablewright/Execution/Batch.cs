using Tablewright.Execution;

namespace Tablewright;

/// <summary>Statements that are sent together, in one round trip, and succeed or fail together.</summary>
public sealed class Batch
{
    private readonly List<Func<Database, CancellationToken, BatchItem>> _items = [];

    internal bool HasSucceeded { get; private set; }

    /// <summary>Adds a query, whose rows the result holds once the batch has run.</summary>
    public BatchResult<List<T>> Add<T>(Query<T> query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return Add<List<T>>((db, result, cancellationToken) =>
        {
            var (sql, reader) = query.Prepare(db);
            return new(
                sql,
                async rows => result.Set(await Results.ReadAsync(rows, reader, int.MaxValue, cancellationToken).ConfigureAwait(false)),
                TakeCount: null)
            {
                RunAloneAsync = async () =>
                    result.Set(await db.QueryAsync(sql, reader, int.MaxValue, cancellationToken).ConfigureAwait(false)),
            };
        });
    }

    /// <summary>Adds a statement that returns no rows.</summary>
    public BatchResult<WriteResult> Add(Command command)
    {
        ArgumentNullException.ThrowIfNull(command);
        return Add<WriteResult>((db, result, cancellationToken) => new(command.Render(db), ReadRows: null, count => result.Set(new(count)))
        {
            RunAloneAsync = async () => result.Set(await command.ExecuteAsync(db, cancellationToken).ConfigureAwait(false)),
        });
    }

    /// <summary>Runs the statements in the order in which they were added.</summary>
    public async Task ExecuteAsync(Database db, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(db);
        HasSucceeded = false;
        if (_items.Count > 0)
        {
            var items = _items.ConvertAll(render => render(db, cancellationToken));
            await db.ObserveAsync(StatementKind.Batch, Show, items.Exists(item => item.Sql.IsWrite), RunAsync, cancellationToken)
                .ConfigureAwait(false);

            SqlText Show() =>
                new(string.Join("; ", items.Select(item => item.Sql.Text)), [.. items.SelectMany(item => item.Sql.Show().Values)]);

            async Task<int> RunAsync()
            {
                await db.Driver.RunBatchAsync(db, items, cancellationToken).ConfigureAwait(false);
                return items.Count;
            }
        }

        HasSucceeded = true;
    }

    private BatchResult<T> Add<T>(Func<Database, BatchResult<T>, CancellationToken, BatchItem> render)
    {
        var result = new BatchResult<T>(this);
        _items.Add((db, cancellationToken) => render(db, result, cancellationToken));
        HasSucceeded = false;
        return result;
    }
}

/// <summary>What one statement of a <see cref="Batch"/> returned.</summary>
public sealed class BatchResult<T>
{
    private readonly Batch _batch;
    private T _value = default!;

    internal BatchResult(Batch batch) => _batch = batch;

    /// <summary>The result.</summary>
    /// <exception cref="InvalidOperationException">The batch has not run, or has failed.</exception>
    public T Value => _batch.HasSucceeded ? _value : throw new InvalidOperationException("The batch has not run, or has failed.");

    internal void Set(T value) => _value = value;
}
