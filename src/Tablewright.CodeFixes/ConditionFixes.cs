using System.Composition;
using Microsoft.CodeAnalysis.CSharp;
using static Tablewright.CodeFixes.Edits;

namespace Tablewright.CodeFixes;

/// <summary>Turns <c>Equals</c> into <c>==</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class EqualsFix() : MechanicalFix(Rules.EqualsOnExpression)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint)
    {
        var (left, right) = node switch
        {
            InvocationExpressionSyntax { ArgumentList.Arguments: [var first, var second] } => (first.Expression, second.Expression),
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access, ArgumentList.Arguments: [var only] } =>
                (access.Expression, only.Expression),
            _ => (null, null),
        };
        if (left is null || right is null)
        {
            return null;
        }

        var isNegated = node.Parent.IsKind(SyntaxKind.LogicalNotExpression);
        var whole = isNegated ? node.Parent! : node;
        var text = $"{AsOperand(left)} {(isNegated ? "!=" : "==")} {AsOperand(right)}";
        var standsAlone = whole.Parent is not ExpressionSyntax or LambdaExpressionSyntax or ParenthesizedExpressionSyntax
            || whole.Parent.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression;
        return ("Use ==", [new(whole.Span, standsAlone ? text : $"({text})")]);
    }
}

/// <summary>Turns <c>% 2 == 1</c> into <c>% 2 != 0</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class OddTestFix() : MechanicalFix(Rules.OddTest)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint)
    {
        if (node is not BinaryExpressionSyntax { OperatorToken: var sign } comparison)
        {
            return null;
        }

        var one = comparison.Right as LiteralExpressionSyntax ?? comparison.Left as LiteralExpressionSyntax;
        return one is null ? null : ("Compare with 0", [new(sign.Span, sign.Text == "==" ? "!=" : "=="), new(one.Span, "0")]);
    }
}

/// <summary>Turns a <c>Where</c> of nothing but aggregates into <c>Having</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class HavingFix() : MechanicalFix(Rules.AggregateInWhere)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        hint is not null && node.Ancestors().OfType<ArgumentListSyntax>().Select(list => list.GetFirstToken().GetPreviousToken())
            .FirstOrDefault(name => name.Text == "Where") is { RawKind: not 0 } where
            ? ("Use Having", [new(where.Span, hint)])
            : null;
}
