using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>A file that counts for a schema.</summary>
internal sealed record ChosenFile(string Path, FileSettings Settings)
{
    /// <summary>Its place in a history. Files of different steps never change places; those without one go where they are needed.</summary>
    public string? Step { get; init; }

    /// <summary>When it runs, as one of <see cref="ScriptKinds"/>, if its name does not tell.</summary>
    public string? Kind { get; init; }

    /// <summary>A plan, journal or changelog names it.</summary>
    public bool IsListed { get; init; }

    /// <summary>Its SQL, where that stands inside a changelog.</summary>
    public SourceText? Inline { get; init; }

    public bool OptsOutOfTransaction { get; init; }
}

/// <summary>A file that does not count.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Reason">Why not, as the end of a sentence.</param>
internal sealed record LeftOutFile(string Path, string Reason)
{
    /// <summary>No release has taken it for a migration, so no history has it.</summary>
    public bool WasNeverRun { get; init; }
}
