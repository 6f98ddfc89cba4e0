using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;

namespace Tablewright.Generator.Mapping;

/// <summary>A SQL type in C#, not null.</summary>
/// <param name="Name">The C# type.</param>
/// <param name="Mapping">The expression for the object that reads and writes it.</param>
internal sealed record ClrType(string Name, string Mapping)
{
    /// <summary>The SQL type that travels as text because nothing is known about it, if this is one or is made of one.</summary>
    public DataType? Unmapped { get; init; }

    /// <summary>Whether it is known to be a struct or an enum.</summary>
    public bool IsValueType { get; init; }

    public string ShortName => Name.Replace("global::", "");
}

/// <summary>How one dialect's types become C# types. docs/types.md has the tables.</summary>
internal abstract class DialectTypes
{
    public static DialectTypes For(string dialect, SchemaNames names, Catalog catalog) => dialect switch
    {
        "postgres" => new PostgresTypes(names, catalog),
        "sqlite" => new SqliteTypes(),
        "mysql" => new MySqlTypes(names),
        _ => throw new NotSupportedException($"The generator has no types for {dialect}."),
    };

    /// <summary>Maps a type. <paramref name="mapPart"/> maps what it is made of, with any converter applied.</summary>
    public abstract ClrType Map(DataType type, Func<DataType, ClrType> mapPart);

    /// <summary>The forms besides the usual one in which a converter may ask for the type's values.</summary>
    public abstract IEnumerable<ClrType> OtherForms(DataType type);

    /// <summary>The type as the driver itself reads and writes it, or null if the dialect has no such thing.</summary>
    public virtual ClrType? ThroughDriver(DataType type, ConverterType stored) => null;

    /// <summary>Whether a name in <c>[MapsType]</c> means this type.</summary>
    public abstract bool IsNamed(DataType type, string name);
}
