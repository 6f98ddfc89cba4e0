using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Syntax;

/// <summary>The comments by which migration tools, and people without one, divide a file.</summary>
internal static class MigrationMarkers
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>What may stand around a heading, as in <c>-- ==== Down ====</c> or <c>-- !Downs</c>.</summary>
    private const string Frame = @"[-=#*!@+:\[\] \t]*";

    private static readonly Regex Down = new(
        @"^--\s*(\+goose\s+down|migrate:\s*down|\+migrate\s+down|//\s*@undo|!downs)\b|^---- create above / drop below ----"
        + $@"|^--{Frame}down[ \t]+migration{Frame}$",
        Options);

    /// <summary>Over a comment, "Rollback" only introduces a note on how to undo the file by hand.</summary>
    private static readonly Regex DownHeading = new(
        $@"\G--{Frame}(down(grade)?|(rollback|undo)(?![^\r\n]*[\r\n]\s*(--|/\*)))([ \t]+(migration|script))?{Frame}([\r\n]|$)", Options);

    private static readonly Regex Up = new(
        @"(?<=(^|[\r\n])[ \t\uFEFF]*)--([ \t]*(\+goose[ \t]+up|migrate:[ \t]*up|\+migrate[ \t]+up|!ups)\b"
        + $@"|{Frame}up(grade)?([ \t]+(migration|script))?{Frame}(?=[\r\n]))",
        Options);

    private static readonly Regex StatementEnd = new(@"^--(> statement-breakpoint|\s*\+(goose|migrate)\s+statementend)\b", Options);

    /// <summary>A bare heading such as <c>-- Down</c> counts only after one such as <c>-- Up</c>.</summary>
    public static bool StartsDownSection(string comment, string text, int position) =>
        Down.IsMatch(comment) || (DownHeading.IsMatch(text, position) && FindUpSection(text, 0) < position);

    public static bool EndsStatement(string comment) => StatementEnd.IsMatch(comment);

    /// <summary>Where the next up section starts, or the end of the text.</summary>
    public static int FindUpSection(string text, int from) => Up.Match(text, from) is { Success: true } match ? match.Index : text.Length;
}
