using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Postgres.Replay;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres;

/// <summary>PostgreSQL, up to version 18.</summary>
internal sealed class PostgresDialect() : SqlDialect(DialectName)
{
    public const string DialectName = "postgres";

    internal override StatementSplitter CreateSplitter(SourceText source) => new PostgresSplitter(new(source, source.Whole));

    private protected override SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics) =>
        new PostgresParser(source, tokens, diagnostics);

    private protected override SchemaReplay CreateReplay(ReplayLog log) => new PostgresReplay(log);
}
