namespace Tablewright;

/// <summary>Loads many rows in the engine's fastest way.</summary>
public static class BulkOperations
{
    /// <summary>Inserts the rows in their order, all or nothing and in constant memory, and returns their number.</summary>
    public static Task<long> BulkInsertAsync<TRecord, TInsert>(
        this Database db, Table<TRecord, TInsert> table, IEnumerable<TInsert> rows, CancellationToken cancellationToken = default)
        where TRecord : class
        where TInsert : class => db.BulkInsertAsync(table, rows.ToAsyncEnumerable(), cancellationToken);

    /// <inheritdoc cref="BulkInsertAsync{TRecord, TInsert}(Database, Table{TRecord, TInsert}, IEnumerable{TInsert}, CancellationToken)"/>
    public static Task<long> BulkInsertAsync<TRecord, TInsert>(
        this Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken = default)
        where TRecord : class
        where TInsert : class
    {
        ArgumentNullException.ThrowIfNull(db);
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(rows);
        return db.ObserveAsync(
            StatementKind.BulkInsert,
            () => new($"INSERT INTO {table}", []),
            isWrite: true,
            () => db.TransactAsync(tx => tx.Driver.BulkInsertAsync(tx, table, rows, cancellationToken), cancellationToken),
            cancellationToken);
    }
}
