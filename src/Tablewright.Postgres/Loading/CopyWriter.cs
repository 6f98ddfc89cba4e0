using Npgsql;
using Tablewright.Infrastructure;

namespace Tablewright.Postgres.Loading;

/// <summary>A binary COPY that is under way. It takes the values of each row after the row has been started.</summary>
internal abstract class CopyWriter : ValueWriter
{
    public abstract Task StartRowAsync(CancellationToken cancellationToken);

    public abstract Task CompleteAsync(CancellationToken cancellationToken);

    /// <summary>Ends it, without its rows unless it is complete.</summary>
    public abstract Task CloseAsync();

    internal sealed override void WriteDefault(IColumn column)
    {
    }
}

/// <summary>Leaves the encoding to Npgsql, which knows every type.</summary>
internal sealed class DriverCopyWriter(NpgsqlBinaryImporter importer) : CopyWriter
{
    public override Task StartRowAsync(CancellationToken cancellationToken) => importer.StartRowAsync(cancellationToken);

    public override Task CompleteAsync(CancellationToken cancellationToken) => importer.CompleteAsync(cancellationToken).AsTask();

    public override Task CloseAsync() => importer.DisposeAsync().AsTask();

    public override void Write<T>(Column<T> column, T value)
    {
        if (value is null)
        {
            importer.WriteNull();
        }
        else
        {
            column.Type.Copy(importer, value);
        }
    }
}
