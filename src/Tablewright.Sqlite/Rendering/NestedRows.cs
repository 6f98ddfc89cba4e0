using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using Tablewright.Reading;

namespace Tablewright.Sqlite.Rendering;

/// <summary>
/// Reads the JSON of a nested query as the driver would read its rows: each value by its storage class. Only the getters
/// of those four classes work, which are all that the SQLite types use.
/// </summary>
internal sealed class NestedRows(JsonElement rows, JsonDocument? owned) : PartialReader
{
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = 1000 };

    private JsonElement.ArrayEnumerator _rows = rows.EnumerateArray();

    public override int FieldCount => _rows.Current.GetArrayLength();

    public override bool HasRows => rows.GetArrayLength() > 0;

    public static NestedRows Parse(string json)
    {
        var document = JsonDocument.Parse(json, AnyDepth);
        return new(document.RootElement, document);
    }

    public NestedRows Open(int ordinal) => new(_rows.Current[ordinal], owned: null);

    public override bool Read() => _rows.MoveNext();

    public override void Close() => owned?.Dispose();

    public override bool IsDBNull(int ordinal) => _rows.Current[ordinal].ValueKind == JsonValueKind.Null;

    [return: DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties)]
    public override Type GetFieldType(int ordinal) => _rows.Current[ordinal] switch
    {
        { ValueKind: JsonValueKind.Number } number => number.TryGetInt64(out _) ? typeof(long) : typeof(double),
        { ValueKind: JsonValueKind.Object } => typeof(byte[]),
        _ => typeof(string),
    };

    public override object GetValue(int ordinal) => _rows.Current[ordinal] switch
    {
        { ValueKind: JsonValueKind.Null } => DBNull.Value,
        { ValueKind: JsonValueKind.Number } number => number.TryGetInt64(out var integer) ? integer : (object)GetDouble(ordinal),
        { ValueKind: JsonValueKind.Object } blob => Convert.FromHexString(blob.GetProperty("hex").GetString()!),
        _ => GetString(ordinal),
    };

    public override long GetInt64(int ordinal) => _rows.Current[ordinal].GetInt64();

    // An infinity is written as a number too large for a double, which only this way of parsing accepts.
    public override double GetDouble(int ordinal) => double.Parse(_rows.Current[ordinal].GetRawText(), CultureInfo.InvariantCulture);

    public override string GetString(int ordinal) => _rows.Current[ordinal].GetString()!;
}
