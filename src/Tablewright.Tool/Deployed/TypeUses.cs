using System.Collections.Immutable;
using System.Reflection.Metadata;

namespace Tablewright.Tool.Deployed;

/// <summary>A type by its full name, with its type arguments. An array or a reference stands for its element.</summary>
internal sealed record TypeUse(string Name, ImmutableArray<TypeUse> Arguments)
{
    public static TypeUse Other { get; } = new("", []);

    /// <summary>The assembly that has it, if that is another.</summary>
    public string? Assembly { get; init; }

    public IEnumerable<string> AllNames => Arguments.SelectMany(argument => argument.AllNames).Prepend(Name);
}

/// <summary>Reads the types in signatures.</summary>
internal sealed class TypeUses(MetadataReader metadata) : ISignatureTypeProvider<TypeUse, object?>
{
    public TypeUse Of(EntityHandle handle)
    {
        switch (handle.IsNil ? default : handle.Kind)
        {
            case HandleKind.TypeDefinition:
                var own = metadata.GetTypeDefinition((TypeDefinitionHandle)handle);
                return own.IsNested ? Nested(own.GetDeclaringType(), own.Name) : Named(own.Namespace, own.Name);
            case HandleKind.TypeReference:
                var other = metadata.GetTypeReference((TypeReferenceHandle)handle);
                var scope = other.ResolutionScope;
                return scope.Kind switch
                {
                    HandleKind.TypeReference => Nested(scope, other.Name),
                    HandleKind.AssemblyReference => Named(other.Namespace, other.Name) with
                    {
                        Assembly = metadata.GetString(metadata.GetAssemblyReference((AssemblyReferenceHandle)scope).Name),
                    },
                    _ => Named(other.Namespace, other.Name),
                };
            case HandleKind.TypeSpecification:
                return metadata.GetTypeSpecification((TypeSpecificationHandle)handle).DecodeSignature(this, null);
            default:
                return TypeUse.Other;
        }
    }

    public TypeUse GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) => Of(handle);

    public TypeUse GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) => Of(handle);

    public TypeUse GetTypeFromSpecification(
        MetadataReader reader, object? genericContext, TypeSpecificationHandle handle, byte rawTypeKind) => Of(handle);

    public TypeUse GetGenericInstantiation(TypeUse genericType, ImmutableArray<TypeUse> typeArguments) =>
        genericType with { Arguments = typeArguments };

    public TypeUse GetArrayType(TypeUse elementType, ArrayShape shape) => elementType;

    public TypeUse GetSZArrayType(TypeUse elementType) => elementType;

    public TypeUse GetByReferenceType(TypeUse elementType) => elementType;

    public TypeUse GetPointerType(TypeUse elementType) => elementType;

    public TypeUse GetPinnedType(TypeUse elementType) => elementType;

    public TypeUse GetModifiedType(TypeUse modifier, TypeUse unmodifiedType, bool isRequired) => unmodifiedType;

    public TypeUse GetPrimitiveType(PrimitiveTypeCode typeCode) => TypeUse.Other;

    public TypeUse GetFunctionPointerType(MethodSignature<TypeUse> signature) => TypeUse.Other;

    public TypeUse GetGenericMethodParameter(object? genericContext, int index) => TypeUse.Other;

    public TypeUse GetGenericTypeParameter(object? genericContext, int index) => TypeUse.Other;

    private TypeUse Named(StringHandle space, StringHandle name) =>
        new($"{metadata.GetString(space)}.{metadata.GetString(name)}".TrimStart('.'), []);

    private TypeUse Nested(EntityHandle outer, StringHandle name) => new($"{Of(outer).Name}+{metadata.GetString(name)}", []);
}
