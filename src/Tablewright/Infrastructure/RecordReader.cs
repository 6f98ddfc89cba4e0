using System.ComponentModel;
using System.Data.Common;
using Tablewright.Reading;

namespace Tablewright.Infrastructure;

/// <summary>The part of a result row that holds one record. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RecordReader
{
    private readonly DbDataReader _reader;
    private readonly int _offset;

    /// <summary>Where each column is in the row, if some are not in their own place.</summary>
    private readonly int[]? _ordinals;

    internal RecordReader(DbDataReader reader, int offset, int[]? ordinals = null) =>
        (_reader, _offset, _ordinals) = (reader, offset, ordinals);

    /// <summary>Reads the value of a column.</summary>
    public T Read<T>(Column<T> column) =>
        FieldReader.Read(_reader, OrdinalOf(_offset + column.Ordinal), column.Type, column.Field, column.SkipsNullTest);

    internal RecordReader At(int offset) => new(_reader, offset, _ordinals);

    internal bool AreNull(int[] columns)
    {
        foreach (var column in columns)
        {
            if (!_reader.IsDBNull(OrdinalOf(column)))
            {
                return false;
            }
        }

        return true;
    }

    private int OrdinalOf(int column) => _ordinals is null ? column : _ordinals[column];
}
