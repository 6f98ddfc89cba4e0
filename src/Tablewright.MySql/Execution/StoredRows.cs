using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Tablewright.MySql.Values;
using Tablewright.Reading;

namespace Tablewright.MySql.Execution;

/// <summary>Rows in memory: those of a nested query, or those that a write returns, which are read before it commits.</summary>
internal sealed class StoredRows(List<object[]> rows) : PartialReader
{
    private int _row = -1;

    public override int FieldCount => rows[_row].Length;

    public override bool HasRows => rows.Count > 0;

    /// <summary>Copies the reader's row. A value that cannot be read fails only when it is asked for, where its column is known.</summary>
    public static object[] Copy(DbDataReader reader)
    {
        var row = new object[reader.FieldCount];
        for (var i = 0; i < row.Length; i++)
        {
            try
            {
                row[i] = MySqlValue.Fetch(reader, i);
            }
            catch (Exception error) when (error is InvalidCastException or FormatException or OverflowException)
            {
                row[i] = error;
            }
        }

        return row;
    }

    public override bool Read() => ++_row < rows.Count;

    public override bool IsDBNull(int ordinal) => rows[_row][ordinal] is DBNull;

    public override object GetValue(int ordinal) =>
        rows[_row][ordinal] is Exception error ? throw new InvalidCastException(error.Message, error) : rows[_row][ordinal];

    [return: DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties)]
    public override Type GetFieldType(int ordinal) => typeof(object);

    public override Stream GetStream(int ordinal) => new MemoryStream(MySqlValue.Of(this, ordinal).ToBytes());
}
