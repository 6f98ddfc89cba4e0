using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Expanding;

/// <summary>What went into the SQL of a file besides its text, and what was wrong with that.</summary>
internal sealed class Expansion(FileSettings settings)
{
    public FileSettings Settings => settings;

    /// <summary>Whether the SQL depends on other files, found or not.</summary>
    public bool NamesOtherFiles { get; set; }

    /// <summary>The files that it names, each with whether it reads it.</summary>
    public List<(string Path, bool IsRead)> Included { get; } = [];

    public List<SchemaDiagnostic> Diagnostics { get; } = [];
}

/// <summary>
/// Makes the SQL that a file stands for: with the values of its variables, with the files that it includes, and without what its tool
/// would pass over.
/// </summary>
/// <param name="dialect">The dialect's name.</param>
/// <param name="split">Makes the dialect's splitter.</param>
/// <param name="settings">The file's settings, which hold for those that it includes too.</param>
/// <param name="tree">Where to find those, or null to leave them out.</param>
internal sealed class Expander(string dialect, Func<SourceText, StatementSplitter> split, FileSettings settings, FileTree? tree)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant;
    private const int MostIncludes = 10_000;

    private static readonly Regex Placeholder = new(VariableSyntax.Placeholder, RegexOptions.CultureInvariant);
    private static readonly Regex MayHaveCommands =
        new(@"\\(set|ir?|include\w*|if|q|quit)\b|^[ \t\uFEFF]*(source|\\\.|\.read)[ \t]", Options);
    private static readonly Regex Command = new(@"^(\\(?<name>\.|\w+)|(?<name>\.?\w+))\s*(?<arguments>.*?)[\s;]*$", Options);
    private static readonly Regex Quit = new(@"^\\q(uit)?\b", Options);
    private static readonly HashSet<string> Including = Ascii.Words("i include ir include_relative source . .read");

    private readonly PsqlState _psql = new(settings);

    /// <summary>The files being read, from the outermost on.</summary>
    private readonly List<string> _open = [];
    private int _includes;

    public Expansion Result { get; } = new(settings);

    /// <summary>Says why an included file cannot be read, if it cannot.</summary>
    public required Func<SourceText, SchemaDiagnostic?> FindFault { get; init; }

    public SourceText Expand(SourceText source, string path)
    {
        _open.Add(path);
        var values = settings;
        if (FormattedChangelog.IsOne(source))
        {
            var changelog = new FormattedChangelog(source, dialect, settings.Environment, Result.Diagnostics);
            values = values.WithDefaults(changelog.Properties);
            source = changelog.ToSql((line, name) => Include(Find(name, isBeside: false), source, line));
        }

        source = Fill(ToolSyntax.Remove(source, settings.Delimiter), values);
        if (_open.Count > 1 || settings.Variables.Count > 0 || MayHaveCommands.IsMatch(source.Text))
        {
            source = RunClient(source);
        }

        _open.RemoveAt(_open.Count - 1);
        return source;
    }

    private static SourceText Fill(SourceText source, FileSettings values) => values.Variables.Count == 0 ? source : SourceBuilder.Apply(
        source,
        from Match found in Placeholder.Matches(source.Text)
        let name = found.Groups["name"].Value
        let value = values.ValueOf(name)
        where value is not null && value != found.Value
        select new Edit(ToolSyntax.SpanOf(found), value) { Variable = (name, VariableForm.AsItIs) });

    /// <summary>Does what the engine's command-line client would do before it sends anything.</summary>
    private SourceText RunClient(SourceText source)
    {
        List<Edit> edits = [];
        var branches = new Branches(edits);
        var end = 0;
        foreach (var statement in split(source).Split())
        {
            end = Math.Max(end, statement.EndIn(source));
            if (statement.Tokens[0] is { Kind: TokenKind.ClientCommand } last && Quit.IsMatch(last.Value) && branches.IsCertain)
            {
                edits.Add(new(new(last.Span.Start, source.Text.Length)));
                break;
            }

            if (statement.Tokens[0] is { Kind: TokenKind.ClientCommand } line && Command.Match(line.Value) is { Success: true } command)
            {
                edits.AddRange(
                    Run(Ascii.ToLower(command.Groups["name"].Value), command.Groups["arguments"].Value, line.Span, source, branches));
            }
            else
            {
                edits.AddRange(statement.Tokens.Where(token => token.IsVariable && source.Text[token.Span.Start] == ':')
                    .SelectMany(token => Variables.In(token, source)).Select(FillPsql).NotNull());
            }
        }

        // An undo section at the end of an included file must not take the rest of the outer one with it.
        return SourceBuilder.Apply(source, _open.Count > 1 ? [.. edits, new(new(end, source.Text.Length))] : edits);
    }

    private Edit? FillPsql(Substitution variable) => _psql.ValueOf(variable.Name) is { } value
        ? new(variable.Span, VariableSyntax.Write(value, variable.Form))
        {
            Variable = _psql.IsGiven(variable.Name) ? (variable.Name, variable.Form) : null,
        }
        : null;

    private IEnumerable<Edit> Run(string command, string arguments, Span line, SourceText source, Branches branches)
    {
        if (command is "if" or "elif" or "else" or "endif")
        {
            branches.Run(command, _psql.Decide(arguments), line);
        }
        else if (Including.Contains(command))
        {
            var name = command[0] == 'i'
                ? _psql.Read(arguments.Split([" --"], StringSplitOptions.None)[0])
                : arguments.Split(';')[0].Trim(' ', '\'', '"');
            var path = Find(name ?? arguments[Math.Max(0, arguments.IndexOf('/'))..], isBeside: command is "ir" or "include_relative");
            if (!branches.IsActive)
            {
                Result.Included.AddRange(path is null ? [] : [(path, false)]);
            }
            else if (Include(path, source, line) is { } edit)
            {
                return [edit];
            }
        }
        else if (branches.IsActive)
        {
            _psql.Run(command, arguments);
        }

        return [];
    }

    /// <summary>The client's working folder is not known. It is most often that of the first file, or one around it.</summary>
    private string? Find(string name, bool isBeside)
    {
        Result.NamesOtherFiles = true;
        return isBeside && name is not ['/', ..]
            ? tree?.FindBeside(name, _open[^1])
            : tree?.Find(name, _open[0]) ?? tree?.Find(name, _open[^1]);
    }

    private Edit? Include(string? path, SourceText source, Span line)
    {
        if (path is null)
        {
            return null;
        }

        var problem = _open.Contains(path) ? $"'{Paths.NameOf(path)}' is being read already, so it would include itself without end."
            : _open.Count > Limits.CallDepth || ++_includes > MostIncludes
                ? "Files include each other too deeply or too often to be followed."
            : null;
        var file = new SourceText(tree!.Read(path)!) { IsScript = true };
        if ((problem is null ? FindFault(file) : new(SchemaRules.BrokenOrder, problem, source.Locate(line))) is { } fault)
        {
            Result.Diagnostics.Add(fault);
            return new(line);
        }

        Result.Included.Add((path, true));
        var text = Expand(file, path);

        // The file before may lack its last semicolon, and so may this one.
        var whole = new SourceBuilder(source.Path).Write(";\n", source, line).Copy(text, text.Whole).Write("\n;", source, line).Build();
        return new(line) { Inserted = (whole, whole.Whole) };
    }
}
