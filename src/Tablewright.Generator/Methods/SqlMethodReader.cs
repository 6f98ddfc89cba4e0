using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Diagnostics;
using TypeKind = Microsoft.CodeAnalysis.TypeKind;

namespace Tablewright.Generator.Methods;

/// <summary>Turns a method with <c>[GeneratedSql]</c> into values, so that no symbol enters the pipeline.</summary>
internal static class SqlMethodReader
{
    /// <summary>Gives null for an attribute that is half typed, which the compiler itself reports.</summary>
    public static SqlMethod? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellationToken)
    {
        var attribute = context.Attributes[0];
        if (context.TargetSymbol is not IMethodSymbol method
            || attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Primitive }]
            || attribute.ApplicationSyntaxReference?.GetSyntax(cancellationToken)
                is not AttributeSyntax { ArgumentList.Arguments: [var sql, ..] })
        {
            return null;
        }

        var read = new SqlMethod(
            method.Name,
            method.Locations[0].ToSourceLocation(),
            SqlString.Read(sql.Expression, context.SemanticModel, cancellationToken),
            attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "Namespace").Value.Value as string);
        if (context.TargetNode is not MethodDeclarationSyntax syntax || FindFault(method, syntax) is not null)
        {
            return read with { Fault = FindFault(method, context.TargetNode as MethodDeclarationSyntax) };
        }

        var row = ((INamedTypeSymbol)method.ReturnType).TypeArguments.FirstOrDefault();
        var compilation = context.SemanticModel.Compilation;
        return read with
        {
            Namespace = method.ContainingNamespace.IsGlobalNamespace ? "" : method.ContainingNamespace.ToDisplayString(),
            Containers = syntax.Ancestors().OfType<TypeDeclarationSyntax>().Reverse().Select(Declaration).ToEquatableArray(),
            Modifiers = Words(syntax.Modifiers),
            Parameters = method.Parameters.Zip(syntax.ParameterList.Parameters, ReadParameter).ToEquatableArray(),
            Row = row is null ? null : ReadRow(row, member => compilation.IsSymbolAccessibleWithin(member, method.ContainingType)),
        };
    }

    private static string? FindFault(IMethodSymbol method, MethodDeclarationSyntax? syntax)
    {
        if (syntax is null || !method.IsPartialDefinition || method.PartialImplementationPart is not null)
        {
            return "it must be partial, and have no body";
        }

        if (syntax.Ancestors().OfType<TypeDeclarationSyntax>().Any(type => !type.Modifiers.Any(SyntaxKind.PartialKeyword)
            || type.Modifiers.Any(SyntaxKind.FileKeyword)))
        {
            return "the types around it must be partial, and not local to their file";
        }

        if (method.IsGenericMethod || method.Parameters.Any(parameter => parameter.RefKind is not (RefKind.None or RefKind.In)))
        {
            return "it can have neither type parameters nor ref or out parameters";
        }

        return method is { ReturnsByRef: false, ReturnType: INamedTypeSymbol { MetadataName: "Query`1" or "Command" } type }
            && type.ContainingNamespace?.ToDisplayString() == "Tablewright"
                ? null
                : "it must return Query<T> or Command, which the caller then runs";
    }

    private static string Words(SyntaxTokenList modifiers) => string.Concat(modifiers.Select(modifier => modifier.Text + " "));

    private static string Declaration(TypeDeclarationSyntax type)
    {
        var kind = type is RecordDeclarationSyntax record ? $"record {record.ClassOrStructKeyword.Text}".TrimEnd() : type.Keyword.Text;
        var parameters =
            type.TypeParameterList?.Parameters.Select(each => $"{each.VarianceKeyword.Text} {each.Identifier.Text}".TrimStart());
        return $"partial {kind} {type.Identifier.Text}{(parameters is null ? "" : $"<{string.Join(", ", parameters)}>")}";
    }

    private static MethodParameter ReadParameter(IParameterSymbol parameter, ParameterSyntax syntax)
    {
        var item = parameter.Type is IArrayTypeSymbol array ? array.ElementType
            : parameter.Type.SpecialType == SpecialType.System_String ? null
            : parameter.Type.AllInterfaces.Prepend(parameter.Type as INamedTypeSymbol)
                .FirstOrDefault(type => type?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
                ?.TypeArguments[0];
        var location = syntax.Identifier.GetLocation().ToSourceLocation();
        return new(
            parameter.Name, Words(syntax.Modifiers), TypeNames.Of(parameter.Type), item is null ? null : TypeNames.Of(item), location);
    }

    private static RowType ReadRow(ITypeSymbol row, Func<ISymbol, bool> isAccessible)
    {
        var type = row.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T ? ((INamedTypeSymbol)row).TypeArguments[0] : row;
        if (type is INamedTypeSymbol { IsTupleType: true } tuple)
        {
            var elements =
                tuple.TupleElements.Select(each => new Slot(each.IsExplicitlyNamedTupleElement ? each.Name : "", TypeNames.Of(each.Type)));
            return new(
                TypeNames.Of(row), new[] { new RowConstructor(elements.ToEquatableArray()) }.ToEquatableArray(), default, IsTuple: true);
        }

        // A type of .NET itself, such as a date, is one value and is not put together from columns.
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false } named
            || named.ContainingNamespace.ToDisplayString().Split('.')[0] == "System")
        {
            return new(TypeNames.Of(row), default, default);
        }

        var constructors = named.InstanceConstructors
            .Where(each =>
                isAccessible(each) && !each.Parameters.Any(parameter => named.Equals(parameter.Type, SymbolEqualityComparer.Default)))
            .Select(each => new RowConstructor(
                each.Parameters.Select(parameter => new Slot(parameter.Name, TypeNames.Of(parameter.Type), parameter.IsOptional))
                    .ToEquatableArray(),
                each.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "SetsRequiredMembersAttribute")));
        var members = MembersOf(named, isAccessible).GroupBy(member => member.Name).Select(same => same.First());
        return new(TypeNames.Of(row), constructors.ToEquatableArray(), members.ToEquatableArray());
    }

    /// <summary>What only the type itself can set is its own business, and need not have a column.</summary>
    private static IEnumerable<Slot> MembersOf(INamedTypeSymbol? type, Func<ISymbol, bool> isAccessible)
    {
        for (; type is not null; type = type.BaseType)
        {
            foreach (var member in type.GetMembers().Where(member => member is { IsStatic: false, CanBeReferencedByName: true }))
            {
                if (member is IPropertySymbol { IsIndexer: false, SetMethod: { } setter } property && isAccessible(setter))
                {
                    yield return new(member.Name, TypeNames.Of(property.Type), IsOwn(setter), property.IsRequired);
                }
                else if (member is IFieldSymbol { IsReadOnly: false } field && isAccessible(field))
                {
                    yield return new(member.Name, TypeNames.Of(field.Type), IsOwn(field), field.IsRequired);
                }
            }
        }

        static bool IsOwn(ISymbol member) => member.DeclaredAccessibility is not (Accessibility.Public or Accessibility.Internal);
    }
}
