using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tablewright.Check.Project;

/// <summary>
/// Searches the text of a project's C# for signs that what looks like a fault is none. It is asked only when there is such a fault, and
/// a sign that misleads, as one in a comment may, costs a finding but never makes one.
/// </summary>
internal sealed class OwnCode(Compilation compilation)
{
    public const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private const string Defining = @"\bCREATE\s+(\w+\s+){0,3}?(TABLE|VIEW|FUNCTION|PROCEDURE|TYPE|SEQUENCE|EXTENSION)\b"
        + @"|\bALTER\s+TABLE\b[^;]{1,200}?\b(ADD|RENAME|CHANGE)\b|\bINTO\s+TEMP|\bATTACH\s"
        + @"|\bCreate(Function|Aggregate|Collation)\b|\bSQLiteFunction\b";

    private readonly Lazy<List<(SyntaxTree Tree, string Text)>> _files = new(() =>
    [
        .. compilation.SyntaxTrees.Where(tree => !tree.FilePath.Contains("Tablewright.Generator"))
            .Select(tree => (tree, tree.GetText().ToString())),
    ]);

    private readonly ConcurrentDictionary<string, List<string>> _statements = new();

    public static bool HasWord(string text, string word) => Regex.IsMatch(text, $@"(?<!\w){Regex.Escape(word)}(?!\w)", AnyCase);

    public bool Has(string text) => _files.Value.Exists(file => file.Text.Contains(text));

    /// <summary>The text of each C# statement or member in which a pattern matches.</summary>
    public List<string> StatementsWith(string pattern) => _statements.GetOrAdd(pattern, _ =>
    [
        .. from file in _files.Value
           from match in Regex.Matches(file.Text, pattern, AnyCase).Cast<Match>()
           let token = file.Tree.GetRoot().FindToken(match.Index)
           where token.Span.Contains(match.Index)
           select token.Parent!.AncestorsAndSelf()
               .First(node => node is StatementSyntax or MemberDeclarationSyntax or CompilationUnitSyntax)
               .ToString(),
    ]);

    /// <summary>Whether EF Core makes tables for the program, and its model has one of that name.</summary>
    public bool MayHaveEntity(string table) => (Has("EnsureCreated") || Has("MigrationBuilder"))
        && StatementsWith(@"\bDbSet<|\b(To|Create)?Table\(|\bEntity<").Exists(statement => HasWord(statement, table));

    /// <summary>Whether the program may itself make a table, a column or a function of that name.</summary>
    public bool MayDefine(string name) => StatementsWith(Defining).Exists(statement => HasWord(statement, name));
}
