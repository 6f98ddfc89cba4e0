using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Sqlite.Replay;
using Tablewright.Compiler.Sqlite.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite;

/// <summary>SQLite.</summary>
internal sealed class SqliteDialect() : SqlDialect(DialectName)
{
    public const string DialectName = "sqlite";

    internal override StatementSplitter CreateSplitter(SourceText source) => new SqliteSplitter(new(source));

    private protected override SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics) =>
        new SqliteParser(source, tokens, diagnostics);

    private protected override SchemaReplay CreateReplay(ReplayLog log) => new SqliteReplay(log);
}
