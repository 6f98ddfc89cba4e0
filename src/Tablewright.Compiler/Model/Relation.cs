using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>The kinds of <see cref="Relation"/>.</summary>
public enum RelationKind
{
    /// <summary>A table: plain, partitioned, foreign or virtual.</summary>
    Table,

    /// <summary>A view.</summary>
    View,

    /// <summary>A materialized view.</summary>
    MaterializedView,

    /// <summary>A partition, whose rows are reached through its parent.</summary>
    Partition,
}

/// <summary>A table or view.</summary>
/// <param name="Name">Its present name.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Columns">Its columns in the engine's order.</param>
/// <param name="Location">Where its name stands in the statement that created it.</param>
public sealed record Relation(QualifiedName Name, RelationKind Kind, EquatableArray<Column> Columns, SourceLocation Location)
{
    /// <summary>The primary key, if it has one.</summary>
    public UniqueKey? PrimaryKey { get; init; }

    /// <summary>Unique constraints, and unique indexes over plain columns and all rows.</summary>
    public EquatableArray<UniqueKey> UniqueKeys { get; init; }

    /// <summary>The unique indexes that are no keys, because they are partial or have an expression.</summary>
    public EquatableArray<UniqueIndex> UniqueIndexes { get; init; }

    /// <summary>The foreign keys that it declares.</summary>
    public EquatableArray<ForeignKey> ForeignKeys { get; init; }

    /// <summary>The text of <c>COMMENT ON</c>.</summary>
    public string? Comment { get; init; }

    /// <summary>Its earlier names, oldest first.</summary>
    public EquatableArray<FormerName> FormerNames { get; init; }
}

/// <summary>A primary or unique key.</summary>
/// <param name="Name">The name of the constraint or index; null where the engine keeps none.</param>
/// <param name="Columns">Its columns in key order, spelled as in <see cref="Column.Name"/>.</param>
public sealed record UniqueKey(string? Name, EquatableArray<string> Columns);

/// <summary>A unique index that is partial or has an expression.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Columns">Its columns in order, with null in the place of an expression.</param>
/// <param name="Predicate">The SQL of the condition of a partial index.</param>
public sealed record UniqueIndex(string Name, EquatableArray<string?> Columns, string? Predicate);

/// <summary>A foreign key. SQLite accepts one whose target does not exist.</summary>
/// <param name="Name">The name of the constraint; null where the engine keeps none.</param>
/// <param name="Columns">The referring columns.</param>
/// <param name="Target">The table referred to.</param>
/// <param name="TargetColumns">The columns referred to, paired with <paramref name="Columns"/>.</param>
public sealed record ForeignKey(string? Name, EquatableArray<string> Columns, QualifiedName Target, EquatableArray<string> TargetColumns);
