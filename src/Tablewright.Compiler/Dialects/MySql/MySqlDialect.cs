using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Effects;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Printing;
using Tablewright.Compiler.Dialects.MySql.Replay;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql;

/// <summary>MySQL and MariaDB. What either of them accepts is accepted.</summary>
internal sealed class MySqlDialect : Dialect
{
    public override string Name => "mysql";

    public override Checkpoint Start => MySqlSession.Start;

    public override NeedRules NeedRules { get; } = new(ChecksKeys: true, ChecksViews: true, ChecksCode: false);

    public override StatementSplitter CreateSplitter(SourceText source) => new MySqlSplitter(new(source));

    public override SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics) =>
        new MySqlParser(source, tokens, diagnostics);

    public override StatementTraits CreateTraits() => new MySqlTraits(CreateSplitter);

    public override SchemaReplay CreateReplay(ReplayLog log, Checkpoint start) => new MySqlReplay(new(log, start));

    public override CatalogSnapshot CreateSnapshot(ReplayLog log, Checkpoint end) => new MySqlSnapshot(new(log, end));

    public override IStatementBinder CreateBinder(ReplayLog log, Checkpoint end) => new MySqlBinder(new(log, end), log.Source);

    public override DdlWriter CreateWriter(Checkpoint end) => new MySqlWriter(new(new(CancellationToken.None), end));
}
