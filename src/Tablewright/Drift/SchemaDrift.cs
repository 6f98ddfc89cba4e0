namespace Tablewright;

/// <summary>How a live database differs from the schema that the program was compiled against.</summary>
public sealed class SchemaDrift
{
    internal SchemaDrift(IReadOnlyList<SchemaDifference> differences) => Differences = differences;

    /// <summary>The differences, the breaking ones first.</summary>
    public IReadOnlyList<SchemaDifference> Differences { get; }

    /// <summary>Whether any of them can make the program fail or misbehave.</summary>
    public bool IsBreaking => Differences.Any(difference => difference.IsBreaking);

    /// <summary>The differences, one on each line.</summary>
    public override string ToString() => Differences.Count == 0 ? "No differences." : string.Join(Environment.NewLine, Differences);
}

/// <summary>One difference between a live database and the compiled schema.</summary>
/// <param name="Subject">The table, column or enum: <c>public.book.title</c>.</param>
/// <param name="Description">How it differs.</param>
/// <param name="IsBreaking">Whether it can make the program fail or misbehave.</param>
public sealed record SchemaDifference(string Subject, string Description, bool IsBreaking)
{
    /// <summary>The difference as one line.</summary>
    public override string ToString() => $"{(IsBreaking ? "breaking" : "harmless")}: {Subject}: {Description}";
}
