using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Diagnostics;

/// <summary>Collects diagnostics in order, without repeats, and only so many for each file.</summary>
internal sealed class DiagnosticList
{
    private readonly List<SchemaDiagnostic> _items = [];
    private readonly HashSet<SchemaDiagnostic> _seen = [];
    private readonly Dictionary<(string Path, bool IsError), int> _counts = [];

    public IReadOnlyList<SchemaDiagnostic> Items => _items;

    /// <summary>Whether the file has so many errors that reading more of it would help nobody.</summary>
    public bool IsFull(string path) => _counts.TryGetValue((path, true), out var count) && count > Limits.DiagnosticsPerFile;

    public bool HasErrorIn(string path) => _counts.ContainsKey((path, true));

    public void Add(SchemaRule rule, string message, SourceLocation location) => Add(new(rule, message, location));

    public void Add(SchemaDiagnostic diagnostic)
    {
        var key = (diagnostic.Location.Path, diagnostic.Rule.IsError);
        _counts.TryGetValue(key, out var count);
        if (count > Limits.DiagnosticsPerFile || !_seen.Add(diagnostic))
        {
            return;
        }

        _counts[key] = count + 1;
        _items.Add(count < Limits.DiagnosticsPerFile
            ? diagnostic
            : diagnostic with
            {
                Message = $"{diagnostic.Message} Further {(key.IsError ? "errors" : "warnings")} in this file are not listed.",
            });
    }
}
