using System.Text.RegularExpressions;
using Tablewright.Check.Project;
using Tablewright.Check.Sql;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using SqlKind = Tablewright.Compiler.Model.TypeKind;
using TypeKind = Microsoft.CodeAnalysis.TypeKind;

namespace Tablewright.Check.Dapper;

/// <summary>The kinds of values that a driver gives Dapper, as far as they convert alike.</summary>
internal enum ValueKind
{
    Number,
    Text,
    Guid,
    DateTime,
    Bytes,
    Array,
}

/// <summary>What a driver gives Dapper for a column.</summary>
/// <param name="Kind">How it converts.</param>
/// <param name="TypeName">The name of its very type in .NET, where every version of the driver agrees on one.</param>
internal sealed record DriverValue(ValueKind Kind, string? TypeName = null)
{
    private static readonly DriverValue Text = new(ValueKind.Text, nameof(String));

    /// <summary>Gives null where that depends on the rows, on a plugin or on the connection string.</summary>
    public static DriverValue? Of(ResultColumn column, BoundStatement bound, CheckedSchema schema, CheckedProject project)
    {
        // Of what SQLite and MySQL compute, only a count is sure to have one type.
        var isCertain = column.Column is { } origin
            ? schema.TableOf(origin)?.Kind == RelationKind.Table
            : Regex.IsMatch(bound.Source[column.Span], @"^count\s*\([^()]*\)$", OwnCode.AnyCase);
        return schema.Dialect switch
        {
            Engines.Postgres => OfNpgsql(column.Type, hasNodaTime: project.References("Npgsql.NodaTime")),
            Engines.MySql => isCertain ? OfMySql(column.Type) : null,
            _ => isCertain && !project.References("System.Data.SQLite") ? OfSqlite(column.Type.Name.Name) : null,
        };
    }

    private static DriverValue Number(string? name) => new(ValueKind.Number, name);

    private static DriverValue? OfNpgsql(DataType type, bool hasNodaTime) => (type.Kind, type.Name.Name) switch
    {
        (SqlKind.Domain, _) => OfNpgsql(type.Element!, hasNodaTime),
        (SqlKind.Array, _) => new(ValueKind.Array),
        (not SqlKind.BuiltIn, _) => null,
        (_, "bool") => Number(nameof(Boolean)),
        (_, "int2") => Number(nameof(Int16)),
        (_, "int4") => Number(nameof(Int32)),
        (_, "int8") => Number(nameof(Int64)),
        (_, "float4") => Number(nameof(Single)),
        (_, "float8") => Number(nameof(Double)),
        (_, "numeric" or "money") => Number(nameof(Decimal)),
        (_, "text" or "varchar" or "bpchar" or "name" or "json" or "jsonb" or "xml") => Text,
        (_, "uuid") => new(ValueKind.Guid, nameof(Guid)),
        (_, "bytea") => new(ValueKind.Bytes),
        (_, "timestamp" or "timestamptz") when !hasNodaTime => new(ValueKind.DateTime, nameof(DateTime)),
        (_, "date") when !hasNodaTime => new(ValueKind.DateTime),
        _ => null,
    };

    /// <summary>By default the drivers read char(36) as a Guid and tinyint(1) as a bool, and can be told to read other types so.</summary>
    private static DriverValue? OfMySql(DataType type) => type.Name.Name switch
    {
        "int" or "mediumint" => Number(nameof(Int32)),
        "bigint" => Number(nameof(Int64)),
        "double" => Number(nameof(Double)),
        "decimal" => Number(nameof(Decimal)),
        "tinyint" or "smallint" or "float" or "int unsigned" or "bigint unsigned" => Number(null),
        "varchar" or "char" when type.Modifiers is [32 or 36] => null,
        "varchar" or "char" or "text" or "tinytext" or "mediumtext" or "longtext" when type.Kind == SqlKind.BuiltIn => Text,
        "datetime" or "timestamp" or "date" => new(ValueKind.DateTime, nameof(DateTime)),
        "blob" or "mediumblob" or "longblob" => new(ValueKind.Bytes),
        _ => null,
    };

    /// <summary>Microsoft.Data.Sqlite goes by the stored value, which follows the affinity of the declared type.</summary>
    private static DriverValue? OfSqlite(string declared) =>
        declared.Contains("int") ? Number(nameof(Int64))
        : declared.Contains("char") || declared.Contains("clob") || declared.Contains("text") ? Text
        : declared.Contains("real") || declared.Contains("floa") || declared.Contains("doub") ? Number(nameof(Double))
        : declared.Contains("blob") ? new(ValueKind.Bytes)
        : null;

    /// <summary>
    /// Whether a constructor's parameter takes it, or null if that cannot be told. Dapper converts nothing for a constructor.
    /// </summary>
    public bool? Fits(ITypeSymbol type) => type switch
    {
        { TypeKind: TypeKind.Error or TypeKind.TypeParameter } => null,
        INamedTypeSymbol { EnumUnderlyingType: { } number } => Kind == ValueKind.Text ? true : Fits(number),
        { SpecialType: SpecialType.System_Char } when Kind == ValueKind.Text => true,
        _ when TypeName is not null => type.Is("System", TypeName),
        _ => Kind switch
        {
            ValueKind.Bytes or ValueKind.Array when type is not IArrayTypeSymbol && type.Name is not (nameof(Array) or "Binary") => false,
            ValueKind.DateTime when type.Name is not (nameof(DateTime) or "DateOnly") => false,
            _ => null,
        },
    };

    /// <summary>Whether Dapper fails to convert it to a type that has no handler, whatever the value.</summary>
    /// <param name="type">The type, without <c>Nullable</c>.</param>
    /// <param name="isMember">For a member Dapper also tries the type's conversion operators.</param>
    public bool NeverBecomes(ITypeSymbol type, bool isMember)
    {
        var isOpaque = type.SpecialType == SpecialType.System_Object || type.IsAbstract || type.Name is "DateOnly" or "TimeOnly" or "Binary"
            || type.TypeKind is not (TypeKind.Class or TypeKind.Struct
                or TypeKind.Enum or TypeKind.Array);
        if (isOpaque || (isMember && HasOperator(type)))
        {
            return false;
        }

        var isNumber = type.IsNumber() || type.SpecialType is SpecialType.System_Boolean or SpecialType.System_Char
            || type.TypeKind == TypeKind.Enum;
        var isDate = type.SpecialType == SpecialType.System_DateTime;
        return !(Kind switch
        {
            ValueKind.Number => isNumber || type.IsString(),
            ValueKind.Text => isNumber || isDate || type.IsString(),
            ValueKind.Guid => type.Is("System", nameof(Guid)),
            ValueKind.DateTime => isDate || type.IsString(),
            _ => type is IArrayTypeSymbol,
        });
    }

    private bool HasOperator(ITypeSymbol type) => !type.IsNumber() && type.GetMembers().Any(member => member
        is IMethodSymbol { MethodKind: MethodKind.Conversion, Parameters: [var from] } conversion
        && conversion.ReturnType.Is(type) && (TypeName is null || from.Type.Name == TypeName));
}
