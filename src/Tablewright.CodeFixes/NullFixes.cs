using System.Composition;
using Microsoft.CodeAnalysis.CSharp;
using static Tablewright.CodeFixes.Edits;

namespace Tablewright.CodeFixes;

/// <summary>Selects an outer-joined item with <c>OrNull()</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class OrNullFix() : MechanicalFix(Rules.NeedsOrNull)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint)
    {
        const string Title = "Select it with OrNull()";
        if (node.Parent?.Parent?.Parent is InvocationExpressionSyntax call && call.Expression.GetLastToken() is { Text: "SelectFrom" } verb)
        {
            return (Title, [new(verb.Span, "Select"), After(node, $".OrNull()).From({node}")]);
        }

        return (Title, Call(node, "OrNull()"));
    }
}

/// <summary>Turns <c>== null</c> into <c>IsNull()</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class IsNullFix() : MechanicalFix(Rules.ComparedWithNull)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint)
    {
        if (node is not BinaryExpressionSyntax comparison)
        {
            return null;
        }

        var call = comparison.IsKind(SyntaxKind.EqualsExpression) ? "IsNull()" : "IsNotNull()";
        var tested = comparison.Left.DescendantTokens().Any(token => token.IsKind(SyntaxKind.NullKeyword))
            && comparison.Right is not LiteralExpressionSyntax ? comparison.Right : comparison.Left;
        return ($"Use {call}", [new(node.Span, $"{AsOperand(tested)}.{call}")]);
    }
}

/// <summary>Turns <c>== null</c> into <c>is null</c> where C# asks whether a variable holds an expression.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class IsPatternFix() : MechanicalFix(Rules.ConditionInCSharp)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        node is BinaryExpressionSyntax { Left: IdentifierNameSyntax, OperatorToken: { Text: "==" or "!=" } sign } test
        && test.Right.IsKind(SyntaxKind.NullLiteralExpression)
            ? ("Test the variable with 'is'", [new(sign.Span, sign.Text == "==" ? "is" : "is not")])
            : null;
}

/// <summary>Leaves the NULLs out of the subquery of a <c>NotIn</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class NotInFix() : MechanicalFix(Rules.NotInNullable)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        hint is null ? null : ("Leave out the NULLs", Call(node, $"Where({hint}.IsNotNull())"));
}
