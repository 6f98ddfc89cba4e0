using Npgsql;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Values;

namespace Tablewright.Postgres.Loading;

/// <summary>
/// Loads rows with binary COPY, a chunk at a time. COPY takes one list of columns and only types with a binary form, so a chunk that
/// mixes shapes, or has a type that travels as text, goes as a many-row INSERT.
/// </summary>
internal sealed class CopyLoader<TRecord, TInsert>(Database db, Table<TRecord, TInsert> table, CancellationToken cancellationToken)
    where TRecord : class
    where TInsert : class
{
    private const int ChunkRows = 1000;

    private readonly List<TInsert> _chunk = [];
    private readonly bool _hasOneShape = !((ITable)table).AllColumns.Any(column => column.Traits.HasFlag(ColumnTraits.HasDefault));
    private (CopyWriter Writer, InsertShape Shape)? _copy;
    private long _count;

    public async Task<long> LoadAsync(IAsyncEnumerable<TInsert> rows)
    {
        try
        {
            await foreach (var row in rows.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                _chunk.Add(row);
                if (_chunk.Count == ChunkRows)
                {
                    await LoadChunkAsync().ConfigureAwait(false);
                }
            }

            if (_chunk.Count > 0)
            {
                await LoadChunkAsync().ConfigureAwait(false);
            }

            await FinishCopyAsync().ConfigureAwait(false);
            return _count;
        }
        finally
        {
            // The exception on its way says more than one from here would.
            await (_copy?.Writer.CloseAsync() ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task LoadChunkAsync()
    {
        if (_copy is not { } running || !Fits(running.Shape))
        {
            await FinishCopyAsync().ConfigureAwait(false);
            var shape = InsertShape.Of(table, _chunk[0]);
            if (shape.Columns.Count > 0 && shape.Columns.All(column => column.Type.CanCopy) && Fits(shape))
            {
                _copy = (await BeginCopyAsync(shape).ConfigureAwait(false), shape);
            }
        }

        if (_copy is var (writer, _))
        {
            foreach (var row in _chunk)
            {
                await writer.StartRowAsync(cancellationToken).ConfigureAwait(false);
                table.WriteValues(writer, row);
            }
        }
        else
        {
            await Sql.InsertInto(table).Values(_chunk).ExecuteAsync(db, cancellationToken).ConfigureAwait(false);
        }

        _count += _chunk.Count;
        _chunk.Clear();
    }

    private bool Fits(InsertShape shape) => _hasOneShape || _chunk.TrueForAll(row => shape.Fits(table, row));

    private async Task<CopyWriter> BeginCopyAsync(InsertShape shape)
    {
        // The rows may come from a stream on this very connection.
        var connection = db.Session!.Root.OpenStreams == 0 ? (NpgsqlConnection)db.Session.Connection : throw Lease.Busy();
        var (schema, name) = (table.TableNode.Schema, table.TableNode.TableName);
        var target = PostgresText.Identifier(schema is null ? null : db.SchemaMap?.GetValueOrDefault(schema) ?? schema, name);
        var columns = string.Join(", ", shape.Columns.Select(column => PostgresText.Identifier(column.Name)));
        var command = $"COPY {target} ({columns}) FROM STDIN (FORMAT binary)";
        return shape.Columns.All(column => column.Type.CanCopyDirectly) && connection.PostgresParameters["client_encoding"] == "UTF8"
            ? new DirectCopyWriter(
                await connection.BeginRawBinaryCopyAsync(command, cancellationToken).ConfigureAwait(false), shape.Columns.Count)
            : new DriverCopyWriter(await connection.BeginBinaryImportAsync(command, cancellationToken).ConfigureAwait(false));
    }

    private async Task FinishCopyAsync()
    {
        if (_copy is var (writer, _))
        {
            await writer.CompleteAsync(cancellationToken).ConfigureAwait(false);
            _copy = null;
            await writer.CloseAsync().ConfigureAwait(false);
        }
    }
}
