using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>That an object, or a column or default of a table, needs another object or one of its columns.</summary>
internal readonly record struct Dependency(int Target, int TargetColumn = 0)
{
    /// <summary>It goes with the target even without CASCADE.</summary>
    public bool IsAutomatic { get; init; }

    /// <summary>The dependent's own column that has the need, or 0 if the whole object has it.</summary>
    public int Column { get; init; }

    /// <summary>Only that column's default has the need.</summary>
    public bool IsDefault { get; init; }
}

/// <summary>Something in the database. Objects refer to each other by id, so a rename reaches all who refer to them.</summary>
internal abstract record DbObject
{
    /// <summary>The <see cref="ExtensionId"/> of what a host has made.</summary>
    public const int Host = -1;

    /// <summary>Negative for the engine's own objects, and 0 until it is stored.</summary>
    public int Id { get; init; }

    /// <summary>The id of its schema, or 0 if it is in none.</summary>
    public int SchemaId { get; init; }

    public string Name { get; init; } = "";

    /// <summary>The extension that made it, or 0.</summary>
    public int ExtensionId { get; init; }

    public SourceLocation Location { get; init; }

    public string? Comment { get; init; }

    public EquatableArray<FormerName> FormerNames { get; init; }

    public IReadOnlyList<Option> Options { get; init; } = [];

    /// <summary>The part of its statement that is kept as SQL: the query of a view, the body of a routine, all of a trigger.</summary>
    public StoredSql? Definition { get; init; }

    /// <summary>What messages call it.</summary>
    public abstract string Noun { get; }

    /// <summary>Whether the schema's files define it.</summary>
    public bool IsDeclared => Id > 0 && ExtensionId == 0;

    public bool IsTemporary => SchemaId == ObjectStore.TemporarySchema;

    /// <summary>Whether its name is among those of the relations in its schema.</summary>
    public bool IsRelationOrIndex => this is RelationObject or ConstraintObject { HasIndex: true };

    /// <summary>Whether its name is among those of the types in its schema.</summary>
    public bool IsType => this is TypeObject or RelationObject { Kind: not ObjectKind.Sequence };

    public IEnumerable<Dependency> Dependencies =>
        OwnDependencies.Append(new(SchemaId)).Append(new(ExtensionId) { IsAutomatic = true }).Where(dependency => dependency.Target > 0);

    /// <summary>The names other than its own by which <see cref="ObjectStore.Mentioning"/> finds it.</summary>
    public virtual IEnumerable<string> MentionedNames => Definition?.TableNames ?? [];

    /// <summary>The objects that it is a part or a child of.</summary>
    public virtual IEnumerable<int> Owners => [];

    protected virtual IEnumerable<Dependency> OwnDependencies => [];
}

internal sealed record SchemaObject : DbObject
{
    public override string Noun => "schema";
}

/// <param name="IsKnown">Whether the types that it defines are known.</param>
internal sealed record ExtensionObject(bool IsKnown) : DbObject
{
    public override string Noun => "extension";
}
