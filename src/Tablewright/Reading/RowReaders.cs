using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Reading;

/// <summary>Makes a <typeparamref name="T"/> of the current row. It keeps no state, so threads can share it.</summary>
internal abstract class RowReader<T>
{
    public abstract T Read(DbDataReader reader);
}

internal sealed class ValueReader<T>(SqlType<T> type, Node field, int ordinal) : RowReader<T>
{
    public override T Read(DbDataReader reader) => FieldReader.Read(reader, ordinal, type, field);
}

internal sealed class WholeRecordReader<T>(Table<T> table, int offset) : RowReader<T>
    where T : class
{
    public override T Read(DbDataReader reader) => table.ReadAt(reader, offset);
}

/// <summary>Reads a record from the side of an outer join that may have no row, which a column that is never null gives away.</summary>
internal sealed class OptionalRecordReader<T>(RowReader<T> record, int witness) : RowReader<T?>
    where T : class
{
    public override T? Read(DbDataReader reader) => reader.IsDBNull(witness) ? null : record.Read(reader);
}

internal sealed class MappedReader<TSource, T>(RowReader<TSource> source, Func<TSource, T> map) : RowReader<T>
{
    public override T Read(DbDataReader reader) => map(source.Read(reader));
}

internal sealed class FunctionReader<T>(Func<DbDataReader, T> read) : RowReader<T>
{
    public override T Read(DbDataReader reader) => read(reader);
}
