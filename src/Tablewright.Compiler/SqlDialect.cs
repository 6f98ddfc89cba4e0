using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Dialects.MySql;
using Tablewright.Compiler.Dialects.Postgres;
using Tablewright.Compiler.Dialects.Sqlite;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>The schema compiler for one engine: text to syntax, and syntax to a catalog. Bad input never throws.</summary>
public sealed class SqlDialect
{
    private readonly Dialect _parts;

    private SqlDialect(Dialect parts) => _parts = parts;

    /// <summary>The dialects.</summary>
    public static IReadOnlyList<SqlDialect> All { get; } = [new(new PostgresDialect()), new(new SqliteDialect()), new(new MySqlDialect())];

    /// <summary>The name that settings and the command line use.</summary>
    public string Name => _parts.Name;

    /// <summary>Finds a dialect by its name, in any letter case.</summary>
    public static SqlDialect? Find(string name) =>
        All.FirstOrDefault(dialect => dialect.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Parses one file. The result depends on no other file, so it can be kept until this one changes.</summary>
    public ParsedFile Parse(SqlFile file, CancellationToken cancellationToken = default)
    {
        var source = new SourceText(file);
        var diagnostics = new DiagnosticList();
        List<Statement> statements = [];
        List<(Span, string?, Span?)> script = [];
        if (FindUnreadable(source) is { } unreadable)
        {
            diagnostics.Add(unreadable);
        }
        else
        {
            foreach (var tokens in CreateSplitter(source).Split().TakeWhile(_ => !diagnostics.IsFull(file.Path)))
            {
                cancellationToken.ThrowIfCancellationRequested();
                statements.AddRange(_parts.CreateParser(source, tokens.Tokens, diagnostics).ParseStatements());
                DamagedText.Report(tokens.Tokens, source, diagnostics);
                if (tokens.IsForEngine)
                {
                    script.Add((tokens.Span, tokens.Replacement, tokens.Data));
                }
            }
        }

        return new(this, file, source, statements, diagnostics.Items) { Script = script };
    }

    /// <summary>
    /// Replays the files that <see cref="MigrationFiles.Arrange"/> keeps, in its order, into an empty database. Files that have been
    /// compiled before, and after the same files, are not replayed again.
    /// </summary>
    public SchemaCompilation Compile(IEnumerable<ParsedFile> files, CancellationToken cancellationToken = default)
    {
        var state = _parts.Start;
        var replayed = 0;
        foreach (var given in MigrationFiles.Arrange(files, file => file.File.Path))
        {
            var file = given.Dialect == this ? given : Parse(given.File, cancellationToken);
            if (file.Replays.Find(state) is not { } next)
            {
                var replay = _parts.CreateReplay(new(cancellationToken) { Findings = state.Findings }, state);
                next = file.Replays.Keep(state, replay.Run(file.Source, file.Statements, file.Diagnostics));
                replayed++;
            }

            state = next;
        }

        var log = new ReplayLog(cancellationToken) { Findings = state.Findings };
        var catalog = _parts.CreateSnapshot(log, state).Take(Name);
        return new(_parts, state, catalog, log.Diagnostics.Items.ToEquatableArray()) { ReplayedFiles = replayed };
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <inheritdoc cref="Dialect.ParseStatement"/>
    internal Statement? ParseStatement(SourceText source, DiagnosticList diagnostics) => _parts.ParseStatement(source, diagnostics);

    internal StatementTraits CreateTraits() => _parts.CreateTraits();

    internal StatementSplitter CreateSplitter(SourceText source) => _parts.CreateSplitter(source);

    private static SchemaDiagnostic? FindUnreadable(SourceText source)
    {
        if (source.Text.Length > Limits.FileLength)
        {
            var message = $"The file is longer than {Limits.FileLength:N0} characters. Dump the schema without its data.";
            return new(SchemaRules.Limit, message, new(source.Path, 0, 0, new(1, 1), new(1, 1)));
        }

        // UTF-16 without a byte order mark, and UTF-32, arrive with a NUL beside every letter.
        var nul = source.Text.IndexOf('\0');
        return nul < 0
            ? null
            : new(
                SchemaRules.Encoding,
                "The file holds NUL characters, so it is not UTF-8 text. Save it as UTF-8.",
                source.Locate(new(nul, nul + 1)));
    }
}
