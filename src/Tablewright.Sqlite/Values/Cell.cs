using System.Data.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tablewright.Sqlite.Values;

/// <summary>
/// One value of a row as it is stored. Where the row is the engine's own it is read from the statement, since each of the driver's
/// getters would ask for its kind again.
/// </summary>
internal readonly struct Cell
{
    private readonly DbDataReader _reader;
    private readonly sqlite3_stmt? _statement;
    private readonly int _ordinal;
    private readonly int _kind;

    public Cell(DbDataReader reader, int ordinal)
    {
        (_reader, _ordinal, _statement) = (reader, ordinal, (reader as SqliteDataReader)?.Handle);
        _kind = _statement is null ? raw.SQLITE_NULL : raw.sqlite3_column_type(_statement, ordinal);

        // The engine says NULL of a column that is not there too, which the driver refuses.
        if (_statement is null || (_kind == raw.SQLITE_NULL && ordinal >= reader.FieldCount))
        {
            _kind = reader.IsDBNull(ordinal) ? raw.SQLITE_NULL : KindOf(reader.GetFieldType(ordinal));
        }
    }

    public bool IsNull => _kind == raw.SQLITE_NULL;

    public bool IsInteger => _kind == raw.SQLITE_INTEGER;

    public bool IsReal => _kind == raw.SQLITE_FLOAT;

    public bool IsText => _kind == raw.SQLITE_TEXT;

    public bool IsBlob => _kind == raw.SQLITE_BLOB;

    public string Description => IsInteger ? "an integer" : IsReal ? "a real number" : IsText ? "text" : "a blob";

    public long Integer => _statement is null ? _reader.GetInt64(_ordinal) : raw.sqlite3_column_int64(_statement, _ordinal);

    public double Real => _statement is null ? _reader.GetDouble(_ordinal) : raw.sqlite3_column_double(_statement, _ordinal);

    public string Text =>
        _statement is null ? _reader.GetString(_ordinal) : raw.sqlite3_column_text(_statement, _ordinal).utf8_to_string();

    public byte[] Blob => _reader.GetFieldValue<byte[]>(_ordinal);

    public object Value => _reader.GetValue(_ordinal);

    private static int KindOf(Type type) =>
        type == typeof(long) ? raw.SQLITE_INTEGER
        : type == typeof(double) ? raw.SQLITE_FLOAT
        : type == typeof(string) ? raw.SQLITE_TEXT
        : raw.SQLITE_BLOB;
}
