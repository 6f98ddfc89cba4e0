using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Expanding;

/// <summary>Reads Liquibase's formatted SQL, whose comments divide it into changesets and say which of them run.</summary>
internal sealed class FormattedChangelog(SourceText source, string dialect, string? environment, List<SchemaDiagnostic> diagnostics)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant;

    private static readonly Regex Header = new(@"\A[\s\uFEFF]*(--[^\r\n]*\s+)*?--\s*liquibase\s*formatted", Options);
    private static readonly Regex ChangeSet = new(@"^[ \t]*--[ \t]*changeset[ \t]+[^\r\n]*:[^\r\n]*", Options);
    private static readonly Regex Property = new(@"^[ \t]*--[ \t]*property[ \t]+[^\r\n]*", Options);
    private static readonly Regex Include = new(@"^[ \t]*--[ \t]*include(?<all>All)?[ \t]+(file|path):[^\r\n]*", Options);
    private static readonly Regex Remark = new(@"^[ \t]*--(rollback|comment|precondition|validCheckSum)[^\r\n]*", Options);
    private static readonly Regex Ignored =
        new(@"^[ \t]*--[ \t]*ignoreLines:(start[\s\S]*?(--[ \t]*ignoreLines:end|\z)|(?<count>\d+))", Options);
    private static readonly Regex OnlyOn = new(
        @"--\s*preconditions[^\r\n]*onFail:(mark_ran|continue)[\s\S]*--\s*precondition-dbms\s+type:(?<engines>\S+)", Options);
    private static readonly Regex MayBeSkipped = new(
        @"--\s*preconditions[^\r\n]*onFail:(mark_ran|continue)[\s\S]*--\s*precondition-(\w+-exists|sql-check\s+expectedResult:(?!0|f))"
        + @"[\s\S]*^\s*(create|alter|drop)\s+table\b",
        Options);

    private readonly string _engine = Engines.Choose(dialect, Find(ChangeSet, source).Select(line => Attribute(line, "dbms")));

    /// <summary>The values that it gives to variables.</summary>
    public IEnumerable<(string Name, string Value)> Properties =>
        from line in Find(Property, source)
        where Applies(line) && Attribute(line, "name") is not null
        select (Attribute(line, "name")!, Attribute(line, "value") ?? "");

    public static bool IsOne(SourceText source) => Header.IsMatch(source.Text);

    /// <summary>The changesets that run, each ended by a semicolon.</summary>
    /// <param name="include">Gives what takes the place of the line that includes a file, or null if it is not found.</param>
    public SourceText ToSql(Func<Span, string, Edit?> include)
    {
        List<Edit> edits =
            [.. Find(Remark, source).Select(line => new Edit(ToolSyntax.SpanOf(line))), .. Find(Ignored, source).Select(Ignore)];
        var (changeSets, includes) = (Find(ChangeSet, source), Find(Include, source));
        foreach (var (line, i) in changeSets.Select((line, i) => (line, i)))
        {
            var next = i + 1 < changeSets.Count ? changeSets[i + 1].Index : source.Text.Length;
            var body =
                new Span(line.Index + line.Length, includes.Find(other => other.Index > line.Index && other.Index < next)?.Index ?? next);
            var runs = Applies(line) && Engines.IsListed(OnlyOn.Match(source[body]).Groups["engines"].Value, _engine);
            edits.Add(new(runs ? ToolSyntax.SpanOf(line) : new(line.Index, body.End), ";"));
            edits.AddRange(ToolSyntax.EndStatements(source.Text, body, Attribute(line, "endDelimiter")));
            if (runs && MayBeSkipped.IsMatch(source[body]))
            {
                Warn(line, Preconditions.NotEvaluated);
            }
        }

        foreach (var line in includes.Where(Applies))
        {
            if (!line.Groups["all"].Success && include(ToolSyntax.SpanOf(line), Attribute(line, "file") ?? "") is { } edit)
            {
                edits.Add(edit);
            }
            else
            {
                Warn(line, "Liquibase would read other files here, which are not followed. Include each by a path that leads to it.");
            }
        }

        return SourceBuilder.Apply(source, edits);
    }

    private static List<Match> Find(Regex pattern, SourceText source) => [.. pattern.Matches(source.Text).Cast<Match>()];

    private static string? Attribute(Match line, string name) =>
        Regex.Match(
            line.Value, $@"\s{name}:[ ]?(""(?<value>[^""]*)""|(?<value>(\S*,[ ]+(?![^\s:]*:))*\S*))", Options) is { Success: true } found
            ? found.Groups["value"].Value
            : null;

    private bool Applies(Match line) => Engines.IsListed(Attribute(line, "dbms"), _engine)
        && Environments.Matches(Attribute(line, "contextFilter") ?? Attribute(line, "context"), environment)
        && Ascii.ToLower(Attribute(line, "ignore") ?? "") != "true";

    private Edit Ignore(Match lines)
    {
        var end = lines.Index + lines.Length;
        for (var left = Ascii.ToInteger(lines.Groups["count"].Value) ?? -1; left >= 0 && end < source.Text.Length; left--)
        {
            end = source.Text.IndexOf('\n', end) is >= 0 and var lineEnd ? lineEnd + 1 : source.Text.Length;
        }

        return new(new(lines.Index, end));
    }

    private void Warn(Match line, string message) =>
        diagnostics.Add(new(SchemaRules.NotFollowed, message, source.Locate(ToolSyntax.SpanOf(line))));
}
