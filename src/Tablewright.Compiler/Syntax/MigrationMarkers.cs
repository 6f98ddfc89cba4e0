using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Syntax;

/// <summary>The comments by which migration tools, and people without one, divide a file.</summary>
internal static class MigrationMarkers
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>What may stand around a heading, as in <c>-- ==== Down ====</c> or <c>-- !Downs</c>.</summary>
    private const string Frame = @"[-=#*!@+:<>/\[\] \t]*";
    private const string Noun = @"([ \t]+(migration|script|section|sql))?";

    /// <summary>A tool's name or a noun before the direction, as in <c>-- rambler up</c> or <c>-- Migration: Up</c>.</summary>
    private const string Lead = @"((rambler|migrate|migration|direction|begin|start)[: \t]+)?";

    private static readonly Regex Down = new(
        @"^--\s*(\+goose\s+down|migrate:\s*down|\+migrate\s+down|//\s*@undo|[- ]*!downs)\b|^---- create above / drop below ----"
        + $@"|^--{Frame}down[ \t]+migration{Frame}$",
        Options);

    /// <summary>Over a comment, "Rollback" only introduces a note on how to undo the file by hand.</summary>
    private static readonly Regex DownHeading = new(
        $@"\G--{Frame}{Lead}(down[ \t]+migration\b[^\r\n]*|down(grade)?|(rollback|undo|revert)(?![^\r\n]*[\r\n]\s*(--|/\*)))"
        + $@"{Noun}{Frame}([\r\n]|$)",
        Options);

    private static readonly Regex Up = new(
        @"(?<=(^|[\r\n])[ \t\uFEFF]*)--([ \t]*(\+goose[ \t]+up|migrate:[ \t]*up|\+migrate[ \t]+up|[- ]*!ups)\b"
        + $@"|{Frame}up[ \t]+migration\b|{Frame}{Lead}up(grade)?{Noun}{Frame}(?=[\r\n]))",
        Options);

    private static readonly Regex FirstDrop = new(
        @"\G(\s*--[^\r\n]*[\r\n])*\s*(alter\s+table\s+(if\s+exists\s+)?\S+\s+)?drop\s+((table|view|index|type|column)\s+)?(if\s+exists\s+)?"
        + @"(?<name>[^\s;,]+)",
        Options);

    private static readonly Regex CreateTable = new(@"\bcreate\s+table\s+(if\s+not\s+exists\s+)?(?<name>[^\s(]+)", Options);
    private static readonly Regex Removal = new(@"\b(drop|rename)\s", Options);

    /// <summary>What follows a comment on a column or a value, and could not start a statement.</summary>
    private static readonly Regex RestOfStatement = new(
        @"\G(?>(\s*--[^\r\n]*)*\s*)(?!(drop|alter|create|delete|update|insert|replace|truncate|revoke|grant|comment|rename|set|select|with"
        + @"|do|call|begin|start|pragma|delimiter|use)\b|/\*|;|\z)",
        Options);

    private static readonly Regex StatementEnd = new(@"^--((> statement-breakpoint|\s*\+(goose|migrate)\s+statementend)\b| ?;;)", Options);

    /// <summary>A bare heading such as <c>-- Down</c> counts only after one such as <c>-- Up</c>, or over what undoes the file.</summary>
    public static bool StartsDownSection(string comment, string text, int position) =>
        Down.IsMatch(comment)
        || (DownHeading.IsMatch(text, position) && (FindUpSection(text, 0) < position ? MayUndo(text, position) : Undoes(text, position)));

    public static bool HasSections(string text) => Up.IsMatch(text);

    public static bool EndsStatement(string comment) => StatementEnd.IsMatch(comment);

    /// <summary>Where the next up section starts, or the end of the text.</summary>
    public static int FindUpSection(string text, int from) => Up.Match(text, from) is { Success: true } match ? match.Index : text.Length;

    /// <summary>A heading inside a statement is a remark, and so is one over new tables.</summary>
    private static bool MayUndo(string text, int position)
    {
        var section = text[position..FindUpSection(text, position + 2)];
        var makesNewTable = CreateTable.Matches(section).Cast<Match>()
            .Any(create => !Regex.IsMatch(text[..position], $@"(?<!\w){Regex.Escape(create.Groups["name"].Value)}(?!\w)", Options));
        return !RestOfStatement.IsMatch(section) && (Removal.IsMatch(section) || !makesNewTable);
    }

    /// <summary>Whether the next statement drops what the text before has made, and no table is made after it.</summary>
    private static bool Undoes(string text, int position) =>
        FirstDrop.Match(text, position) is { Success: true } drop && !CreateTable.IsMatch(text, position) && Regex.IsMatch(
            text[..position],
            $@"\b(create\s+(unique\s+)?(table|view|index|type)|add(\s+column)?)\s+(if\s+not\s+exists\s+)?"
            + $@"{Regex.Escape(drop.Groups["name"].Value)}[\s(]",
            Options);
}
