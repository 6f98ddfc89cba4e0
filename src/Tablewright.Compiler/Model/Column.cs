using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>How the database fills a column by itself.</summary>
public enum Generation
{
    /// <summary>It does not, other than by a default.</summary>
    None,

    /// <summary>An identity that an insert may override, or a rowid alias.</summary>
    ByDefault,

    /// <summary>An identity that cannot be written.</summary>
    Always,

    /// <summary>Computed from other columns.</summary>
    Computed,
}

/// <summary>A column of a relation, a field of a composite type or a column of a function's result.</summary>
/// <param name="Name">Its present name.</param>
/// <param name="Type">Its type.</param>
/// <param name="IsNullable">For a table, that it has no NOT NULL of its own. For a view, that a null could not be ruled out.</param>
/// <param name="Location">Where it was declared.</param>
public sealed record Column(string Name, DataType Type, bool IsNullable, SourceLocation Location)
{
    /// <summary>The SQL of its own default. A domain's is <see cref="DataType.HasDefault"/>.</summary>
    public string? Default { get; init; }

    /// <summary>How the database fills it.</summary>
    public Generation Generation { get; init; }

    /// <summary>The SQL of the expression of a computed column.</summary>
    public string? Computation { get; init; }

    /// <summary>The text of <c>COMMENT ON</c>.</summary>
    public string? Comment { get; init; }

    /// <summary>Its earlier names, oldest first.</summary>
    public EquatableArray<FormerName> FormerNames { get; init; }
}
