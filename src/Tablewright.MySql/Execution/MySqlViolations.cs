using System.Text.RegularExpressions;
using MySqlConnector;

namespace Tablewright.MySql.Execution;

/// <summary>The servers name what was violated only in their messages, which are read here as far as they are in English.</summary>
internal static partial class MySqlViolations
{
    private const int MySqlCheck = 3819;
    private const int MariaDbCheck = 4025;

    public static ConstraintViolationException? Translate(MySqlException error) => (int)error.ErrorCode switch
    {
        1062 or 1586 => new UniqueViolationException(Describe(error, Duplicate())),
        1216 or 1217 or 1451 or 1452 => new ForeignKeyViolationException(Describe(error, ForeignKey())),
        1048 or 1364 => new NotNullViolationException(Describe(error, NullColumn())),
        MySqlCheck or MariaDbCheck when error.SqlState == "23000" || (int)error.ErrorCode == MySqlCheck =>
            new CheckViolationException(Describe(error, Check())),
        _ => null,
    };

    private static Violation Describe(MySqlException error, Regex pattern)
    {
        var groups = pattern.Match(error.Message).Groups;
        List<string> All(string name) =>
            [.. groups[name].Captures.Select(found => found.Value.Replace("``", "`", StringComparison.Ordinal))];
        return new(error, All("table").FirstOrDefault(), All("constraint").FirstOrDefault(), All("column"));
    }

    // MySQL puts the table before the key, and MariaDB does not.
    [GeneratedRegex(@"for key '((?<table>[^'.]+)\.)?(?<constraint>[^']+)'$")]
    private static partial Regex Duplicate();

    [GeneratedRegex(@"\.`(?<table>([^`]|``)+)`, CONSTRAINT `(?<constraint>([^`]|``)+)`( FOREIGN KEY \((`(?<column>([^`]|``)+)`(, )?)+\))?")]
    private static partial Regex ForeignKey();

    [GeneratedRegex(@"^\w+ '(?<column>.+)' (cannot|doesn't)")]
    private static partial Regex NullColumn();

    [GeneratedRegex(
        @"^Check constraint '(?<constraint>.+)' is|^CONSTRAINT `(?<constraint>([^`]|``)+)` failed for `.+`\.`(?<table>([^`]|``)+)`$")]
    private static partial Regex Check();
}
