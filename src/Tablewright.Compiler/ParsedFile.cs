using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Expanding;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>The syntax of one file, without its down sections. Two are equal when they are made of the same.</summary>
public sealed class ParsedFile : IEquatable<ParsedFile>
{
    internal ParsedFile(
        SqlDialect dialect,
        SqlFile file,
        SourceText source,
        IReadOnlyList<Statement> statements,
        IReadOnlyList<SchemaDiagnostic> diagnostics) =>
        (Dialect, File, Source, Statements, Diagnostics) = (dialect, file, source, statements, diagnostics);

    /// <summary>The dialect that parsed it.</summary>
    public SqlDialect Dialect { get; }

    /// <summary>The file.</summary>
    public SqlFile File { get; }

    internal SourceText Source { get; }

    internal IReadOnlyList<Statement> Statements { get; }

    internal IReadOnlyList<SchemaDiagnostic> Diagnostics { get; }

    internal IReadOnlyList<Outline> Outlines { get; init; } = [];

    /// <summary>How its source was made of the file.</summary>
    internal Expansion Origin { get; init; } = new(Project.FileSettings.None);

    /// <summary>The files that it names, each with whether it reads it.</summary>
    internal IReadOnlyList<(string Path, bool IsRead)> Included => Origin.Included;

    internal ReplayCache Replays { get; } = new();

    /// <summary>Where the statements are that go to the engine.</summary>
    internal IReadOnlyList<(Span Span, string? Replacement, Span? Data)> Script { get; init; } = [];

    /// <summary>The statements to send to the engine, without those that only its command-line client can run.</summary>
    public IReadOnlyList<ScriptStatement> GetScript()
    {
        // SQLite ends a comment at a line feed only.
        var endsLinesWithReturn = File.Text.IndexOf('\n') < 0;
        return
        [
            .. Script.Select(statement => new ScriptStatement(
                Source.Locate(statement.Span).Start.Line,
                statement.Replacement ?? (endsLinesWithReturn ? Source[statement.Span].Replace('\r', '\n') : Source[statement.Span]),
                statement.Data is { } data ? Source[data] : null)),
        ];
    }

    /// <inheritdoc/>
    public bool Equals(ParsedFile? other) => other is not null && Dialect == other.Dialect && File == other.File
        && Origin.Settings == other.Origin.Settings && Source.Text == other.Source.Text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ParsedFile);

    /// <inheritdoc/>
    public override int GetHashCode() => File.Path.GetHashCode();
}
