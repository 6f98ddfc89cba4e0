using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tablewright.Check.Dapper;

/// <summary>The constructors and the members through which Dapper can fill a type.</summary>
/// <param name="Constructors">In the order in which Dapper tries them. A struct has none, since none is called.</param>
/// <param name="Members">Properties, and then fields.</param>
internal sealed record RowShape(List<IMethodSymbol> Constructors, List<ISymbol> Members)
{
    public IEnumerable<string> Names => Members.Concat(Constructors.SelectMany(each => each.Parameters)).Select(each => each.Name);

    public static RowShape Of(ITypeSymbol type)
    {
        var constructors = type is INamedTypeSymbol { IsValueType: false } named ? named.InstanceConstructors.ToList() : [];
        var members =
            type.WithoutNullable().SelfAndBases().SelectMany(each => each.GetMembers()).Where(member => !member.IsStatic).ToList();

        // What is marked is called with default values, and the members are then set as after an empty constructor.
        var isMarked =
            constructors.Exists(each => each.GetAttributes().Any(mark => mark.AttributeClass?.Name == "ExplicitConstructorAttribute"));
        return new(
            isMarked ? [] : [.. constructors.OrderBy(Rank).ThenBy(each => each.Parameters.Length)],
            [
                .. members.OfType<IPropertySymbol>().Where(property => !property.IsIndexer && CanBeSet(property, members)),
                .. members.OfType<IFieldSymbol>().Where(field => !field.IsImplicitlyDeclared),
            ]);
    }

    /// <summary>Whether Dapper reads the first column as this type, rather than the columns into its members.</summary>
    public static bool IsOneValue(ITypeSymbol type) => type.WithoutNullable() is var plain
        && (plain.TypeKind is TypeKind.Enum or TypeKind.Array
            || (!plain.IsTupleType && plain.Namespace() == "System" && plain is INamedTypeSymbol { Arity: 0 }));

    public static bool Match(string member, string column, bool ignoresUnderscores) => ignoresUnderscores
        ? member.Replace("_", "").Equals(column.Replace("_", ""), StringComparison.OrdinalIgnoreCase)
        : member.Equals(column, StringComparison.OrdinalIgnoreCase);

    public static ITypeSymbol TypeOf(ISymbol member) => (member as IPropertySymbol)?.Type ?? ((IFieldSymbol)member).Type;

    /// <summary>For a NULL Dapper sets nothing, so a member with a value of its own keeps that.</summary>
    public static bool HasOwnValue(ISymbol member) => member.DeclaringSyntaxReferences.Any(declaration => declaration.GetSyntax() switch
    {
        PropertyDeclarationSyntax { Initializer.Value: var value } => !value.IsKind(SyntaxKind.SuppressNullableWarningExpression),
        VariableDeclaratorSyntax { Initializer.Value: var value } => !value.IsKind(SyntaxKind.SuppressNullableWarningExpression),
        _ => false,
    });

    /// <summary>The member that takes a column: first by its very name, then in any letter case, then without underscores.</summary>
    public ISymbol? MemberFor(string column, bool ignoresUnderscores) => Members.Find(member => member.Name == column)
        ?? Members.Find(member => Match(member.Name, column, ignoresUnderscores: false))
        ?? (ignoresUnderscores ? Members.Find(member => Match(member.Name, column, ignoresUnderscores)) : null);

    private static int Rank(IMethodSymbol constructor) =>
        constructor.DeclaredAccessibility switch { Accessibility.Public => 0, Accessibility.Private => 2, _ => 1 };

    /// <summary>
    /// Dapper also writes the hidden field of a property. Of another assembly's, neither that nor a private setter is seen.
    /// </summary>
    private static bool CanBeSet(IPropertySymbol property, List<ISymbol> members) =>
        property.SetMethod is not null || property.DeclaringSyntaxReferences.IsEmpty
        || members.Exists(member => member is IFieldSymbol field && field.AssociatedSymbol.Is(property));
}
