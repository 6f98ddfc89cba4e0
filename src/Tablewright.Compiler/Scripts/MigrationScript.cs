using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Scripts;

/// <summary>What a migrator needs to know of a file besides its statements. The generator and the tool both ask here.</summary>
public static class MigrationScript
{
    private static readonly Regex NoTransaction = new(
        @"^[ \t\uFEFF]*--[ \t]*((tablewright:)?no-transaction|\+goose[ \t]+no[ \t]+transaction|migrate:up[ \t]+transaction:false"
        + @"|\+migrate[ \t]+up[ \t]+notransaction|atlas:txmode[ \t]+none|evolve-tx-off|-*[ \t]*tern:[ \t]*disable-tx"
        + @"|changeset[ \t].*[ \t]runInTransaction:false)\b",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant);

    /// <summary>
    /// The SHA-256, in lower-case hex, of the text as UTF-8 without a byte order mark, with line feeds for line ends and without
    /// white space at its end. History tables hold it, so it can never change.
    /// </summary>
    public static string Checksum(SqlFile file)
    {
        var text = file.Text.TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd(' ', '\t', '\n');
        using var sha = SHA256.Create();
        return string.Concat(
            sha.ComputeHash(Encoding.UTF8.GetBytes(text)).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }

    /// <summary>
    /// The statements as one text, for the runtime's <c>SchemaScript</c>. Each has three fields that end in a NUL, which no file
    /// holds: its line and its traits, with U+0001 after the line and between the traits; its SQL; and either nothing or a plus sign and
    /// its COPY data.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="script">What a project has made of it, if one has.</param>
    public static string Pack(ParsedFile file, PlannedScript? script = null)
    {
        var (packed, reader) = (new StringBuilder(), file.Dialect.CreateTraits());
        using var statements = file.Dialect.CreateSplitter(file.Source).Split().Where(tokens => tokens.IsForEngine).GetEnumerator();
        foreach (var statement in file.GetScript())
        {
            var traits = statements.MoveNext()
                ? reader.Of(statements.Current.Tokens).Concat(StatementOrigins.Of(statements.Current, file, script?.Path))
                : [];
            traits = packed.Length == 0 && script?.Refusal is { } refusal ? traits.Append($"{Traits.Refused}={refusal}") : traits;
            packed.Append(statement.Line.ToString(CultureInfo.InvariantCulture)).Append('\u0001')
                .Append(string.Join("\u0001", traits.Where(trait => trait.IndexOfAny(['\0', '\u0001']) < 0))).Append('\0')
                .Append(statement.Sql).Append('\0')
                .Append(statement.CopyData is null ? "" : "+").Append(statement.CopyData).Append('\0');
        }

        return packed.ToString();
    }

    /// <summary>Whether a comment asks for the file to run outside a transaction, in our words or those of another tool.</summary>
    public static bool OptsOutOfTransaction(PlannedScript script) =>
        script.OptsOutOfTransaction || NoTransaction.IsMatch(script.File.File.Text.Replace('\r', '\n'));
}
