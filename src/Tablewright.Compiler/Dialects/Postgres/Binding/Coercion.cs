using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>The implicit conversions of the manual's chapter "Type Conversion".</summary>
internal sealed class Coercion(PostgresSession session)
{
    private readonly TypeSystem _types = session.Types;
    private ObjectStore Store => session.Store;

    /// <summary>Whether a value converts to the type without a cast. A quoted literal, of the type "unknown", converts to any.</summary>
    public bool IsImplicit(TypeRef source, TypeRef target)
    {
        (source, target) = (_types.BaseOf(source).Plain, _types.BaseOf(target).Plain);
        if (source == target || source.Is("unknown") || target.Is("any")
            || Store.Named<CastObject>(CastObject.NameFor(source, target)).Exists(cast => cast.IsImplicit))
        {
            return true;
        }

        if (target.IsArray)
        {
            return _types.ElementOf(source) is { } element && IsImplicit(element, target.Element);
        }

        var (from, to) = (_types.RelationOf(source), _types.RelationOf(target));
        return (from is not null && target.Is("record"))
            || (to is not null && (source.Is("record") || Store.FamilyOf(to).Exists(child => child.Id == from?.Id)));
    }

    /// <summary>Whether a value can be stored in a column of the type, or nothing is known against it.</summary>
    public bool IsAssignable(TypeRef source, TypeRef target) => Converts(source, target, isWritten: false);

    public bool IsCastable(TypeRef source, TypeRef target) => Converts(source, target, isWritten: true);

    /// <summary>The type of a UNION, CASE, ARRAY or the like; the unknown type if the values have none in common.</summary>
    public TypeRef CommonType(IReadOnlyList<TypeRef> types)
    {
        if (types.Count == 0 || types.Any(type => !type.IsKnown))
        {
            return default;
        }

        if (!types[0].Is("unknown") && types.All(type => type.Plain == types[0].Plain))
        {
            return types.All(type => type.Modifier == types[0].Modifier) ? types[0] : types[0].Plain;
        }

        TypeRef? common = null;
        foreach (var next in types.Where(type => !type.Is("unknown")).Select(type => _types.BaseOf(type).Plain))
        {
            if (common is not { } current || (!_types.IsPreferred(current) && IsImplicit(current, next) && !IsImplicit(next, current)))
            {
                common = next;
            }
        }

        var result = common ?? PgTypes.Named("text");
        return types.All(type => IsImplicit(type, result)) ? result : default;
    }

    private bool Converts(TypeRef source, TypeRef target, bool isWritten)
    {
        (source, target) = (_types.BaseOf(source).Plain, _types.BaseOf(target).Plain);
        if (!source.IsKnown || !target.IsKnown || IsImplicit(source, target))
        {
            return true;
        }

        if (Store.Named<CastObject>(CastObject.NameFor(source, target)) is [var cast, ..])
        {
            return isWritten || !cast.IsExplicit;
        }

        // Any value can be printed as text, and a cast can read text as any value. Not all casts of extensions are known.
        var (from, to) = (_types.DefinitionOf(source), _types.DefinitionOf(target));
        return (target.IsArray && _types.ElementOf(source) is { } element && Converts(element, target.Element, isWritten))
            || to?.Category == 'S' || (isWritten && from?.Category == 'S')
            || from?.Kind == TypeKind.Extension || to?.Kind == TypeKind.Extension
            || (isWritten && to is { Kind: TypeKind.Multirange } && to.Base == source);
    }
}
