using System.Text.RegularExpressions;

namespace Tablewright.Migrations;

/// <summary>
/// The traits of a statement in a library that was compiled with version 1.0, whose generator wrote none. They are read from the start
/// of its text, which is as much as that version knew.
/// </summary>
internal static partial class FirstReleaseTraits
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.Singleline;

    public static IEnumerable<string> Of(string sql, string dialect)
    {
        sql = sql.StartsWith("DROP", StringComparison.OrdinalIgnoreCase) ? Comment().Replace(sql, " ") : sql;
        (string Trait, bool Applies)[] tests =
        [
            (Traits.RefusesTransaction, dialect == "mysql" ? !ChangesOnlyRows().IsMatch(sql) : RefusesTransaction().IsMatch(sql)),
            (Traits.Concurrent, dialect == "postgres" && Concurrent().IsMatch(sql)),
            (Traits.PrefersNoTransaction, RunsAlone().IsMatch(sql)),
            (Traits.BeginsOrCommits, BeginsOrCommits().IsMatch(sql)),
            (Traits.RunsCode, true),
            (Traits.ChangesSession, ChangesSession().IsMatch(sql)),
            (Traits.Rebuilds, dialect == "sqlite" && Rebuilds().IsMatch(sql)),
        ];
        var names = Named().Match(sql);
        var trait = names.Groups["drop"].Success ? Traits.Removes : Traits.CreatesSchema;
        return tests.Where(test => test.Applies).Select(test => test.Trait).Concat(
            names.Groups["name"].Captures.Select(name => $"{trait}={Quotes().Replace(name.Value, "")}"));
    }

    [GeneratedRegex(
        @"^(VACUUM|PRAGMA\s+(\w+\.)?journal_mode|(CREATE\s+(UNIQUE\s+)?INDEX|DROP\s+INDEX|REINDEX\s+\w+)\s+CONCURRENTLY)\b"
        + @"|^ROLLBACK\b(?!(\s+(WORK|TRANSACTION))?\s+TO\b)|^DO\b.*[;\s]COMMIT\s*;",
        Options)]
    private static partial Regex RefusesTransaction();

    [GeneratedRegex(@"^(CREATE\s+(UNIQUE\s+)?INDEX|DROP\s+INDEX|REINDEX\s+\w+)\s+CONCURRENTLY\b", Options)]
    private static partial Regex Concurrent();

    [GeneratedRegex(@"/\*.*?\*/|--[^\n]*", Options)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(INSERT|UPDATE|DELETE|REPLACE|SELECT|WITH|SET\s+@\w|(BEGIN|START\s+TRANSACTION|COMMIT)$)", Options)]
    private static partial Regex ChangesOnlyRows();

    [GeneratedRegex(@"^(PRAGMA|ALTER\s+TYPE\s.*\sADD\s+VALUE)\b", Options)]
    private static partial Regex RunsAlone();

    [GeneratedRegex(@"^(BEGIN|START|COMMIT|END)\b", Options)]
    private static partial Regex BeginsOrCommits();

    [GeneratedRegex(@"^(SET|PRAGMA)\b", Options)]
    private static partial Regex ChangesSession();

    [GeneratedRegex(@"^(DROP\s+TABLE|PRAGMA\s+foreign_keys\s*[=(]\s*'?(OFF|0|FALSE|NO))\b", Options)]
    private static partial Regex Rebuilds();

    [GeneratedRegex(
        @"^((?<drop>DROP\s+TABLE)|CREATE\s+SCHEMA)\s+(IF\s+(NOT\s+)?EXISTS\s+)?((?<name>[^\s,]+)\s*,\s*)*(?<name>[^\s,]+)", Options)]
    private static partial Regex Named();

    [GeneratedRegex("""["`\[\]]""")]
    private static partial Regex Quotes();
}
