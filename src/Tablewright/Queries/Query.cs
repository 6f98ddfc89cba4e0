using Tablewright.Execution;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>The SQL of a statement, and the values that go with it.</summary>
/// <param name="Text">The SQL, with the placeholders <c>$1</c>, <c>$2</c> and so on.</param>
/// <param name="Values">The value of each placeholder.</param>
public sealed record SqlText(string Text, IReadOnlyList<object?> Values)
{
    /// <summary>The SQL alone, so that logging it gives no value away.</summary>
    public override string ToString() => Text;
}

/// <summary>A statement that returns rows. It is an immutable value that holds no connection, and can be run any number of times.</summary>
/// <typeparam name="T">What each row is in C#.</typeparam>
public abstract class Query<T>
{
    internal Query()
    {
    }

    /// <summary>Runs it, and returns all rows.</summary>
    public Task<List<T>> ToListAsync(Database db, CancellationToken cancellationToken = default) =>
        ReadAsync(db, int.MaxValue, cancellationToken);

    /// <summary>Runs it, and returns its one row.</summary>
    /// <exception cref="InvalidOperationException">It has no row, or several. A write that returns several is undone.</exception>
    public async Task<T> SingleAsync(Database db, CancellationToken cancellationToken = default) =>
        await ReadAsync(db, SingleRow.MaxRows, cancellationToken).ConfigureAwait(false) switch
        {
            [var row] => row,
            [] => throw NoRow("SingleOrDefaultAsync"),
            _ => throw SingleRow.Several(),
        };

    /// <summary>Runs it, and returns its one row, or the default of <typeparamref name="T"/> if it has none.</summary>
    /// <exception cref="InvalidOperationException">It has several rows. A write that returns several is undone.</exception>
    public async Task<T?> SingleOrDefaultAsync(Database db, CancellationToken cancellationToken = default) =>
        await ReadAsync(db, SingleRow.MaxRows, cancellationToken).ConfigureAwait(false) switch
        {
            [var row] => row,
            [] => default,
            _ => throw SingleRow.Several(),
        };

    /// <summary>Runs it, and returns its first row.</summary>
    /// <exception cref="InvalidOperationException">It has no row.</exception>
    public async Task<T> FirstAsync(Database db, CancellationToken cancellationToken = default) =>
        await FirstRowOnly().ReadAsync(db, maxRows: 1, cancellationToken).ConfigureAwait(false) is [var row]
            ? row
            : throw NoRow("FirstOrDefaultAsync");

    /// <summary>Runs it, and returns its first row, or the default of <typeparamref name="T"/> if it has none.</summary>
    public async Task<T?> FirstOrDefaultAsync(Database db, CancellationToken cancellationToken = default) =>
        await FirstRowOnly().ReadAsync(db, maxRows: 1, cancellationToken).ConfigureAwait(false) is [var row] ? row : default;

    /// <summary>Runs it, and yields the rows as they arrive. The connection is held until the loop ends.</summary>
    public IAsyncEnumerable<T> StreamAsync(Database db, CancellationToken cancellationToken = default)
    {
        var (sql, reader) = Prepare(db);
        return db.StreamAsync(sql, reader, cancellationToken);
    }

    /// <summary>The same statement, planned anew for its values each time, as with <see cref="Database.WithoutPreparing"/>.</summary>
    public Query<T> WithoutPreparing() => new UnpreparedQuery<T>(this);

    /// <summary>Shows what it would send to that database, without sending it.</summary>
    public SqlText ToSql(Database db) => Prepare(db).Sql.Show();

    internal abstract (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null);

    internal virtual Task<List<T>> ReadAsync(Database db, int maxRows, CancellationToken cancellationToken)
    {
        var (sql, reader) = Prepare(db);
        return db.QueryAsync(sql, reader, maxRows, cancellationToken);
    }

    internal virtual Query<T> FirstRowOnly() => this;

    private static InvalidOperationException NoRow(string instead) =>
        new($"The query returned no row. Use {instead} where that can happen.");
}

/// <summary>A statement to which nothing more can be added.</summary>
internal sealed class FinishedQuery<T>(Selectable<T> row, StatementNode statement) : Query<T>
{
    internal override (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null) =>
        (SqlWriter.Render(statement, db, arguments), row.CreateReader(db.Dialect));
}
