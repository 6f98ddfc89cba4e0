using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tablewright.Analyzers.Facts;

/// <summary>Finds what a name is looked up in, where the name itself does not compile.</summary>
internal static class MemberName
{
    /// <summary>False for the name of an argument, a label or the like, which can lack a symbol in code that compiles.</summary>
    public static bool IsLookedUp(IdentifierNameSyntax name) => !name.IsPartOfStructuredTrivia()
        && name.Parent is not (NameEqualsSyntax or NameColonSyntax { Parent: not SubpatternSyntax { Parent: PropertyPatternClauseSyntax } }
            or AliasQualifiedNameSyntax or GotoStatementSyntax { CaseOrDefaultKeyword.RawKind: 0 });

    /// <summary>The code that says whose member it is, or null if it is looked up in the scope around it.</summary>
    public static SyntaxNode? OwnerSyntax(IdentifierNameSyntax name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
        QualifiedNameSyntax qualified when qualified.Right == name => qualified.Left,
        MemberBindingExpressionSyntax binding => binding.Ancestors().OfType<ConditionalAccessExpressionSyntax>()
            .FirstOrDefault(access => access.WhenNotNull.SpanStart == binding.SpanStart)?.Expression,
        AssignmentExpressionSyntax { Parent: InitializerExpressionSyntax list } assignment when assignment.Left == name
            && list.Kind() is SyntaxKind.ObjectInitializerExpression or SyntaxKind.WithInitializerExpression => list.Parent,
        _ when name.Ancestors().FirstOrDefault(node => node is not MemberAccessExpressionSyntax) is
            BaseExpressionColonSyntax { Parent.Parent: PropertyPatternClauseSyntax clause } => clause.Parent,
        _ => null,
    };

    public static INamespaceOrTypeSymbol? OwnerAt(SyntaxNode owner, SemanticModel model)
    {
        var info = model.GetTypeInfo(owner);
        return (owner is PatternSyntax ? info.ConvertedType : info.Type) ?? model.GetSymbolInfo(owner).Symbol as INamespaceOrTypeSymbol;
    }
}
