using Microsoft.CodeAnalysis;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Generator.Converters;

/// <summary>Turns the attributes on a converter class into values, so that no symbol enters the pipeline.</summary>
internal static class ConverterReader
{
    private static readonly SymbolDisplayFormat Format = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static EquatableArray<ConverterDeclaration> Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellationToken)
    {
        var declarations = new List<ConverterDeclaration>();
        foreach (var attribute in context.Attributes)
        {
            // The compiler itself reports an attribute that is half typed.
            if (context.TargetSymbol is not INamedTypeSymbol type
                || attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Primitive }])
            {
                continue;
            }

            var location = attribute.ApplicationSyntaxReference!.GetSyntax(cancellationToken).GetLocation().ToSourceLocation();
            declarations.Add(FindFault(type) is { } fault
                ? new(location, null, $"'{type.Name}' cannot be a converter: {fault}.")
                : new(location, Read(type, attribute)));
        }

        return declarations.ToEquatableArray();
    }

    private static Converter Read(INamedTypeSymbol type, AttributeData attribute)
    {
        var arguments = FindBase(type, "SqlConverter`2")!.TypeArguments;
        return new(
            type.ToDisplayString(Format),
            MapsType: attribute.AttributeClass!.Name == "MapsTypeAttribute",
            Target: attribute.ConstructorArguments[0].Value as string ?? "",
            Namespace: attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "Namespace").Value.Value as string,
            Describe(arguments[0]),
            Describe(arguments[1]),
            UsesDriver: FindBase(type, "DriverConverter`2") is not null);
    }

    private static string? FindFault(INamedTypeSymbol type)
    {
        if (FindBase(type, "SqlConverter`2") is not { } converter)
        {
            return "it must derive from SqlConverter<TValue, TStored>";
        }

        if (type.IsAbstract || type.IsGenericType)
        {
            return "it must be neither abstract nor generic";
        }

        if (!Enclosing(type).All(IsInternalOrMore) || !type.InstanceConstructors.Any(TakesNoArguments))
        {
            return "it must be public or internal, and have such a constructor without parameters";
        }

        if (converter.TypeArguments.FirstOrDefault(argument => argument.NullableAnnotation == NullableAnnotation.Annotated) is { } nullable)
        {
            return $"'{nullable.ToDisplayString()}' is nullable. Leave out the '?', for a converter never sees NULL";
        }

        return IsPublic(converter.TypeArguments[0])
            ? null
            : $"'{converter.TypeArguments[0].ToDisplayString()}' must be public, because the generated records that hold it are";
    }

    private static bool TakesNoArguments(IMethodSymbol constructor) =>
        IsInternalOrMore(constructor) && constructor.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams);

    private static bool IsInternalOrMore(ISymbol symbol) =>
        symbol.DeclaredAccessibility is Accessibility.Public or Accessibility.Internal or Accessibility.ProtectedOrInternal
        && symbol is not INamedTypeSymbol { IsFileLocal: true };

    private static bool IsPublic(ITypeSymbol type) => type switch
    {
        IErrorTypeSymbol => true,
        IArrayTypeSymbol array => IsPublic(array.ElementType),
        INamedTypeSymbol named =>
            Enclosing(named).All(outer => outer.DeclaredAccessibility == Accessibility.Public) && named.TypeArguments.All(IsPublic),
        _ => true,
    };

    private static IEnumerable<INamedTypeSymbol> Enclosing(INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.ContainingType)
        {
            yield return type;
        }
    }

    private static INamedTypeSymbol? FindBase(INamedTypeSymbol? type, string metadataName)
    {
        while (type is not null && (type.MetadataName != metadataName || type.ContainingNamespace?.ToDisplayString() != "Tablewright"))
        {
            type = type.BaseType;
        }

        return type;
    }

    private static ConverterType Describe(ITypeSymbol type) => new(type.ToDisplayString(Format), type.IsValueType, IsResolved(type));

    private static bool IsResolved(ITypeSymbol type) => type switch
    {
        IErrorTypeSymbol => false,
        IArrayTypeSymbol array => IsResolved(array.ElementType),
        INamedTypeSymbol named => named.TypeArguments.All(IsResolved),
        _ => true,
    };
}
