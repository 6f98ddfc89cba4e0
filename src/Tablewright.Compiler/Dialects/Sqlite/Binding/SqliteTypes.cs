using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

/// <summary>Declared types, their affinities, and the types given to computed values.</summary>
internal static class SqliteTypes
{
    public static DataType Integer { get; } = Named("integer");

    public static DataType Real { get; } = Named("real");

    /// <summary>An integer or a real.</summary>
    public static DataType Numeric { get; } = Named("numeric");

    public static DataType Text { get; } = Named("text");

    public static DataType Blob { get; } = Named("blob");

    public static DataType Boolean { get; } = Named("boolean");

    /// <summary>The type of a column that is declared without one.</summary>
    public static DataType Any { get; } = Named("");

    /// <summary>The type of NULL, which gives way to any other.</summary>
    public static DataType Null { get; } = Named("null");

    public static DataType Named(string words) => new(TypeKind.BuiltIn, new(null, words), words);

    /// <summary>The affinity by the rules of "Datatypes In SQLite", where <see cref="Blob"/> stands for none too.</summary>
    public static DataType AffinityOf(DataType type)
    {
        bool Has(params string[] parts) => parts.Any(Ascii.ToLower(type.Spelling).Contains);
        return Has("int") ? Integer
            : Has("char", "clob", "text") ? Text
            : Has("blob") || type.Spelling.Length == 0 ? Blob
            : Has("real", "floa", "doub") ? Real
            : Numeric;
    }

    /// <summary>What the values of a type are in practice: its affinity, unless that says nothing, as for a date.</summary>
    public static DataType ClassOf(DataType type) => type.Name.Name switch
    {
        "bool" or "boolean" or "bit" => Integer,
        "numeric" or "decimal" or "number" or "num" or "money" => Numeric,
        "" or "any" or "null" => DataType.Unknown,
        _ => AffinityOf(type) is var affinity && affinity != Numeric ? affinity : DataType.Unknown,
    };

    /// <summary>The type of a value that may come from any of these.</summary>
    public static DataType Unify(IEnumerable<DataType> types)
    {
        var distinct = types.Where(type => type != Null).Distinct().ToList();
        if (distinct.Count <= 1)
        {
            return distinct.FirstOrDefault() ?? Null;
        }

        if (distinct.TrueForAll(type => type.Name == distinct[0].Name))
        {
            return distinct[0].Kind == TypeKind.Unknown || distinct.Contains(DataType.Unknown)
                ? DataType.Unknown
                : Named(distinct[0].Name.Name);
        }

        var classes = distinct.Select(ClassOf).Distinct().ToList();
        return classes is [var only] ? only
            : !classes.TrueForAll(IsNumber) ? DataType.Unknown
            : classes.Contains(Numeric) ? Numeric
            : Real;
    }

    /// <summary>The type of a sum, difference, product or quotient.</summary>
    public static DataType Arithmetic(params DataType[] operands) =>
        operands.Select(ClassOf).ToList() is var classes && classes.Contains(Real) ? Real
        : classes.TrueForAll(type => type == Integer) ? Integer
        : Numeric;

    private static bool IsNumber(DataType type) => type == Integer || type == Real || type == Numeric;
}
