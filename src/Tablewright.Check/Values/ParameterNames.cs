using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Check.Calls;
using Tablewright.Check.Project;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Values;

/// <summary>Names new parameters after their values. Equal values share one, so that two expressions which were equal stay so.</summary>
internal sealed class ParameterNames(SqlCall call)
{
    private readonly Dictionary<(bool IsQuoted, string Code), string> _names = [];

    public string Of(WrittenValue value)
    {
        var key = (value.IsQuoted, value.ToCSharp());
        if (!_names.TryGetValue(key, out var name))
        {
            var stem = name = StemOf(value.Holes.First().Value.Syntax);
            for (var number = 2; IsTaken(name, value); number++)
            {
                name = $"{stem}{number}";
            }

            _names[key] = name;
        }

        return name;
    }

    /// <summary>The last name in the code that is no method's.</summary>
    private static string StemOf(SyntaxNode code) => code.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>()
        .Where(name => (name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : (SyntaxNode)name).Parent
            is not InvocationExpressionSyntax)
        .Select(name => name.Identifier.ValueText.TrimStart('_'))
        .LastOrDefault(name => name != "Value" && Ascii.IsWord(name) && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None) ?? "value";

    private bool IsTaken(string name, WrittenValue value) => _names.Values.Contains(name, Ascii.IgnoreCase)
        || Regex.IsMatch(value.Statement.Text.Source.Text, $@"[@:$]{name}\b", OwnCode.AnyCase)
        || call.Parameters?.Value.Bare().Type?.GetMembers().Any(member => Ascii.IgnoreCase.Equals(member.Name, name)) is true;
}
