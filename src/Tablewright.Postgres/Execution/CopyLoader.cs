using Npgsql;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Values;

namespace Tablewright.Postgres.Execution;

/// <summary>
/// Loads rows with binary COPY, a chunk at a time. COPY takes one list of columns and only types with a binary form, so a chunk that
/// mixes shapes, or has a type that travels as text, goes as a many-row INSERT.
/// </summary>
internal sealed class CopyLoader<TRecord, TInsert>(
    Database db, Table<TRecord, TInsert> table, CancellationToken cancellationToken) : ValueWriter
    where TRecord : class
    where TInsert : class
{
    private const int ChunkRows = 1000;

    private NpgsqlBinaryImporter? _importer;
    private InsertShape? _shape;
    private long _count;

    public Task<long> LoadAsync(IAsyncEnumerable<TInsert> rows) => db.UseAsync(
        async _ =>
        {
            try
            {
                await foreach (var chunk in rows.Chunk(ChunkRows).WithCancellation(cancellationToken).ConfigureAwait(false))
                {
                    await LoadAsync(chunk).ConfigureAwait(false);
                }

                await FinishCopyAsync().ConfigureAwait(false);
                return _count;
            }
            finally
            {
                if (_importer is not null)
                {
                    // Without Complete, this cancels the COPY. The exception on its way says more than one from here would.
                    await _importer.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
        },
        cancellationToken);

    public override void Write<T>(Column<T> column, T value)
    {
        if (value is null)
        {
            _importer!.WriteNull();
        }
        else
        {
            column.Type.Copy(_importer!, value);
        }
    }

    internal override void WriteDefault(IColumn column)
    {
    }

    private async Task LoadAsync(TInsert[] chunk)
    {
        if (_shape is null || !Fits(_shape, chunk))
        {
            await FinishCopyAsync().ConfigureAwait(false);
            var shape = InsertShape.Of(table, chunk[0]);
            if (shape.Columns.Count == 0 || !shape.Columns.All(column => column.Type.CanCopy) || !Fits(shape, chunk))
            {
                _count += (await Sql.InsertInto(table).Values(chunk).ExecuteAsync(db, cancellationToken).ConfigureAwait(false))
                    .RowsAffected;
                return;
            }

            var connection = (NpgsqlConnection)db.Session!.Connection;
            (_importer, _shape) =
                (await connection.BeginBinaryImportAsync(CopyCommand(shape), cancellationToken).ConfigureAwait(false), shape);
        }

        foreach (var row in chunk)
        {
            await _importer!.StartRowAsync(cancellationToken).ConfigureAwait(false);
            table.WriteValues(this, row);
        }
    }

    private bool Fits(InsertShape shape, TInsert[] chunk) => Array.TrueForAll(chunk, row => shape.Fits(table, row));

    private async Task FinishCopyAsync()
    {
        if (_importer is not null)
        {
            _count += (long)await _importer.CompleteAsync(cancellationToken).ConfigureAwait(false);
            await _importer.DisposeAsync().ConfigureAwait(false);
            (_importer, _shape) = (null, null);
        }
    }

    private string CopyCommand(InsertShape shape)
    {
        var schema = table.TableNode.Schema;
        var name =
            PostgresText.Identifier(schema is null ? null : db.SchemaMap?.GetValueOrDefault(schema) ?? schema, table.TableNode.TableName);
        var columns = string.Join(", ", shape.Columns.Select(column => PostgresText.Identifier(column.Name)));
        return $"COPY {name} ({columns}) FROM STDIN (FORMAT binary)";
    }
}
