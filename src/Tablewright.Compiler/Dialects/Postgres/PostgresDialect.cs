using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Effects;
using Tablewright.Compiler.Dialects.Postgres.Hazards;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Planning;
using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Dialects.Postgres.Replay;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres;

/// <summary>PostgreSQL, up to version 18.</summary>
internal sealed class PostgresDialect : Dialect
{
    public override string Name => "postgres";

    public override Checkpoint Start => PostgresSession.Start;

    public override NeedRules NeedRules { get; } = new(ChecksKeys: true, ChecksViews: true, ChecksCode: true)
    {
        IsBuiltIn = name => BuiltInCatalog.Objects.Named(name).Count > 0,
        NamesOfExtension = name =>
            from row in BuiltInCatalog.FindExtension(name)?.Rows ?? []
            let fields = row.Split('\t')
            select new ObjectKey(fields[0] == "function" ? NameSpace.Routine : NameSpace.Relation, null, fields[1]),
    };

    public override SqlFile HostObjects => Supabase.Objects;

    public override StatementSplitter CreateSplitter(SourceText source) => new PostgresSplitter(new(source, source.Whole));

    public override SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics) =>
        new PostgresParser(source, tokens, diagnostics);

    public override StatementTraits CreateTraits() => new PostgresTraits(CreateSplitter);

    public override SchemaReplay CreateReplay(ReplayLog log, Checkpoint start) => new PostgresReplay(new(log, start));

    public override CatalogSnapshot CreateSnapshot(ReplayLog log, Checkpoint end) => new PostgresSnapshot(new(log, end));

    public override IStatementBinder CreateBinder(ReplayLog log, Checkpoint end) => new PostgresBinder(new(log, end));

    public override DdlWriter CreateWriter(Checkpoint end) => new PostgresWriter(end.Store);

    public override HazardFinder CreateHazardFinder() => new PostgresHazards(this);

    public override IPlanner CreatePlanner(Checkpoint start, Checkpoint goal, bool isOnline) =>
        new PostgresPlanner(this, start, goal, isOnline);

    protected override IReadOnlyList<Token> WithParameters(SourceText source, IReadOnlyList<Token> tokens) =>
        NamedParameters.In(source, tokens);
}
