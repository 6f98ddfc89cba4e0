namespace Tablewright.Check;

/// <summary>Something to report.</summary>
/// <param name="Diagnostic">What and where.</param>
/// <param name="IsLocal">
/// It is a fault of the piece of text that it stands in, as a wrong name is, and not of the way that pieces are put together.
/// </param>
internal sealed record Finding(Diagnostic Diagnostic, bool IsLocal = false)
{
    public Finding(DiagnosticDescriptor rule, Location place, string message, bool isLocal = false)
        : this(Diagnostic.Create(rule, place, message), isLocal)
    {
    }

    public bool IsError => Diagnostic.DefaultSeverity == DiagnosticSeverity.Error;

    public (string Id, Location Place) Key => (Diagnostic.Id, Diagnostic.Location);
}

/// <summary>What has come of checking some SQL.</summary>
internal sealed class Verdict
{
    public List<Finding> Findings { get; } = [];

    /// <summary>Why not all of it could be checked, or null if it was.</summary>
    public string? Gap { get; private set; }

    /// <summary>Whether the names of at least one statement were held against a schema.</summary>
    public bool IsBound { get; set; }

    public static Verdict Unchecked(string why) => new() { Gap = why };

    /// <summary>The first reason is the one that is told.</summary>
    public void NoteGap(string? why) => Gap ??= why;
}
