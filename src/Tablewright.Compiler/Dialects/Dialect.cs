using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects;

/// <summary>The parts of the compiler that one engine has its own of.</summary>
internal abstract class Dialect : ISqlReader
{
    public abstract string Name { get; }

    /// <summary>An empty database. It is always the same object, so that replays from it can be kept.</summary>
    public abstract Checkpoint Start { get; }

    public abstract NeedRules NeedRules { get; }

    /// <summary>The SQL of what the database of a known host starts with, if the engine has such a host.</summary>
    public virtual SqlFile? HostObjects => null;

    public abstract StatementSplitter CreateSplitter(SourceText source);

    public abstract SqlParser CreateParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics);

    /// <summary>A reader for the statements of one file.</summary>
    public abstract StatementTraits CreateTraits();

    public abstract SchemaReplay CreateReplay(ReplayLog log, Checkpoint start);

    public abstract CatalogSnapshot CreateSnapshot(ReplayLog log, Checkpoint end);

    /// <summary>A binder for one statement, whose text is the log's.</summary>
    public abstract IStatementBinder CreateBinder(ReplayLog log, Checkpoint end);

    public abstract DdlWriter CreateWriter(Checkpoint end);

    /// <param name="start">The database as it is.</param>
    /// <param name="goal">The database as it is to be.</param>
    /// <param name="isOnline">Whether to keep locks short, where the engine has forms for that.</param>
    public abstract IPlanner CreatePlanner(Checkpoint start, Checkpoint goal, bool isOnline);

    /// <summary>A finder for one migration.</summary>
    public abstract HazardFinder CreateHazardFinder();

    /// <summary>A statement as it stands in a file.</summary>
    public virtual string Terminate(string sql) => $"{sql};";

    /// <summary>
    /// Parses a text that is one statement, as a program would send it. Unlike those of a schema's file, its queries, writes and calls
    /// get their whole trees. Returns null after reporting an error.
    /// </summary>
    public Statement? ParseStatement(SourceText source, DiagnosticList diagnostics) => ParseStatement(source, diagnostics, out _);

    /// <summary>The same, with the statement's tokens.</summary>
    public Statement? ParseStatement(SourceText source, DiagnosticList diagnostics, out IReadOnlyList<Token> tokens)
    {
        tokens = [];
        var statements = CreateSplitter(source).Split(keepsRows: true).Take(2).ToList();
        if (statements is [var only])
        {
            tokens = WithParameters(source, only.Tokens);
            return CreateParser(source, tokens, diagnostics).ParseSingleStatement();
        }

        var (problem, at) = statements is [_, var next] ? ("another starts here", next.Tokens[0].Span) : ("there is none", source.Whole);
        diagnostics.Add(SchemaRules.Syntax, $"Expected one statement, but {problem}.", source.Locate(at));
        return null;
    }

    /// <summary>Makes tokens of the parameters that only we know, and the engine's lexer does not.</summary>
    protected virtual IReadOnlyList<Token> WithParameters(SourceText source, IReadOnlyList<Token> tokens) => tokens;
}
