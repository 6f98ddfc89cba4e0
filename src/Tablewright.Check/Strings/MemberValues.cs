using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tablewright.Check.Strings;

/// <summary>Finds the code that gives a field, a property or a method of the project its one value.</summary>
internal sealed class MemberValues(Compilation compilation)
{
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<ISymbol, IOperation?> _values = new(SymbolEqualityComparer.Default);

    /// <summary>Gives null for a member that may have several values, and for one of another project.</summary>
    public IOperation? ValueOf(ISymbol member, CancellationToken cancellationToken) => _values.GetOrAdd(
        member.OriginalDefinition,
        definition => Find(definition, cancellationToken) is { } value ? ModelOf(value).GetOperation(value, cancellationToken) : null);

    /// <summary>Whether nothing outside its type can set it.</summary>
    private static bool IsOwn(ISymbol member) => member switch
    {
        IFieldSymbol field => field.IsConst || field.IsReadOnly || field.DeclaredAccessibility == Accessibility.Private,
        IPropertySymbol property => property.SetMethod is null or { DeclaredAccessibility: Accessibility.Private },
        _ => true,
    };

    private static ExpressionSyntax? Returned(ArrowExpressionClauseSyntax? arrow, BlockSyntax? body) =>
        arrow?.Expression ?? (body?.Statements is [ReturnStatementSyntax only] ? only.Expression : null);

    private static ExpressionSyntax? DeclaredValue(SyntaxNode declaration) => declaration switch
    {
        VariableDeclaratorSyntax field => field.Initializer?.Value,
        PropertyDeclarationSyntax { AccessorList.Accessors: [var getter] } when Returned(getter.ExpressionBody, getter.Body) is { } value =>
            value,
        PropertyDeclarationSyntax property => property.Initializer?.Value ?? property.ExpressionBody?.Expression,
        MethodDeclarationSyntax method => Returned(method.ExpressionBody, method.Body),
        _ => null,
    };

    /// <summary>The code that writes something of that name. A namesake only makes the member look less constant than it is.</summary>
    private static IEnumerable<SyntaxNode> WritesOf(ISymbol member, CancellationToken cancellationToken) =>
        from part in member.ContainingType.DeclaringSyntaxReferences
        from name in part.GetSyntax(cancellationToken).DescendantNodes().OfType<IdentifierNameSyntax>()
        where name.Identifier.ValueText == member.Name
        let target = name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? (SyntaxNode)access : name
        where (target.Parent is AssignmentExpressionSyntax assignment && assignment.Left == target)
            || target.Parent is ArgumentSyntax { RefKindKeyword.RawKind: not 0 } or ArgumentSyntax { Parent: TupleExpressionSyntax }
        select target.Parent;

    private ExpressionSyntax? Find(ISymbol member, CancellationToken cancellationToken)
    {
        if (member.IsVirtual || member.IsAbstract || (member.IsOverride && !member.ContainingType.IsSealed) || !IsOwn(member)
            || member.DeclaringSyntaxReferences is not [var declaration] || !compilation.ContainsSyntaxTree(declaration.SyntaxTree))
        {
            return null;
        }

        var declared = DeclaredValue(declaration.GetSyntax(cancellationToken));
        var writes = member is IMethodSymbol or IFieldSymbol { IsConst: true } ? [] : WritesOf(member, cancellationToken).ToList();
        var value = (declared, writes) switch
        {
            (not null, []) => declared,
            (null, [AssignmentExpressionSyntax only]) when only.IsKind(SyntaxKind.SimpleAssignmentExpression)
                && only.Parent?.Parent?.Parent is ConstructorDeclarationSyntax => only.Right,
            _ => null,
        };
        while (value is ParenthesizedExpressionSyntax inner)
        {
            value = inner.Expression;
        }

        return value;
    }

    // A constant is often declared in another file than the one that is being analyzed.
#pragma warning disable RS1030
    private SemanticModel ModelOf(SyntaxNode node) => _models.GetOrAdd(node.SyntaxTree, tree => compilation.GetSemanticModel(tree));
#pragma warning restore RS1030
}
