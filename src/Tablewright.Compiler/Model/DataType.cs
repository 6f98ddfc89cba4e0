using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>The kinds of <see cref="DataType"/>.</summary>
public enum TypeKind
{
    /// <summary>One of the engine's own, its range types included. Every declared SQLite type is one.</summary>
    BuiltIn,

    /// <summary>An array of <see cref="DataType.Element"/>.</summary>
    Array,

    /// <summary>One of <see cref="Catalog.Enums"/>.</summary>
    Enum,

    /// <summary>A domain over <see cref="DataType.Element"/>, which may be a domain too.</summary>
    Domain,

    /// <summary>One of <see cref="Catalog.Composites"/>, or the row type of one of <see cref="Catalog.Relations"/>.</summary>
    Composite,

    /// <summary>A range over <see cref="DataType.Element"/> that the schema defines.</summary>
    Range,

    /// <summary>A multirange of the range <see cref="DataType.Element"/>, which the schema defines.</summary>
    Multirange,

    /// <summary>A base type from an extension (<c>citext</c>, <c>vector</c>) or from the schema.</summary>
    Extension,

    /// <summary>Not known: a diagnostic says why. Nothing may be assumed about the values.</summary>
    Unknown,
}

/// <summary>The type of a column, parameter or result.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Name">
/// PostgreSQL: as in <c>pg_type</c> (<c>pg_catalog.int4</c>, <c>public.mood</c>); an array has its element's name.
/// SQLite: the declared words in lower case, single-spaced and without modifiers; empty for a column without a type.
/// A computed column of a SQLite view is <c>integer</c>, <c>real</c>, <c>numeric</c>, <c>text</c>, <c>blob</c> or <c>boolean</c>.
/// MySQL: the engine's own word for it, with <c>unsigned</c> where it is; a SET column is an array of an inline enum.
/// </param>
/// <param name="Spelling">The whole type as the engine prints it: <c>character varying(40)[]</c>, <c>public."Mood"</c>.</param>
public sealed record DataType(TypeKind Kind, QualifiedName Name, string Spelling)
{
    /// <summary>The type that nothing is known about.</summary>
    public static DataType Unknown { get; } = new(TypeKind.Unknown, new(null, ""), "");

    /// <summary>The length, or the precision and scale, where they are declared as numbers.</summary>
    public EquatableArray<int> Modifiers { get; init; }

    /// <summary>The labels of an <c>ENUM(...)</c> or <c>SET(...)</c> that is spelled out where it is used.</summary>
    public EquatableArray<string> Labels { get; init; }

    /// <summary>The type that an array, domain, range or multirange is made from.</summary>
    public DataType? Element { get; init; }

    /// <summary>A domain that is NOT NULL, itself or through its base. It binds table columns only, not views.</summary>
    public bool ForbidsNull { get; init; }

    /// <summary>A domain with a default, its own or its base's.</summary>
    public bool HasDefault { get; init; }
}
