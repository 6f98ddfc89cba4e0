using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Records;
using Tablewright.Rendering;
using Tablewright.Tree;
using ColumnValue = (Tablewright.IColumn Column, Tablewright.Tree.ParameterNode Value);

namespace Tablewright;

/// <summary>Reads and writes whole rows by their primary key.</summary>
public static class RecordOperations
{
    /// <summary>The row that has a primary key, or null. A key of several columns is a tuple, in the key's order.</summary>
    public static Task<TRecord?> FindAsync<TRecord, TKey>(
        this Database db, IKeyedTable<TRecord, TKey> table, TKey key, CancellationToken cancellationToken = default)
        where TRecord : class
    {
        var source = (Table<TRecord>)table;
        var select = new SelectNode(((ITable)source).AllColumns) { From = [new(source.TableNode)], Where = HasKey(table, key) };
        return new FinishedQuery<TRecord>(source, select).SingleOrDefaultAsync(db, cancellationToken);
    }

    /// <summary>Inserts a row, and returns it as it was stored, with its key and defaults.</summary>
    public static Task<TRecord> InsertAsync<TRecord, TInsert>(
        this Database db, Table<TRecord, TInsert> table, TInsert row, CancellationToken cancellationToken = default)
        where TRecord : class
        where TInsert : class => Sql.InsertInto(table).Values(row).Returning(table).SingleAsync(db, cancellationToken);

    /// <summary>Writes the columns in which two records differ to the row of the first, and returns it as it was stored.</summary>
    /// <returns>The row, or <paramref name="after"/> if nothing differs, in which case nothing is sent.</returns>
    /// <exception cref="StaleRecordException">The row is gone.</exception>
    public static Task<TRecord> UpdateAsync<TRecord>(
        this Database db, TRecord before, TRecord after, CancellationToken cancellationToken = default)
        where TRecord : class, IKeyedRecord<TRecord> => UpdateAsync(db, before, after, version: null, cancellationToken);

    /// <summary>
    /// Like the update without a version, but only if the row still has the first record's version, which it raises by one.
    /// </summary>
    /// <exception cref="StaleRecordException">The row is gone or has another version, or the second record has an older one.</exception>
    public static Task<TRecord> UpdateAsync<TRecord, TVersion>(
        this Database db, TRecord before, TRecord after, Column<TVersion> version, CancellationToken cancellationToken = default)
        where TRecord : class, IKeyedRecord<TRecord>
        where TVersion : IBinaryInteger<TVersion> =>
        UpdateAsync(db, before, after, new Assignment(
            Own<TRecord>(version), new BinaryNode("+", version.Node, version.Bind(TVersion.One))), cancellationToken);

    /// <summary>Deletes the row that has a primary key, and says whether there was one.</summary>
    public static Task<bool> DeleteAsync<TRecord, TKey>(
        this Database db, IKeyedTable<TRecord, TKey> table, TKey key, CancellationToken cancellationToken = default)
        where TRecord : class => DeleteAsync(db, ((Table<TRecord>)table).TableNode, HasKey(table, key), cancellationToken);

    /// <summary>Deletes a record's row if it still has the record's version.</summary>
    /// <exception cref="StaleRecordException">The row is gone, or has another version.</exception>
    public static async Task DeleteAsync<TRecord, TVersion>(
        this Database db, TRecord record, Column<TVersion> version, CancellationToken cancellationToken = default)
        where TRecord : class, IKeyedRecord<TRecord>
        where TVersion : IBinaryInteger<TVersion>
    {
        var where = Identifies(TRecord.Table, ValuesOf(record), Own<TRecord>(version));
        if (!await DeleteAsync(db, TRecord.Table.TableNode, where, cancellationToken).ConfigureAwait(false))
        {
            throw Stale(TRecord.Table, "deleted or changed");
        }
    }

    private static async Task<TRecord> UpdateAsync<TRecord>(
        Database db, TRecord before, TRecord after, Assignment? version, CancellationToken cancellationToken)
        where TRecord : class, IKeyedRecord<TRecord>
    {
        var (table, old) = (TRecord.Table, ValuesOf(before));
        var (now, versionIndex) = (ValuesOf(after), old.FindIndex(pair => pair.Column.Field == version?.Column));

        // A copy that comes back from a client is held against a row that has just been read, and its version is the one that counts.
        if (version is not null && Comparer.Default.Compare(ValueOf(now[versionIndex]), ValueOf(old[versionIndex])) < 0)
        {
            throw Stale(table, "changed");
        }

        var changes = now
            .Where((pair, index) => index != versionIndex && !ReadObjects.AreEqual(ValueOf(old[index]), ValueOf(pair)))
            .Select(change => change.Column.Traits.HasFlag(ColumnTraits.ReadOnly)
                ? throw new InvalidQueryException($"The records differ in '{change.Column.Field}', which only the database writes.")
                : new Assignment(change.Column.Field, change.Value))
            .ToList();
        if (changes.Count == 0)
        {
            return after;
        }

        var update = new UpdateNode(table.TableNode)
        {
            Set = version is null ? [.. changes] : [.. changes, version],
            Where = Identifies(table, old, version?.Column),
            Returning = table.ListFields(),
        };
        return await new FinishedQuery<TRecord>(table, update).SingleOrDefaultAsync(db, cancellationToken).ConfigureAwait(false)
            ?? throw Stale(table, version is null ? "deleted" : "deleted or changed");
    }

    private static async Task<bool> DeleteAsync(Database db, TableNode table, Node where, CancellationToken cancellationToken) =>
        await db.ExecuteAsync(SqlWriter.Render(new DeleteNode(table) { Where = where }, db), cancellationToken).ConfigureAwait(false) > 0;

    private static StaleRecordException Stale(object table, string what) =>
        new($"The row of '{table}' was {what} after it was read. Read it again, and decide anew.");

    private static ColumnNode Own<TRecord>(IColumn version)
        where TRecord : class, IKeyedRecord<TRecord> => version.Field.Source == TRecord.Table.TableNode
            ? version.Field
            : throw new InvalidQueryException($"The version must be a column of '{TRecord.Table}', not '{version.Field}'.");

    private static object? ValueOf(ColumnValue pair) => pair.Value.GetValue(null);

    private static List<ColumnValue> ValuesOf<TRecord>(TRecord record)
        where TRecord : class, IKeyedRecord<TRecord>
    {
        ArgumentNullException.ThrowIfNull(record);
        return [.. ((ITable)TRecord.Table).AllColumns.Zip(record.Values, (column, value) => (column, column.BindObject(value)))];
    }

    private static Node HasKey<TRecord, TKey>(IKeyedTable<TRecord, TKey> table, TKey key)
        where TRecord : class => ((ITable)table).Keys.PrimaryKey switch
        {
            [var only] => new BinaryNode("=", only.Field, only.BindObject(key)),
            var parts => AllEqual(parts.Select((part, index) => (part, part.BindObject(((ITuple)key!)[index])))),
        };

    private static Node Identifies(ITable table, List<ColumnValue> values, ColumnNode? version) =>
        AllEqual(values.Where(pair => table.Keys.PrimaryKey.Contains(pair.Column) || pair.Column.Field == version));

    private static Node AllEqual(IEnumerable<ColumnValue> values) =>
        values.Select(Node (pair) => new BinaryNode("=", pair.Column.Field, pair.Value))
            .Aggregate((left, right) => new BinaryNode("AND", left, right));
}
