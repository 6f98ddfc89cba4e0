using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Effects;
using Tablewright.Compiler.Dialects.MySql.Hazards;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Planning;
using Tablewright.Compiler.Dialects.MySql.Printing;
using Tablewright.Compiler.Dialects.MySql.Replay;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Planning;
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

    public override HazardFinder CreateHazardFinder() => new MySqlHazards();

    public override IPlanner CreatePlanner(Checkpoint start, Checkpoint goal, bool isOnline) =>
        new MySqlPlanner(this, start, goal);

    /// <summary>The command-line client would end a routine at the first semicolon of its body.</summary>
    public override string Terminate(string sql)
    {
        var tokens = new MySqlLexer(new(new SqlFile("", sql))).ReadAll();
        var delimiter = Enumerable.Range(2, sql.Length).Select(length => new string('/', length)).First(mark => !sql.Contains(mark));
        return tokens.Exists(token => token.Key == ";") ? $"DELIMITER {delimiter}\n{sql} {delimiter}\nDELIMITER ;" : $"{sql};";
    }
}
