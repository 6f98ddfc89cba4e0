using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Naming;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Mapping;

/// <summary>PostgreSQL's types, each tied to a member of the runtime's class of the same name.</summary>
internal sealed class PostgresTypes(SchemaNames names, Catalog catalog) : DialectTypes
{
    private const string Types = Infrastructure + "PostgresTypes.";
    private const string Npgsql = "global::NpgsqlTypes.";

    private static readonly Dictionary<string, ClrType> Scalars = new (string Sql, string CSharp, string Member)[]
    {
        ("bool", "bool", "Boolean"), ("int2", "short", "Int16"), ("int4", "int", "Int32"), ("int8", "long", "Int64"),
        ("float4", "float", "Single"), ("float8", "double", "Double"), ("numeric", "decimal", "Numeric"), ("money", "decimal", "Money"),
        ("text", "string", "Text"), ("varchar", "string", "Varchar"), ("bpchar", "string", "Char"), ("name", "string", "Name"),
        ("json", "string", "Json"), ("jsonb", "string", "Jsonb"), ("xml", "string", "Xml"), ("bytea", "byte[]", "Bytea"),
        ("uuid", "global::System.Guid", "Uuid"), ("oid", "uint", "Oid"),
        ("bit", "global::System.Collections.BitArray", "Bit"), ("varbit", "global::System.Collections.BitArray", "Varbit"),
        ("date", "global::System.DateOnly", "Date"), ("time", "global::System.TimeOnly", "Time"),
        ("timetz", "global::System.DateTimeOffset", "TimeTz"), ("interval", "global::System.TimeSpan", "Interval"),
        ("timestamp", "global::System.DateTime", "Timestamp"), ("timestamptz", "global::System.DateTimeOffset", "TimestampTz"),
        ("inet", Npgsql + "NpgsqlInet", "Inet"), ("cidr", "global::System.Net.IPNetwork", "Cidr"),
        ("macaddr", "global::System.Net.NetworkInformation.PhysicalAddress", "MacAddr"),
        ("macaddr8", "global::System.Net.NetworkInformation.PhysicalAddress", "MacAddr8"),
        ("tsvector", Npgsql + "NpgsqlTsVector", "TsVector"), ("point", Npgsql + "NpgsqlPoint", "Point"),
    }.ToDictionary(type => type.Sql, type => new ClrType(type.CSharp, Types + type.Member)
    {
        IsValueType =
            type.CSharp is not ("string" or "byte[]") && type.Sql is not ("bit" or "varbit" or "macaddr" or "macaddr8" or "tsvector"),
    });

    // The subtype of each built-in range, by what stands before "range" or "multirange" in its name.
    private static readonly Dictionary<string, string> RangeSubtypes = new()
    {
        ["int4"] = "int4",
        ["int8"] = "int8",
        ["num"] = "numeric",
        ["ts"] = "timestamp",
        ["tstz"] = "timestamptz",
        ["date"] = "date",
    };

    private readonly HashSet<QualifiedName> _composites = [.. catalog.Composites.Select(type => type.Name)];

    public override ClrType Map(DataType type, Func<DataType, ClrType> mapPart) => type.Kind switch
    {
        TypeKind.Domain => mapPart(type.Element!),
        TypeKind.Array => ArrayOf(type, mapPart(type.Element!)),
        TypeKind.Enum => new(names.FullTypeOf(type.Name), names.MappingOf(type.Name)) { IsValueType = true },
        TypeKind.Composite when (_composites.Contains(type.Name) ? "" : "Record") is var suffix =>
            new(names.FullTypeOf(type.Name, suffix), names.MappingOf(type.Name, suffix)),
        TypeKind.BuiltIn => BuiltIn(type.Name.Name) ?? AsText(type),
        TypeKind.Extension when type.Name.Name == "citext" => new("string", $"{Types}Citext({Literal(type.Name.Schema)})"),

        // PostgresVectors works with the text of pgvector's types.
        TypeKind.Extension => new("string", $"{Types}Extension({Name(type)})")
        {
            Unmapped = type.Name.Name is "vector" or "halfvec" or "sparsevec" ? null : type,
        },
        TypeKind.Unknown => new("string", Types + "Unknown"),
        _ => AsText(type) with { Unmapped = type },
    };

    public override IEnumerable<ClrType> OtherForms(DataType type) =>
        Base(type) is { Kind: TypeKind.Enum or TypeKind.Composite } or { Kind: TypeKind.BuiltIn, Name.Name: "numeric" or "tsvector" }
            ? [AsText(Base(type))]
            : [];

    public override ClrType ThroughDriver(DataType type, ConverterType stored) => new(
        stored.Name, $"{Types}Driver<{stored.Name}>({Name(Base(type))}{(Base(type).Kind == TypeKind.Array ? ", isArray: true" : "")})");

    public override bool IsNamed(DataType type, string name)
    {
        var plain = type.Name.Name + (type.Kind == TypeKind.Array ? "[]" : "");
        var spelling = string.Concat(type.Spelling.Split('(', ')').Where((_, index) => index % 2 == 0));
        return name == plain || name == $"{type.Name.Schema}.{plain}" || name == type.Spelling || name == spelling
            || (type.Name.Name is "geometry" or "geography" && name.Equals(type.Spelling, StringComparison.OrdinalIgnoreCase));
    }

    private static ClrType? BuiltIn(string name)
    {
        if (Scalars.TryGetValue(name, out var scalar))
        {
            return scalar;
        }

        var stem = name.Replace("multirange", "").Replace("range", "");
        if (!RangeSubtypes.TryGetValue(stem, out var subtype))
        {
            return null;
        }

        var (bound, isMulti) = (Scalars[subtype], name.Contains("multirange"));
        return new(
            $"{Npgsql}NpgsqlRange<{bound.Name}>{(isMulti ? "[]" : "")}",
            $"{Types}{PlainName.Of(stem)}{(isMulti ? "Multirange" : "Range")}")
        {
            IsValueType = !isMulti,
        };
    }

    /// <summary>An array of a domain is a type of its own, so it keeps the domain's name although its items are the base type's.</summary>
    private static ClrType ArrayOf(DataType type, ClrType item) => Base(type.Element!).Kind == TypeKind.Array
        ? new("string", Types + "Unknown") { Unmapped = type }
        : item with
        {
            Name = item.Name + "[]",
            IsValueType = false,
            Mapping = $"{Types}Array({item.Mapping}{(type.Element!.Kind == TypeKind.Domain ? ", " + Name(type) : "")})",
        };

    private static ClrType AsText(DataType type) => new("string", $"{Types}AsText({Name(type)})");

    private static DataType Base(DataType type) => type.Kind == TypeKind.Domain ? Base(type.Element!) : type;

    private static string Name(DataType type) => $"{Literal(type.Name.Schema)}, {Literal(type.Name.Name)}";
}
