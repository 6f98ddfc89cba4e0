using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Dialects.MySql;
using Tablewright.Compiler.Dialects.Postgres;
using Tablewright.Compiler.Dialects.Sqlite;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Expanding;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>The schema compiler for one engine: text to syntax, and syntax to a catalog. Bad input never throws.</summary>
public sealed class SqlDialect
{
    private readonly Dialect _parts;
    private readonly Lazy<HostObjects?> _host;

    private SqlDialect(Dialect parts)
    {
        _parts = parts;
        _host = new(() => parts.HostObjects is { } objects ? new(parts, Parse(objects)) : null);
    }

    /// <summary>The dialects.</summary>
    public static IReadOnlyList<SqlDialect> All { get; } = [new(new PostgresDialect()), new(new SqliteDialect()), new(new MySqlDialect())];

    /// <summary>The name that settings and the command line use.</summary>
    public string Name => _parts.Name;

    internal Dialect Parts => _parts;

    /// <summary>Finds a dialect by its name, in any letter case.</summary>
    public static SqlDialect? Find(string name) =>
        All.FirstOrDefault(dialect => dialect.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Parses one file that has no settings.</summary>
    public ParsedFile Parse(SqlFile file, CancellationToken cancellationToken = default) =>
        Parse(file, FileSettings.None, cancellationToken);

    /// <summary>Parses one file. The result depends on no other file, so it can be kept until this one changes.</summary>
    public ParsedFile Parse(SqlFile file, FileSettings settings, CancellationToken cancellationToken = default) =>
        Expand(file, new(file) { IsScript = true }, new(file.Path, settings), tree: null, cancellationToken);

    /// <summary>
    /// Replays the files that <see cref="MigrationFiles.Arrange"/> keeps, in its order, into an empty database, as an engine would run
    /// them. <see cref="SchemaProject"/> also follows what the files say of each other.
    /// </summary>
    public SchemaCompilation Compile(IEnumerable<ParsedFile> files, CancellationToken cancellationToken = default)
    {
        var arranged = MigrationFiles.Arrange(files, file => file.File.Path)
            .Select(file => file.Dialect == this ? file : Parse(file.File, file.Origin.Settings, cancellationToken));
        return Replay([.. arranged], isOnHost: false, cancellationToken);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <inheritdoc cref="Dialect.ParseStatement(SourceText, DiagnosticList)"/>
    internal Statement? ParseStatement(SourceText source, DiagnosticList diagnostics) => _parts.ParseStatement(source, diagnostics);

    internal StatementTraits CreateTraits() => _parts.CreateTraits();

    internal StatementSplitter CreateSplitter(SourceText source) => _parts.CreateSplitter(source);

    /// <summary>Parses a file with those that it includes, unless an earlier parse of it alone is all that there is to it.</summary>
    internal ParsedFile Load(ChosenFile chosen, ParsedFile? earlier, FileTree tree, CancellationToken cancellationToken)
    {
        if (earlier is { Origin.NamesOtherFiles: false } && earlier.Origin.Settings == chosen.Settings)
        {
            return earlier;
        }

        var file = chosen.Inline is { } inline ? new(inline.Path, inline.Text) : tree.Read(chosen.Path)!;
        return Expand(file, chosen.Inline ?? new(file) { IsScript = true }, chosen, tree, cancellationToken);
    }

    /// <summary>Parses the statements of a file in another order, or some of them.</summary>
    internal ParsedFile Reparse(ParsedFile file, SourceText source, CancellationToken cancellationToken) =>
        Parse(file.File, source, file.Origin, cancellationToken);

    /// <summary>Replays files in the order given. Those that have been replayed before, and after the same files, are not again.</summary>
    internal SchemaCompilation Replay(IReadOnlyList<ParsedFile> files, bool isOnHost, CancellationToken cancellationToken)
    {
        var start = isOnHost && _host.Value is { } host ? host.StartFor(files) : _parts.Start;
        var state = start;
        var replayed = 0;
        foreach (var file in files)
        {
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
        var diagnostics = log.Diagnostics.Items.Select(new LaterDefinitions(files).Explain);
        return new(_parts, state, catalog, diagnostics.ToEquatableArray()) { ReplayedFiles = replayed, Files = files, Start = start };
    }

    private ParsedFile Expand(SqlFile file, SourceText source, ChosenFile chosen, FileTree? tree, CancellationToken cancellationToken)
    {
        if (FindUnreadable(source) is { } unreadable)
        {
            return new(this, file, new(file with { Text = "" }), [], [unreadable]) { Origin = new(chosen.Settings) };
        }

        var expander = new Expander(Name, CreateSplitter, chosen.Settings, tree) { FindFault = FindUnreadable };
        var expanded = expander.Expand(source, chosen.Path);
        return Parse(file, expanded, expander.Result, cancellationToken);
    }

    private ParsedFile Parse(SqlFile file, SourceText source, Expansion origin, CancellationToken cancellationToken)
    {
        var diagnostics = new DiagnosticList();
        origin.Diagnostics.ForEach(diagnostics.Add);
        var outlines = new OutlineReader(source, _parts.NeedRules, CreateSplitter);
        List<Statement> statements = [];
        List<(Span, string?, Span?)> script = [];
        foreach (var tokens in CreateSplitter(source).Split().TakeWhile(_ => !diagnostics.IsFull(file.Path)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            statements.AddRange(_parts.CreateParser(source, tokens.Tokens, diagnostics).ParseStatements());
            DamagedText.Report(tokens.Tokens, source, diagnostics);
            outlines.Add(tokens);
            if (tokens.IsForEngine)
            {
                script.Add((tokens.Span, tokens.Replacement, tokens.Data));
            }
        }

        statements.AddRange(Hints.Read(source, CreateSplitter, diagnostics));
        return new(this, file, source, statements, diagnostics.Items) { Script = script, Outlines = outlines.Outlines, Origin = origin };
    }

    private static SchemaDiagnostic? FindUnreadable(SourceText source)
    {
        if (source.Text.Length > Limits.FileLength)
        {
            var message = $"The file is longer than {Limits.FileLength:N0} characters. Dump the schema without its data.";
            return new(SchemaRules.Limit, message, SourceLocation.StartOf(source.Path));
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
