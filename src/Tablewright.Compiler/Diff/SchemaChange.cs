using Tablewright.Compiler.Description;

namespace Tablewright.Compiler.Diff;

/// <summary>One difference between two schemas. What is added or removed whole has no changes of its parts.</summary>
internal abstract record SchemaChange;

internal sealed record RelationAdded(RelationDescription Relation) : SchemaChange;

internal sealed record RelationRemoved(RelationDescription Relation) : SchemaChange;

/// <summary>A relation that both schemas have, as each has it.</summary>
internal sealed record RelationPair(RelationDescription Before, RelationDescription After)
{
    public bool AreTables => Before.IsTable && After.IsTable;
}

/// <summary>A change inside a relation that both schemas have.</summary>
internal abstract record RelationChange(RelationPair Relation) : SchemaChange;

/// <summary>A table has become a view, or the like.</summary>
internal sealed record FormChanged(RelationPair Relation) : RelationChange(Relation);

internal sealed record ColumnAdded(RelationPair Relation, ColumnDescription Column) : RelationChange(Relation);

internal sealed record ColumnRemoved(RelationPair Relation, ColumnDescription Column) : RelationChange(Relation);

/// <summary>What can differ in a column. Of a view's column only the type is compared, since no engine keeps more.</summary>
[Flags]
internal enum ColumnAspects
{
    None = 0,
    Type = 1,
    Nullability = 2,
    Filling = 4,

    /// <summary>Only one side has a default.</summary>
    HasDefault = 8,

    /// <summary>Both have one, and not the same.</summary>
    DefaultValue = 16,
}

internal sealed record ColumnChanged(RelationPair Relation, ColumnDescription Before, ColumnDescription After, ColumnAspects Aspects)
    : RelationChange(Relation);

internal sealed record KeyAdded(RelationPair Relation, KeyDescription Key) : RelationChange(Relation);

internal sealed record KeyRemoved(RelationPair Relation, KeyDescription Key) : RelationChange(Relation);

internal sealed record EnumAdded(EnumDescription Type) : SchemaChange;

internal sealed record EnumRemoved(EnumDescription Type) : SchemaChange;

internal sealed record EnumChanged(EnumDescription Before, EnumDescription After) : SchemaChange
{
    public IEnumerable<string> AddedLabels => After.Labels.Except(Before.Labels);

    public IEnumerable<string> RemovedLabels => Before.Labels.Except(After.Labels);

    /// <summary>The labels that both have sort differently.</summary>
    public bool IsReordered => !Before.Labels.Intersect(After.Labels).SequenceEqual(After.Labels.Intersect(Before.Labels));
}

internal sealed record CompositeAdded(CompositeDescription Type) : SchemaChange;

internal sealed record CompositeRemoved(CompositeDescription Type) : SchemaChange;

/// <summary>The names, types or order of its fields differ.</summary>
internal sealed record CompositeChanged(CompositeDescription Before, CompositeDescription After) : SchemaChange;
