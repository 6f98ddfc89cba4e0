using Tablewright.Compiler.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Mapping;

/// <summary>
/// SQLite takes any words as a type. The common ones get the C# type that they suggest, and the rest that of their affinity.
/// </summary>
internal sealed class SqliteTypes : DialectTypes
{
    private static readonly ClrType Integer = Of("long", "Int64");
    private static readonly ClrType Real = Of("double", "Double");
    private static readonly ClrType Text = Of("string", "Text");
    private static readonly ClrType Blob = Of("byte[]", "Blob");
    private static readonly ClrType Any = Of("object", "Any");

    public override ClrType Map(DataType type, Func<DataType, ClrType> mapPart) => type.Name.Name switch
    {
        // The vectors of sqlite-vec, and the geometries of SpatiaLite.
        var name when VectorItemOf(name) is { } item => item == "float" ? Of("float[]", "Vector") : Blob,
        _ when type.Kind == TypeKind.Extension => Blob,

        "boolean" or "bool" or "bit" => Of("bool", "Boolean"),
        "smallint" or "int2" or "tinyint" => Of("short", "Int16"),
        "int" or "int4" or "mediumint" => Of("int", "Int32"),
        "decimal" or "dec" or "numeric" or "number" or "money" => Of("decimal", "Decimal"),
        "uuid" or "guid" or "uniqueidentifier" => Of("global::System.Guid", "Guid"),
        "date" => Of("global::System.DateOnly", "Date"),
        "time" or "time without time zone" => Of("global::System.TimeOnly", "Time"),
        "datetime" or "datetime2" or "timestamp" or "timestamp without time zone" => Of("global::System.DateTime", "DateTime"),
        "datetimeoffset" or "timestamptz" or "timestamp with time zone" => Of("global::System.DateTimeOffset", "DateTimeOffset"),
        "json" or "string" or "xml" or "enum" => Of("string", "NumericText"),
        "binary" or "varbinary" or "bytea" => Blob,
        var name => Affinity(name) ?? Any,
    };

    public override IEnumerable<ClrType> OtherForms(DataType type) =>
        VectorItemOf(type.Name.Name) is not null ? [Blob]
        : type.Name.Name is "point" or "multipoint" ? [Integer, Blob]
        : Affinity(type.Name.Name) is { } affinity && affinity != Blob ? [affinity]
        : [Integer, Real, Text, Blob];

    public override bool IsNamed(DataType type, string name) =>
        type.Name.Name.Equals(name, StringComparison.OrdinalIgnoreCase) || type.Spelling.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The engine's own rules, in its order. Null is for the affinities that say nothing about the values.</summary>
    private static ClrType? Affinity(string name) =>
        name.Contains("int") ? Integer
        : name.Contains("char") || name.Contains("clob") || name.Contains("text") ? Text
        : name.Contains("blob") ? Blob
        : name.Contains("real") || name.Contains("floa") || name.Contains("doub") ? Real
        : null;

    private static string? VectorItemOf(string name) => name.Split('[') is [("float" or "int8" or "bit") and var item, _] ? item : null;

    private static ClrType Of(string name, string member) => new(name, $"{Infrastructure}SqliteTypes.{member}");
}
