using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>The NOT NULL of a column. Since PostgreSQL 18 it is a constraint with a name; elsewhere the name is empty.</summary>
internal sealed record NotNull(string Name)
{
    public static NotNull Nameless { get; } = new("");

    /// <summary>The table declares it, and does not merely inherit it.</summary>
    public bool IsLocal { get; init; } = true;

    public bool NoInherit { get; init; }

    /// <summary>It is NOT VALID, so older rows may break it.</summary>
    public bool IsUnchecked { get; init; }
}

internal sealed record ColumnState(string Name, TypeRef Type, SourceLocation Location)
{
    /// <summary>Stays the same through renames, and is not used again after a drop.</summary>
    public int Number { get; init; }

    public NotNull? NotNull { get; init; }

    /// <summary>Its default, or how it is computed.</summary>
    public StoredSql? Expression { get; init; }

    public Generation Generation { get; init; }

    /// <summary>The table declares it, and does not merely inherit it.</summary>
    public bool IsLocal { get; init; } = true;

    /// <summary>For the column of a view, when it is never null.</summary>
    public Nullness Nulls { get; init; } = Nullness.Maybe;

    /// <summary>The SQL of the name of its collation, unless that is the default of its type or character set.</summary>
    public string? Collation { get; init; }

    /// <summary>The character set of a MySQL column of text.</summary>
    public string? CharacterSet { get; init; }

    /// <summary>A star leaves it out.</summary>
    public bool IsHidden { get; init; }

    public IReadOnlyList<Option> Options { get; init; } = [];

    public string? Comment { get; init; }

    public EquatableArray<FormerName> FormerNames { get; init; }

    public bool IsIdentity => Generation is Generation.Always or Generation.ByDefault;

    public bool IsComputed => Generation == Generation.Computed;

    public StoredSql? Default => IsComputed ? null : Expression;
}
