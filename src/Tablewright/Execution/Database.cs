using Tablewright.Reading;
using Tablewright.Rendering;

namespace Tablewright;

/// <summary>Where queries run: a database, or a transaction on one.</summary>
public abstract class Database
{
    internal Database(Dialect dialect) => Dialect = dialect;

    internal Dialect Dialect { get; }

    /// <summary>The schemas that stand in for declared ones. It is compared by reference, to keep rendered SQL.</summary>
    internal IReadOnlyDictionary<string, string>? SchemaMap { get; init; }

    /// <summary>Runs a statement, and reads at most so many of its rows. A write is carried out whole all the same.</summary>
    internal abstract Task<List<T>> QueryAsync<T>(RenderedSql sql, RowReader<T> reader, int maxRows, CancellationToken cancellationToken);

    internal abstract IAsyncEnumerable<T> StreamAsync<T>(RenderedSql sql, RowReader<T> reader, CancellationToken cancellationToken);

    /// <summary>Runs a statement, and returns the number of rows that it inserted, updated or deleted.</summary>
    internal abstract Task<long> ExecuteAsync(RenderedSql sql, CancellationToken cancellationToken);

    /// <summary>Runs several steps all or nothing: in a transaction, or in a savepoint if this is one.</summary>
    internal abstract Task<T> AtomicallyAsync<T>(Func<Database, Task<T>> steps, CancellationToken cancellationToken);
}
