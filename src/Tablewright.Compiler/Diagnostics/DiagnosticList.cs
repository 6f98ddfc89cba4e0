using System.Collections.Immutable;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Diagnostics;

/// <summary>Collects diagnostics in order, without repeats, and only so many for each file.</summary>
internal sealed class DiagnosticList
{
    /// <summary>All that it holds. Setting an earlier value takes back what was added since.</summary>
    public DiagnosticContents Contents { get; set; } = DiagnosticContents.Empty;

    public IReadOnlyList<SchemaDiagnostic> Items => Contents.Items;

    /// <summary>Whether the file has so many errors that reading more of it would help nobody.</summary>
    public bool IsFull(string path) => Contents.Counts.GetValueOrDefault((path, true)) > Limits.DiagnosticsPerFile;

    public bool HasErrorIn(string path) => Contents.Counts.ContainsKey((path, true));

    public void Add(SchemaRule rule, string message, SourceLocation location) => Add(new(rule, message, location));

    public void Add(SchemaDiagnostic diagnostic)
    {
        var (items, seen, counts) = Contents;
        var key = (diagnostic.Location.Path, diagnostic.Rule.IsError);
        var count = counts.GetValueOrDefault(key);
        if (count > Limits.DiagnosticsPerFile || seen.Contains(diagnostic))
        {
            return;
        }

        var listed = count < Limits.DiagnosticsPerFile ? diagnostic : diagnostic with
        {
            Message = $"{diagnostic.Message} Further {(key.IsError ? "errors" : "warnings")} in this file are not listed.",
        };
        Contents = new(items.Add(listed), seen.Add(diagnostic), counts.SetItem(key, count + 1));
    }
}

/// <summary>What a <see cref="DiagnosticList"/> holds at one time.</summary>
internal sealed record DiagnosticContents(
    ImmutableList<SchemaDiagnostic> Items,
    ImmutableHashSet<SchemaDiagnostic> Seen,
    ImmutableDictionary<(string Path, bool IsError), int> Counts)
{
    public static DiagnosticContents Empty { get; } = new([], [], ImmutableDictionary<(string, bool), int>.Empty);
}
