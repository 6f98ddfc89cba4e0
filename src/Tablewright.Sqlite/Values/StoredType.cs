using System.Buffers;
using System.Data.Common;
using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Values;

namespace Tablewright.Sqlite.Values;

/// <summary>A C# type as SQLite stores it.</summary>
/// <param name="name">The affinity to cast to.</param>
/// <param name="read">Reads any stored form.</param>
/// <param name="store">Gives the one form that is written: a long, a double, a string or bytes.</param>
internal sealed class StoredType<T>(string name, Func<SqliteValue, T> read, Func<T, object> store) : SqlType<T>
{
    public Unit? OwnUnit { get; init; }

    internal override bool IsSpecial => OwnUnit is not null;

    internal override Unit? Unit => OwnUnit;

    internal override void WriteName(SqlWriter sql) => sql.Write(name);

    internal override T Read(DbDataReader reader, int ordinal) => read(new(new(reader, ordinal)));

    internal override bool TryRead(DbDataReader reader, int ordinal, out T value)
    {
        var cell = new Cell(reader, ordinal);
        value = cell.IsNull ? default! : read(new(cell));
        return !cell.IsNull;
    }

    internal override DbParameter CreateParameter(T value) => new SqliteParameter { Value = store(value) };

    internal override DbParameter CreateNullParameter() => new SqliteParameter { Value = DBNull.Value };

    internal override DbParameter CreateListParameter(IReadOnlyList<T> values)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartArray();
            foreach (var value in values)
            {
                WriteJson(json, store(value));
            }

            json.WriteEndArray();
        }

        return new SqliteParameter { Value = Encoding.UTF8.GetString(buffer.WrittenSpan) };
    }

    internal override void Copy(object importer, T value) => ((SqliteParameter)importer).Value = store(value);

    private static void WriteJson(Utf8JsonWriter json, object stored)
    {
        switch (stored)
        {
            case long integer:
                json.WriteNumberValue(integer);
                break;
            case double real when double.IsInfinity(real):
                json.WriteRawValue(real > 0 ? "9e999" : "-9e999");
                break;
            case double real:
                json.WriteNumberValue(real);
                break;
            case byte[] bytes when typeof(T) == typeof(byte[]):
                json.WriteStringValue(Convert.ToHexString(bytes));
                break;
            default:
                json.WriteStringValue(
                    stored as string ?? throw new InvalidQueryException("A list for a column without a type cannot hold blobs."));
                break;
        }
    }
}
