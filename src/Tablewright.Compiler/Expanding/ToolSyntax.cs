using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Expanding;

/// <summary>Turns what a migration tool reads in a file, and the engine would not, into plain SQL.</summary>
internal static class ToolSyntax
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant;

    private static readonly Regex AtlasDelimiter = new(@"^--[ \t]*atlas:delimiter[ \t]+(?<delimiter>[^\r\n]+)", Options);
    private static readonly Regex AtlasPart = new(@"^-- (?<name>\S+) --[ \t]*\r?$", Options);
    private static readonly Regex BlockHeading = new(@"^/\*[-=* \t]*(up|down|rollback|undo)[-=* \t]*\*/(?=[ \t]*\r?$)", Options);
    private static readonly Regex PlayHeading = new(@"^#[ \t-]*!Ups", Options);
    private static readonly Regex PlaySyntax = new(@"^#|;;", Options);

    public static SourceText Remove(SourceText source, string? delimiter)
    {
        // Each of these tools says so at the top.
        var head = source.Text[..Math.Min(source.Text.Length, 2000)];
        List<Edit> edits = [];
        if (head.Contains("atlas:txtar"))
        {
            edits.AddRange(OtherAtlasParts(source.Text));
        }

        if (PlayHeading.IsMatch(head))
        {
            edits.AddRange(
                PlaySyntax.Matches(source.Text).Cast<Match>().Select(found => new Edit(SpanOf(found), found.Length == 1 ? "--" : ";")));
        }

        if (BlockHeading.IsMatch(head))
        {
            edits.AddRange(BlockHeading.Matches(source.Text).Cast<Match>().Select(found => new Edit(SpanOf(found), found.Result("-- $1"))));
        }

        if (AtlasDelimiter.Match(head) is { Success: true } directive)
        {
            edits.Add(new(SpanOf(directive)));
            delimiter = directive.Groups["delimiter"].Value.Trim();
        }

        return SourceBuilder.Apply(source, edits.Concat(EndStatements(source.Text, source.Whole, delimiter)));
    }

    /// <summary>Puts a semicolon in place of each delimiter at the end of a line.</summary>
    public static IEnumerable<Edit> EndStatements(string text, Span within, string? delimiter)
    {
        var spelled = (delimiter ?? "").Trim('"').Replace(@"\n", "\n").Replace(@"\r", "").Replace(@"\s*", "").Replace(@"\$", "$");
        var mark = spelled.Trim().Trim('$').Length > 0 ? spelled.Trim().TrimStart('^').TrimEnd('$') : spelled.Trim();
        var pattern = mark switch
        {
            "" when spelled.Length > 1 => $@"(?=(\r?\n){{{spelled.Length}}})",
            "" or ";" => null,

            // These also divide, end comments or end words.
            "/" or [>= 'A' and <= 'Z' or >= 'a' and <= 'z', ..] => $@"(?<=(^|;|\bend\b)[ \t]*){Regex.Escape(mark)}(?=[ \t]*\r?$)",

            // Where it follows AS it is a dollar quote, and so are the others.
            ['$', ..] when Regex.IsMatch(text[within.Start..within.End], $@"\b(as|do)\s*{Regex.Escape(mark)}", Options) => null,
            _ => $@"{Regex.Escape(mark)}(?=[ \t]*\r?$)",
        };
        return pattern is null ? [] : Regex.Matches(text[within.Start..within.End], pattern, Options).Cast<Match>()
            .Select(found => new Edit(new(within.Start + found.Index, within.Start + found.Index + found.Length), ";"));
    }

    public static Span SpanOf(Capture found) => new(found.Index, found.Index + found.Length);

    /// <summary>An archive has the migration beside its checks and its undo.</summary>
    private static IEnumerable<Edit> OtherAtlasParts(string text)
    {
        var parts = AtlasPart.Matches(text).Cast<Match>().ToList();
        return parts
            .Select((part, i) =>
                (Name: part.Groups["name"].Value, Span: new Span(part.Index, i + 1 < parts.Count ? parts[i + 1].Index : text.Length)))
            .Where(part => part.Name != "migration.sql" && part.Name.EndsWith(".sql", StringComparison.Ordinal))
            .Select(part => new Edit(part.Span));
    }
}
