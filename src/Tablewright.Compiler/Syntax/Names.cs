using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>An identifier as the engine stores it.</summary>
internal sealed record Name(string Text, Span Span)
{
    public override string ToString() => Text;
}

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
    /// <summary>What stands in parentheses after the name.</summary>
    public IReadOnlyList<string> Modifiers { get; init; } = [];

    public bool IsArray { get; init; }

    /// <summary>The fields of an interval: <c>day to second</c>.</summary>
    public string? Fields { get; init; }

    /// <summary>The name is that of a column, whose type is meant: <c>book.id%TYPE</c>.</summary>
    public bool IsTypeOfColumn { get; init; }
}
