using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Files;

/// <summary>The comments by which goose, dbmate, sql-migrate, tern, MyBatis and Drizzle divide a file.</summary>
internal static class MigrationMarkers
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Down =
        new(@"^--\s*(\+goose\s+down|migrate:down|\+migrate\s+down|//\s*@undo)\b|^---- create above / drop below ----", Options);

    private static readonly Regex Up = new(@"(?<=[\r\n][ \t]*)--[ \t]*(\+goose[ \t]+up|migrate:up|\+migrate[ \t]+up)\b", Options);
    private static readonly Regex StatementEnd = new(@"^--(> statement-breakpoint|\s*\+(goose|migrate)\s+statementend)\b", Options);

    public static bool StartsDownSection(string comment) => Down.IsMatch(comment);

    public static bool EndsStatement(string comment) => StatementEnd.IsMatch(comment);

    /// <summary>Where the next up section starts, or the end of the text.</summary>
    public static int FindUpSection(string text, int from) => Up.Match(text, from) is { Success: true } match ? match.Index : text.Length;
}
