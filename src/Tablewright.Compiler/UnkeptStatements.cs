using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>Finds the statements of a schema whose effects the store does not keep, and which no written migration has.</summary>
internal static class UnkeptStatements
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;
    private const string Rights = @"grant|revoke|alter\b.*\bowner\s+to";

    private static readonly Regex GivesRights = new($@"^({Rights})\b", Options);

    private static readonly Regex Unkept = new(
        $@"^({Rights}|alter\s+default\s+privileges|security\s+label|create\s+(role|user|subscription)|insert|replace|copy"
        + @"|(select|call)\b(?![^(]*\b(set_config|setval)\b)"
        + @"|comment\s+on\s+(rule|collation|cast|statistics|event|publication|server|text\s+search))\b",
        Options);

    /// <summary>Those that only the goal has, and those that gave rights on an object which the migration makes anew.</summary>
    public static IEnumerable<SchemaDiagnostic> Find(SchemaCompilation start, SchemaCompilation goal, IReadOnlyList<string> remade)
    {
        var applied = new HashSet<string>(StatementsOf(start).Select(statement => statement.Sql), StringComparer.OrdinalIgnoreCase);
        foreach (var (sql, place) in StatementsOf(goal))
        {
            var words = GivesRights.IsMatch(sql) ? Regex.Split(sql, @"\W+") : [];
            var message = !applied.Contains(sql)
                ? "Privileges, rows and calls are not compared. If the database needs this statement, add it to the migration."
                : remade.FirstOrDefault(name => words.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } lost
                    ? $"The migration makes '{lost}' anew, without its privileges. Add this statement to it."
                    : null;
            if (message is not null)
            {
                yield return new(SchemaRules.NotCarriedOver, message, place);
            }
        }
    }

    private static IEnumerable<(string Sql, SourceLocation Place)> StatementsOf(SchemaCompilation schema) =>
        from file in schema.Files
        from statement in file.Script
        let sql = file.Source[statement.Span]
        where Unkept.IsMatch(sql)
        select (NormalForm.OfCode(sql), file.Source.Locate(statement.Span));
}
