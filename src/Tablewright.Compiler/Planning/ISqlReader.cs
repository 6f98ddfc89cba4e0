using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Planning;

/// <summary>The parts of a dialect by which a planner reads SQL, its own included.</summary>
internal interface ISqlReader
{
    StatementSplitter CreateSplitter(SourceText source);

    SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics);

    SchemaReplay CreateReplay(ReplayLog log, Checkpoint start);
}
