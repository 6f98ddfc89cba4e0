using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects;

/// <summary>The parts of the compiler that one engine has its own of.</summary>
internal abstract class Dialect
{
    public abstract string Name { get; }

    /// <summary>An empty database. It is always the same object, so that replays from it can be kept.</summary>
    public abstract Checkpoint Start { get; }

    public abstract StatementSplitter CreateSplitter(SourceText source);

    public abstract SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics);

    public abstract SchemaReplay CreateReplay(ReplayLog log, Checkpoint start);

    public abstract CatalogSnapshot CreateSnapshot(ReplayLog log, Checkpoint end);

    public abstract DdlWriter CreateWriter(Checkpoint end);
}
