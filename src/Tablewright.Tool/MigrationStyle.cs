using System.Text.RegularExpressions;
using Tablewright.Compiler;

namespace Tablewright.Tool;

/// <summary>The comments by which a migration tool reads a file.</summary>
/// <param name="Mark">The pattern that tells its files.</param>
/// <param name="Up">What a file starts with. A name stands for <c>{0}</c>.</param>
/// <param name="UpOutside">The same for a file that must get no transaction.</param>
/// <param name="Down">What the section that undoes a file starts with, if the tool has such.</param>
internal sealed record MigrationStyle(string Mark, string Up, string UpOutside, string? Down = null)
{
    private static readonly MigrationStyle[] Known =
    [
        new(@"\+goose\s+up", "-- +goose Up\n", "-- +goose NO TRANSACTION\n-- +goose Up\n", "-- +goose Down\n")
        {
            Whole = "-- +goose StatementBegin\n{0};\n-- +goose StatementEnd",
        },
        new(@"\+migrate\s+up", "-- +migrate Up\n", "-- +migrate Up notransaction\n", "-- +migrate Down\n")
        {
            Whole = "-- +migrate StatementBegin\n{0};\n-- +migrate StatementEnd",
        },
        new("migrate:up", "-- migrate:up\n", "-- migrate:up transaction:false\n", "-- migrate:down\n") { Whole = "{0};" },
        new(
            @"liquibase\s+formatted",
            "--liquibase formatted sql\n\n--changeset tablewright:{0}\n",
            "--liquibase formatted sql\n\n--changeset tablewright:{0} runInTransaction:false\n")
        {
            Whole = "{0};",
            KeepsWhole = " splitStatements:false",
        },
    ];

    public static MigrationStyle Plain { get; } = new("", "", $"{WrittenMigration.NoTransaction}\n");

    /// <summary>How a statement with semicolons in it is written, if the tool does not read files as the engine's client does.</summary>
    public string? Whole { get; init; }

    /// <summary>What the heading needs where the file has such a statement.</summary>
    public string KeepsWhole { get; init; } = "";

    public static MigrationStyle Of(string text) => Array.Find(
        Known, style => Regex.IsMatch(text, $@"^\uFEFF?\s*--\s*{style.Mark}", RegexOptions.IgnoreCase | RegexOptions.Multiline)) ?? Plain;

    /// <summary>Our own migrator leaves out a file's BEGIN and COMMIT. Any other has to be told to keep out.</summary>
    public string Heading(string name, MigrationPart part, bool hasOwnTransaction)
    {
        var heading = part.RunsInTransaction && (!hasOwnTransaction || this == Plain) ? Up : UpOutside;
        return heading.Replace("{0}", name + (part.Statements.Any(HasSemicolon) ? KeepsWhole : ""), StringComparison.Ordinal);
    }

    /// <summary>The text of a part, for this tool.</summary>
    public string TextOf(MigrationPart part) => Whole is null ? part.Sql : part.TextWith(
        sql => HasSemicolon(sql) ? Whole.Replace("{0}", sql, StringComparison.Ordinal) : $"{sql};");

    private static bool HasSemicolon(string sql) => sql.Contains(';', StringComparison.Ordinal);
}
