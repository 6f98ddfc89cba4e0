using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Diagnostics;

/// <summary>A kind of fault in a schema.</summary>
/// <param name="Id">Its id, which is never reused.</param>
/// <param name="Title">What it is, in a few words.</param>
/// <param name="IsError">Whether it fails the build; otherwise it is a warning.</param>
public sealed record SchemaRule(string Id, string Title, bool IsError)
{
    /// <summary>It is less than a warning, since what it finds may be meant.</summary>
    internal bool IsSuggestion { get; init; }

    internal string Severity => IsError ? "error" : IsSuggestion ? "hazard" : "warning";
}

/// <summary>A fault in a schema file.</summary>
/// <param name="Rule">Its kind.</param>
/// <param name="Message">What is wrong and what to do. It is plain text, not a format string.</param>
/// <param name="Location">Where it is.</param>
public sealed record SchemaDiagnostic(SchemaRule Rule, string Message, SourceLocation Location)
{
    /// <summary>The name that was not found, if that is the fault.</summary>
    internal string? MissingName { get; init; }

    /// <summary>Whether running its file would harm a table that the file does not mean, so that the migrator refuses it.</summary>
    internal bool StopsMigrator { get; init; }

    /// <summary>The form that compilers print.</summary>
    public override string ToString() => $"{Location}: {Rule.Severity} {Rule.Id}: {Message}";
}
