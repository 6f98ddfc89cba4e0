namespace Tablewright.Compiler.Description;

/// <summary>
/// What a compiled assembly says of a schema, or of a part of one. The runtime is built from this folder too, so it can use nothing
/// else of the compiler.
/// </summary>
internal sealed record SchemaDescription
{
    public string Dialect { get; init; } = "";

    /// <summary>The C# namespace of the schema, which tells whose part this is where an assembly has several schemas.</summary>
    public string Namespace { get; init; } = "";

    public IReadOnlyList<RelationDescription> Relations { get; init; } = [];

    public IReadOnlyList<EnumDescription> Enums { get; init; } = [];

    public IReadOnlyList<CompositeDescription> Composites { get; init; } = [];

    public IReadOnlyList<RenameDescription> Renames { get; init; } = [];
}

/// <summary>The name of a relation or type, as the engine stores it.</summary>
/// <param name="Schema">Its schema, or nothing where the engine has none.</param>
/// <param name="Name">Its name inside the schema.</param>
internal sealed record FullName(string Schema, string Name)
{
    public override string ToString() => Schema.Length == 0 ? Name : $"{Schema}.{Name}";
}

/// <summary>An enum type, with its labels in sort order.</summary>
internal sealed record EnumDescription(FullName Name, IReadOnlyList<string> Labels);

internal sealed record CompositeDescription(FullName Name, IReadOnlyList<ColumnDescription> Fields);

/// <summary>A C# name that a migration has changed.</summary>
/// <param name="Owner">The full name of the type or namespace that it is a member of.</param>
/// <param name="Former">The old name.</param>
/// <param name="Present">The new name.</param>
/// <param name="File">The migration.</param>
internal sealed record RenameDescription(string Owner, string Former, string Present, string File);
