using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>
/// The result of compiling a schema. It holds all that could be understood, errors or not. Two are equal when the same C# and the same
/// diagnostics come of them.
/// </summary>
public sealed record SchemaCompilation
{
    private readonly Dialect _dialect;
    private readonly Checkpoint _end;
    private readonly StatementChecker _checker;

    internal SchemaCompilation(Dialect dialect, Checkpoint end, Catalog catalog, EquatableArray<SchemaDiagnostic> diagnostics) =>
        (_dialect, _end, _checker, Catalog, Diagnostics) = (dialect, end, new(dialect, end, catalog), catalog, diagnostics);

    /// <summary>What the files define, as far as C# is made of it.</summary>
    public Catalog Catalog { get; }

    /// <summary>The faults found, those of parsing included.</summary>
    public EquatableArray<SchemaDiagnostic> Diagnostics { get; }

    /// <summary>How many files had to be replayed, because no earlier compilation had the same ones up to them.</summary>
    public int ReplayedFiles { get; internal init; }

    internal Checkpoint End => _end;

    /// <summary>What the first of <see cref="Files"/> ran on.</summary>
    internal Checkpoint? Start { get; init; }

    /// <summary>The files in the order in which they ran.</summary>
    internal IReadOnlyList<ParsedFile> Files { get; init; } = [];

    /// <summary>Gives the catalog and the diagnostics.</summary>
    public void Deconstruct(out Catalog catalog, out EquatableArray<SchemaDiagnostic> diagnostics) =>
        (catalog, diagnostics) = (Catalog, Diagnostics);

    /// <summary>The statements, without their semicolons, that make an empty database into the one that the files leave.</summary>
    public IReadOnlyList<string> ToDdl() => _dialect.CreateWriter(_end).WriteAll();

    /// <inheritdoc/>
    public bool Equals(SchemaCompilation? other) => Catalog == other?.Catalog && Diagnostics == other.Diagnostics;

    /// <inheritdoc/>
    public override int GetHashCode() => Catalog.GetHashCode();

    /// <summary>Checks and types one statement, as the engine would at prepare. Bad input never throws.</summary>
    /// <param name="source">The text that it stands in.</param>
    /// <param name="span">Where it stands, with any comments and semicolon.</param>
    /// <param name="types">The types of those parameters that are not to get one from their context.</param>
    /// <param name="cancellationToken">Stops the check.</param>
    internal CheckedStatement Check(
        SourceText source, Span span, IReadOnlyList<GivenType>? types = null, CancellationToken cancellationToken = default) =>
        _checker.Check(source, span, types ?? [], cancellationToken);
}
