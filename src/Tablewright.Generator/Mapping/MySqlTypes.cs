using Tablewright.Compiler.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Mapping;

/// <summary>The types of MySQL and MariaDB.</summary>
internal sealed class MySqlTypes(SchemaNames names) : DialectTypes
{
    /// <summary>A C# decimal holds every number of this many digits.</summary>
    private const int DecimalDigits = 28;

    private static readonly ClrType Text = Of("string", "Text");

    public override ClrType Map(DataType type, Func<DataType, ClrType> mapPart) => type.Kind switch
    {
        TypeKind.Enum => Labelled(type, "Enum", "") with { IsValueType = true },
        TypeKind.Array => Labelled(type, "Set", "[]"),
        _ => (type.Name.Name, type.Modifiers) switch
        {
            ("tinyint" or "tinyint unsigned", [1]) => Value("bool", "Boolean"),
            ("bit", [1]) => Value("bool", "Bit"),
            ("char", [36]) or ("uuid", _) => Value("global::System.Guid", "Guid"),
            ("binary", [16]) => Value("global::System.Guid", "BinaryGuid"),
            ("decimal", [> DecimalDigits, ..]) => Value("decimal", "WideDecimal"),
            var (name, _) => Plain(name),
        },
    };

    public override IEnumerable<ClrType> OtherForms(DataType type) => type.Name.Name switch
    {
        _ when type.Kind != TypeKind.BuiltIn =>
            [Of("string", $"Labelled({LabelsOf(type)}, isSet: {(type.Kind == TypeKind.Array ? "true" : "false")})")],
        "char" or "uuid" or "decimal" => [Of("string", "FixedText")],
        "binary" => [Of("byte[]", "FixedBlob")],
        "time" => [Value("global::System.TimeSpan", "TimeSpan")],
        "tinyint" or "tinyint unsigned" or "bit" => [Plain(type.Name.Name)],
        _ => [],
    };

    public override bool IsNamed(DataType type, string name) =>
        type.Name.Name.Equals(name, StringComparison.OrdinalIgnoreCase) || type.Spelling.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static ClrType Plain(string name) => name switch
    {
        "tinyint" => Value("sbyte", "SByte"),
        "tinyint unsigned" => Value("byte", "Byte"),
        "smallint" => Value("short", "Int16"),
        "smallint unsigned" => Value("ushort", "UInt16"),
        "mediumint" or "int" or "year" => Value("int", "Int32"),
        "mediumint unsigned" or "int unsigned" => Value("uint", "UInt32"),
        "bigint" => Value("long", "Int64"),
        "bigint unsigned" => Value("ulong", "UInt64"),
        "bit" => Value("ulong", "Bits"),
        "decimal" => Value("decimal", "Decimal"),
        "float" => Value("float", "Single"),
        "double" => Value("double", "Double"),
        "date" => Value("global::System.DateOnly", "Date"),
        "time" => Value("global::System.TimeOnly", "Time"),
        "datetime" => Value("global::System.DateTime", "DateTime"),
        "timestamp" => Value("global::System.DateTimeOffset", "DateTimeOffset"),
        "char" or "varchar" or "tinytext" or "text" or "mediumtext" or "longtext" or "json" or "enum" or "set" or "inet4" or "inet6" =>
            Text,

        // The type is not known, and the compiler has warned of that.
        "" => Of("string", "FixedText"),

        // Strings of bytes, vectors, and the spatial types as the server stores them.
        _ => Of("byte[]", "Blob"),
    };

    private static ClrType Of(string name, string member) => new(name, $"{Infrastructure}MySqlTypes.{member}");

    private static ClrType Value(string name, string member) => Of(name, member) with { IsValueType = true };

    private static string LabelsOf(DataType type) => $"[{string.Join(", ", type.Labels.Select(Literal))}]";

    private ClrType Labelled(DataType type, string factory, string suffix) => Of(
        names.FullTypeOf(type.Name) + suffix,
        $"{factory}<{names.FullTypeOf(type.Name)}>({LabelsOf(type)})");
}
