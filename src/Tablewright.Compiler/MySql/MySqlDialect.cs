using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.MySql.Replay;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql;

/// <summary>MySQL and MariaDB. What either of them accepts is accepted.</summary>
internal sealed class MySqlDialect() : SqlDialect(DialectName)
{
    public const string DialectName = "mysql";

    internal override StatementSplitter CreateSplitter(SourceText source) => new MySqlSplitter(new(source));

    private protected override SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics) =>
        new MySqlParser(source, tokens, diagnostics);

    private protected override SchemaReplay CreateReplay(ReplayLog log) => new MySqlReplay(log);
}
