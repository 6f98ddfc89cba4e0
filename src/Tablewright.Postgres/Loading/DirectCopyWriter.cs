using System.Buffers;
using System.Numerics;
using Npgsql;

namespace Tablewright.Postgres.Loading;

/// <summary>Encodes rows of the common types straight into a buffer, which allocates nothing for a row.</summary>
internal sealed class DirectCopyWriter : CopyWriter
{
    private const int SendAt = 32 * 1024;

    private readonly NpgsqlRawCopyStream _stream;
    private readonly short _columns;
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(2 * SendAt);
    private int _length;
    private bool _isComplete;

    public DirectCopyWriter(NpgsqlRawCopyStream stream, int columns)
    {
        (_stream, _columns) = (stream, (short)columns);

        // The signature, no flags and no header extension.
        ReadOnlySpan<byte> header = [.. "PGCOPY\n"u8, 0xFF, .. "\r\n"u8, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        header.CopyTo(Reserve(header.Length));
    }

    public override Task StartRowAsync(CancellationToken cancellationToken)
    {
        Append(_columns);
        return _length < SendAt ? Task.CompletedTask : SendAsync(cancellationToken);
    }

    public override async Task CompleteAsync(CancellationToken cancellationToken)
    {
        Append((short)-1);
        await SendAsync(cancellationToken).ConfigureAwait(false);
        _isComplete = true;
        await _stream.DisposeAsync().ConfigureAwait(false);
    }

    public override Task CloseAsync()
    {
        ArrayPool<byte>.Shared.Return(_buffer, clearArray: true);
        return _isComplete ? Task.CompletedTask : _stream.CancelAsync();
    }

    public override void Write<T>(Column<T> column, T value)
    {
        if (value is null)
        {
            Append(-1);
        }
        else
        {
            column.Type.Copy(this, value);
        }
    }

    /// <summary>Starts a value of so many bytes, and gives the room for them.</summary>
    public Span<byte> Field(int size)
    {
        Append(size);
        return Reserve(size);
    }

    private void Append<T>(T number)
        where T : IBinaryInteger<T> => number.TryWriteBigEndian(Reserve(number.GetByteCount()), out _);

    private Span<byte> Reserve(int size)
    {
        if (_buffer.Length - _length < size)
        {
            var larger = ArrayPool<byte>.Shared.Rent(checked(_length + size));
            _buffer.AsSpan(0, _length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer, clearArray: true);
            _buffer = larger;
        }

        _length += size;
        return _buffer.AsSpan(_length - size, size);
    }

    private async Task SendAsync(CancellationToken cancellationToken)
    {
        await _stream.WriteAsync(_buffer.AsMemory(0, _length), cancellationToken).ConfigureAwait(false);
        _length = 0;
    }
}
