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

    internal RecordReader(DbDataReader reader, int offset) => (_reader, _offset) = (reader, offset);

    /// <summary>Reads the value of a column.</summary>
    public T Read<T>(Column<T> column) => FieldReader.Read(_reader, _offset + column.Ordinal, column.Type, column.Field);
}
