using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>An enum type.</summary>
/// <param name="Name">Its present name.</param>
/// <param name="Labels">Its labels in sort order.</param>
/// <param name="Location">Where its name stands in the statement that created it.</param>
public sealed record EnumType(QualifiedName Name, EquatableArray<EnumLabel> Labels, SourceLocation Location)
{
    /// <summary>The text of <c>COMMENT ON</c>.</summary>
    public string? Comment { get; init; }

    /// <summary>It is declared by a column's own <c>ENUM(...)</c> or <c>SET(...)</c>, and is named <c>table.column</c>.</summary>
    public bool IsInline { get; init; }

    /// <summary>Its earlier names, oldest first.</summary>
    public EquatableArray<FormerName> FormerNames { get; init; }
}

/// <summary>One value of an enum type.</summary>
/// <param name="Text">The label.</param>
/// <param name="FormerNames">Its earlier texts, oldest first.</param>
public sealed record EnumLabel(string Text, EquatableArray<FormerName> FormerNames = default);

/// <summary>A composite type.</summary>
/// <param name="Name">Its present name.</param>
/// <param name="Fields">Its fields in order.</param>
/// <param name="Location">Where its name stands in the statement that created it.</param>
public sealed record CompositeType(QualifiedName Name, EquatableArray<Column> Fields, SourceLocation Location)
{
    /// <summary>The text of <c>COMMENT ON</c>.</summary>
    public string? Comment { get; init; }
}
