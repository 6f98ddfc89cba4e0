using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Generator.Queries;

namespace Tablewright.Generator.Methods;

/// <summary>
/// Spells and compares C# types. A generator does not see the types that it generates, so the name of an unknown type is kept as it was
/// written, between angle quotes, until a schema says what it means.
/// </summary>
internal static class TypeNames
{
    private static readonly Regex Unknown = new("«([^»]*)»", RegexOptions.CultureInvariant);

    private static readonly SymbolDisplayFormat Format = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>For each type of number, those that hold all of its values.</summary>
    private static readonly Dictionary<string, string[]> Wider = new()
    {
        ["sbyte"] = ["short", "int", "long", "decimal", "float", "double"],
        ["byte"] = ["short", "ushort", "int", "uint", "long", "ulong", "decimal", "float", "double"],
        ["short"] = ["int", "long", "decimal", "float", "double"],
        ["ushort"] = ["int", "uint", "long", "ulong", "decimal", "float", "double"],
        ["int"] = ["long", "decimal", "double"],
        ["uint"] = ["long", "ulong", "decimal", "double"],
        ["long"] = ["decimal"],
        ["ulong"] = ["decimal"],
        ["float"] = ["double"],
    };

    public static CSharpType Of(ITypeSymbol type)
    {
        var name = Spell(type);
        var isOblivious = type is { IsValueType: false, NullableAnnotation: NullableAnnotation.None, TypeKind: not TypeKind.Error };
        return new(name.TrimEnd('?'), name.EndsWith("?", StringComparison.Ordinal), isOblivious);
    }

    public static string Resolve(string name, QuerySchema? schema) =>
        Unknown.Replace(name, match => schema?.Resolve(match.Groups[1].Value) ?? match.Groups[1].Value);

    /// <summary>Whether each value of one type is one of another. Both are resolved, and neither is nullable.</summary>
    public static bool Fits(string from, string to) =>
        Short(from) == Short(to) || (from, to) is ("string[]", "string?[]") or ("byte[][]", "byte[]?[]")
            || (Wider.TryGetValue(from, out var wider) && wider.Contains(to));

    /// <summary>A type for a message.</summary>
    public static string Short(string name) => name.Replace("global::", "");

    public static string Escape(string identifier) =>
        SyntaxFacts.GetKeywordKind(identifier) == SyntaxKind.None ? identifier : "@" + identifier;

    private static string Spell(ITypeSymbol type)
    {
        var mark = type.NullableAnnotation == NullableAnnotation.Annotated ? "?" : "";
        return type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable =>
                Spell(nullable.TypeArguments[0]) + "?",
            IErrorTypeSymbol => $"«{type.ToDisplayString().TrimEnd('?')}»{mark}",
            IArrayTypeSymbol { Rank: 1, ElementType: not IArrayTypeSymbol } array => $"{Spell(array.ElementType)}[]{mark}",
            INamedTypeSymbol { IsTupleType: true } tuple => $"({string.Join(", ", tuple.TupleElements.Select(SpellElement))})",
            INamedTypeSymbol { Arity: > 0 } generic when generic.ToDisplayString(Format) is var whole
                && generic.ContainingType?.IsGenericType != true =>
                $"{whole[..whole.IndexOf('<')]}<{string.Join(", ", generic.TypeArguments.Select(Spell))}>{mark}",
            _ => type.ToDisplayString(Format),
        };

        static string SpellElement(IFieldSymbol element) =>
            Spell(element.Type) + (element.IsExplicitlyNamedTupleElement ? " " + Escape(element.Name) : "");
    }
}
