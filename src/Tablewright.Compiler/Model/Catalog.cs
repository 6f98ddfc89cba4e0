using Tablewright.Compiler.Diff;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>What a database holds after the schema files have run. Every list is sorted by name.</summary>
/// <param name="Dialect">The name of the dialect.</param>
/// <param name="DefaultSchema">The schema of unqualified names (<c>public</c>), or null where the engine has none.</param>
public sealed record Catalog(string Dialect, string? DefaultSchema)
{
    /// <summary>Tables, views and partitions. Temporary ones are left out.</summary>
    public EquatableArray<Relation> Relations { get; init; }

    /// <summary>Enum types.</summary>
    public EquatableArray<EnumType> Enums { get; init; }

    /// <summary>Types made by <c>CREATE TYPE ... AS (...)</c>. A column may also have the row type of a relation.</summary>
    public EquatableArray<CompositeType> Composites { get; init; }

    /// <summary>Sequences, those behind serial and identity columns included.</summary>
    public EquatableArray<Sequence> Sequences { get; init; }

    /// <summary>Functions, procedures and aggregates, one for each overload.</summary>
    public EquatableArray<Routine> Routines { get; init; }

    /// <summary>Which names its engine takes for the same.</summary>
    internal Spellings Spellings { get; init; } = Spellings.Exact;
}

/// <summary>The name of an object as the engine stores it: folded, truncated and without quotes.</summary>
/// <param name="Schema">The schema, or null where the engine has none.</param>
/// <param name="Name">The name inside the schema.</param>
public readonly record struct QualifiedName(string? Schema, string Name)
{
    /// <summary>The name for messages; it is not quoted for use in SQL.</summary>
    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";
}

/// <summary>A name that an object had until a statement renamed it.</summary>
/// <param name="Name">The old name.</param>
/// <param name="File">The path of the file that renamed it.</param>
public sealed record FormerName(string Name, string File);
