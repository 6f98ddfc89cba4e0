using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Effects;
using Tablewright.Compiler.Dialects.Sqlite.Hazards;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Planning;
using Tablewright.Compiler.Dialects.Sqlite.Printing;
using Tablewright.Compiler.Dialects.Sqlite.Replay;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite;

/// <summary>SQLite.</summary>
internal sealed class SqliteDialect : Dialect
{
    public override string Name => "sqlite";

    public override Checkpoint Start => SqliteSession.Start;

    public override NeedRules NeedRules { get; } = new(ChecksKeys: false, ChecksViews: false, ChecksCode: false);

    public override StatementSplitter CreateSplitter(SourceText source) => new SqliteSplitter(new(source));

    public override SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics) =>
        new SqliteParser(source, tokens, diagnostics);

    public override StatementTraits CreateTraits() => new SqliteTraits(CreateSplitter);

    public override SchemaReplay CreateReplay(ReplayLog log, Checkpoint start) => new SqliteReplay(new(log, start));

    public override CatalogSnapshot CreateSnapshot(ReplayLog log, Checkpoint end) => new SqliteSnapshot(new(log, end));

    public override IStatementBinder CreateBinder(ReplayLog log, Checkpoint end) => SqliteBinder.For(new(log, end));

    public override DdlWriter CreateWriter(Checkpoint end) => new SqliteWriter(end.Store);

    public override HazardFinder CreateHazardFinder() => new SqliteHazards();

    public override IPlanner CreatePlanner(Checkpoint start, Checkpoint goal, bool isOnline) =>
        new SqlitePlanner(this, start, goal);
}
