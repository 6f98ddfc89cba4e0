using Tablewright.Compiler.Model;
using TypeKind = Tablewright.Compiler.Model.TypeKind;

namespace Tablewright.Analyzers.Sql;

/// <summary>The kinds of value of which PostgreSQL's driver reads none as another.</summary>
internal enum ValueFamily
{
    /// <summary>Any other type, of which nothing is said.</summary>
    Other,
    Number,
    Text,
    Truth,
    Uuid,
    Moment,
}

internal static class ValueFamilies
{
    public static ValueFamily Of(ITypeSymbol type) => type.ToDisplayString().TrimEnd('?') switch
    {
        "short" or "int" or "long" or "float" or "double" or "decimal" => ValueFamily.Number,
        "string" => ValueFamily.Text,
        "bool" => ValueFamily.Truth,
        "System.Guid" => ValueFamily.Uuid,
        "System.DateOnly" or "System.DateTime" or "System.DateTimeOffset" => ValueFamily.Moment,
        _ => ValueFamily.Other,
    };

    public static ValueFamily Of(DataType type) => type.Kind == TypeKind.Domain ? Of(type.Element!)
        : type.Kind != TypeKind.BuiltIn ? ValueFamily.Other
        : type.Name.Name switch
        {
            "int2" or "int4" or "int8" or "float4" or "float8" or "numeric" => ValueFamily.Number,
            "text" or "varchar" or "bpchar" => ValueFamily.Text,
            "bool" => ValueFamily.Truth,
            "uuid" => ValueFamily.Uuid,
            "date" or "timestamp" or "timestamptz" => ValueFamily.Moment,
            _ => ValueFamily.Other,
        };

    public static bool Differ(ValueFamily one, ValueFamily other) => one != other && one != ValueFamily.Other && other != ValueFamily.Other;
}
