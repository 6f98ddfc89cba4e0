using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Decides Liquibase's contexts, such as <c>!test and (eu or us)</c>, for an environment.</summary>
internal static class Environments
{
    private static readonly Regex Group = new(@"\(([^()]*)\)", RegexOptions.CultureInvariant);
    private static readonly Regex Or = new(@",|\bor\b", RegexOptions.CultureInvariant);
    private static readonly Regex And = new(@"\band\b", RegexOptions.CultureInvariant);

    /// <summary>The environments that a setting names, in lower case.</summary>
    public static string[] Named(string? setting) =>
        Ascii.ToLower(setting ?? "").Split([',', ' ', ';'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Without an environment Liquibase runs every changeset but those whose context has an <c>@</c>.</summary>
    public static bool Matches(string? context, string? setting)
    {
        var (expression, chosen) = (Ascii.ToLower(context ?? "").Trim(), Named(setting));
        if (expression.Length == 0 || (chosen.Length == 0 && !expression.Contains('@')))
        {
            return true;
        }

        while (Group.IsMatch(expression))
        {
            expression = Group.Replace(expression, group => IsTrue(group.Groups[1].Value) ? " :true " : " :false ");
        }

        return IsTrue(expression);

        bool IsTrue(string flat) => Or.Split(flat).Any(part => And.Split(part).All(term => IsTrueTerm(term.Trim())));

        bool IsTrueTerm(string term) => term is ['!', ..] ? !IsTrueTerm(term[1..].Trim())
            : term.StartsWith("not ", StringComparison.Ordinal) ? !IsTrueTerm(term[4..].Trim())
            : term == ":true" || chosen.Contains(term.TrimStart('@'));
    }
}
