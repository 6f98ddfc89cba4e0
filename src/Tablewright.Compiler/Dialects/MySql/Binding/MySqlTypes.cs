using Tablewright.Compiler.Model;

namespace Tablewright.Compiler.Dialects.MySql.Binding;

/// <summary>The types of computed values. They have no lengths, and an integer has the widest type that the operation can give.</summary>
internal static class MySqlTypes
{
    public static readonly DataType Null = Named("null");
    public static readonly DataType Boolean = Named("tinyint") with { Spelling = "tinyint(1)", Modifiers = new([1]) };
    public static readonly DataType Integer = Named("bigint");
    public static readonly DataType Unsigned = Named("bigint unsigned");
    public static readonly DataType Decimal = Named("decimal");
    public static readonly DataType Double = Named("double");
    public static readonly DataType Text = Named("text");
    public static readonly DataType Blob = Named("blob");
    public static readonly DataType Json = Named("json");
    public static readonly DataType Date = Named("date");
    public static readonly DataType Time = Named("time");
    public static readonly DataType DateTime = Named("datetime");

    public static DataType Named(string name) => new(TypeKind.BuiltIn, new(null, name), name);

    /// <summary>The type that a column has in the end: a bare NULL has none.</summary>
    public static DataType ForColumn(DataType type) => type == Null ? DataType.Unknown : type;

    public static bool IsInteger(DataType type) =>
        IsUnsigned(type) || type.Name.Name is "tinyint" or "smallint" or "mediumint" or "int" or "bigint";

    public static bool IsUnsigned(DataType type) => type.Name.Name is "year" or "bit" || type.Name.Name.Contains(" unsigned");

    public static bool IsDate(DataType type) => type.Name.Name is "date" or "datetime" or "timestamp";

    public static bool IsBinary(DataType type) => type.Name.Name.Contains("binary") || type.Name.Name.Contains("blob");

    /// <summary>The type of a value in arithmetic, where a date counts as its digits and text as the number that it starts with.</summary>
    public static DataType AsNumber(DataType type) =>
        type.Kind == TypeKind.Unknown || type == Null ? type
        : IsInteger(type) ? (IsUnsigned(type) ? Unsigned : Integer)
        : type.Name.Name == "decimal" || IsDate(type) || type.Name.Name == "time" ? Decimal
        : Double;

    public static DataType Arithmetic(DataType left, DataType right)
    {
        DataType[] operands = [AsNumber(left), AsNumber(right)];
        return Array.Find([DataType.Unknown, Double, Null, Decimal, Unsigned], operands.Contains) is { } widest
            ? (widest == Null ? Double : widest)
            : Integer;
    }

    /// <summary>The type of a quotient, a sum or an average, which are exact unless an operand is not.</summary>
    public static DataType Fraction(DataType type) => AsNumber(type) is var number && IsInteger(number) ? Decimal : number;

    /// <summary>The type of text that is made from these values: bytes if any of them is.</summary>
    public static DataType TextOf(IEnumerable<DataType> types) => types.Any(IsBinary) ? Blob : Text;

    /// <summary>The type of a value that is any one of these.</summary>
    public static DataType Unify(IEnumerable<DataType> candidates)
    {
        var types = candidates.Where(type => type != Null).Distinct().ToList();
        return types switch
        {
            [] => Null,
            [{ Labels.Count: 0 } only] => only,
            _ when types.Exists(type => type.Kind == TypeKind.Unknown) => DataType.Unknown,
            _ when types.TrueForAll(IsInteger) => UnifyIntegers(types),
            _ when types.TrueForAll(type => IsInteger(type) || type.Name.Name == "decimal") => Decimal,
            _ when types.TrueForAll(type => IsInteger(type) || type.Name.Name is "decimal" or "float" or "double") => Double,
            _ when types.TrueForAll(type => type.Name == types[0].Name && type.Labels.Count == 0) => Named(types[0].Name.Name),
            _ when types.TrueForAll(type => IsDate(type) || type.Name.Name == "time") => DateTime,
            _ => TextOf(types),
        };
    }

    private static DataType UnifyIntegers(List<DataType> types)
    {
        bool Has(params string[] names) => types.Exists(type => names.Contains(type.Name.Name));
        return Has("bigint unsigned", "bit") ? (types.TrueForAll(IsUnsigned) ? Unsigned : Decimal)
            : Has("bigint", "int unsigned") ? Integer
            : Named("int");
    }
}
