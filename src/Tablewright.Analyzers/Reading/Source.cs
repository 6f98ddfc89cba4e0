using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers.Reading;

/// <summary>Something that stands in FROM, as far as the code shows it.</summary>
/// <param name="origin">The expression that makes it, behind any locals.</param>
internal sealed class Source(IOperation origin)
{
    /// <summary>Its alias or else its own name, if that is a constant.</summary>
    public string? Name { get; init; }

    /// <summary>The generated table or view that it reads.</summary>
    public TableFacts? Table { get; init; }

    /// <summary>It is a derived or common table, made in this body. Each of those differs from all others, whatever its name.</summary>
    public bool IsDerived { get; init; }

    /// <summary>The query of a derived or common table.</summary>
    public Statement? Query { get; init; }

    public IOperation Origin => origin;

    public bool Is(Source other) => origin == other.Origin
        || (Table is not null && other.Table is not null && Table.Is(other.Table) && Name is not null && Name == other.Name);

    /// <summary>False only where they are certain to differ.</summary>
    public bool MayBe(Source other) => (this, other) switch
    {
        ({ Table: { } a }, { Table: { } b }) => a.Is(b) && (Name is null || other.Name is null || Name == other.Name),
        ({ IsDerived: true }, { IsDerived: true }) => origin == other.Origin,
        ({ Table: not null }, _) => other.MayBeTable,
        (_, { Table: not null }) => MayBeTable,
        _ => true,
    };

    public override string ToString() => Name ?? Table?.Name ?? origin.Syntax.ToString();

    private bool MayBeTable => origin.Type.LibraryName() is not ("DerivedTable" or "ArrayItems");
}
