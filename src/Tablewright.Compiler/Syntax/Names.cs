using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A dotted name.</summary>
internal sealed record ObjectName(IReadOnlyList<Name> Parts)
{
    public ObjectName(Name name)
        : this([name])
    {
    }

    public Name Last => Parts[^1];

    /// <summary>The part before the last: a schema, or the table of a column.</summary>
    public Name? Qualifier => Parts.Count > 1 ? Parts[^2] : null;

    public Span Span => Parts[0].Span.To(Last.Span);

    public ObjectName WithoutLast() => new([.. Parts.Take(Parts.Count - 1)]);

    public ObjectName WithLast(string text) => new(Parts.With(Parts.Count - 1, Last with { Text = text }));

    public override string ToString() => string.Join(".", Parts);
}

/// <summary>A type as written.</summary>
internal sealed record TypeName(ObjectName Name, Span Span)
{
    /// <summary>Its name without any schema.</summary>
    public string Word => Name.Last.Text;

    /// <summary>What stands in parentheses after the name.</summary>
    public IReadOnlyList<string> Modifiers { get; init; } = [];

    public bool IsArray { get; init; }

    /// <summary>The fields of an interval: <c>day to second</c>.</summary>
    public string? Fields { get; init; }

    /// <summary>The name is that of a column, whose type is meant: <c>book.id%TYPE</c>.</summary>
    public bool IsTypeOfColumn { get; init; }

    /// <summary>The labels of MySQL's <c>ENUM(...)</c> or <c>SET(...)</c>.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public bool IsUnsigned { get; init; }

    public bool IsZeroFilled { get; init; }

    /// <summary>The character set that it names, or that its collation belongs to.</summary>
    public string? CharacterSet { get; init; }

    /// <summary>The collation that it names, or <c>_bin</c> for the binary one of whichever character set it has.</summary>
    public string? Collation { get; init; }
}
