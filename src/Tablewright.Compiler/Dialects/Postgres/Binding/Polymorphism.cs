using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>What the pseudo-types <c>anyelement</c>, <c>anycompatible</c> and their kin stand for in one call.</summary>
internal sealed class Polymorphism
{
    private const string CompatiblePrefix = "anycompatible";

    private readonly PostgresSession _session;
    private readonly Family _exact = new();
    private readonly Family _compatible = new();

    private Polymorphism(PostgresSession session) => _session = session;

    public static bool IsPolymorphic(TypeRef type, TypeSystem types) => PseudoName(type, types) is not null;

    /// <summary>Binds the pseudo-types among the parameters, or returns null if the arguments do not fit them together.</summary>
    public static Polymorphism? Bind(PostgresSession session, IReadOnlyList<TypeRef> parameters, IReadOnlyList<TypeRef> arguments)
    {
        var bound = new Polymorphism(session);
        for (var i = 0; i < parameters.Count; i++)
        {
            if (PseudoName(parameters[i], session.Types) is { } name && !bound.Add(name, arguments[i].Plain))
            {
                return null;
            }
        }

        var (exact, compatible) = (bound._exact, bound._compatible);
        exact.Element = exact.Elements.FirstOrDefault();
        compatible.Element = compatible.Elements.Count == 0 ? PgTypes.Named("text") : new Coercion(session).CommonType(compatible.Elements);
        var fits = exact.Elements.Distinct().Count() <= 1 && compatible.Element.IsKnown;
        return fits && exact.IsSatisfied(session.Types) && compatible.IsSatisfied(session.Types) ? bound : null;
    }

    /// <summary>The actual type of a declared parameter or result.</summary>
    public TypeRef Resolve(TypeRef declared)
    {
        if (PseudoName(declared, _session.Types) is not { } name)
        {
            return declared;
        }

        var (family, shape) = Split(name);
        return shape switch
        {
            "array" => family.Element.Array,
            "range" => family.Range,
            "multirange" => MultirangeOf(family.Range),
            _ => family.Element,
        };
    }

    private static string? PseudoName(TypeRef type, TypeSystem types) =>
        types.DefinitionOf(type) is { Category: 'P', Name: ['a', 'n', 'y', _, ..] name } ? name : null;

    private (Family Family, string Shape) Split(string name) => name.StartsWith(CompatiblePrefix, StringComparison.Ordinal)
        ? (_compatible, name[CompatiblePrefix.Length..])
        : (_exact, name["any".Length..]);

    private TypeRef MultirangeOf(TypeRef range)
    {
        var types = range.Id < 0 ? BuiltInCatalog.Types : _session.Store.DependentsOf(range.Id).OfType<TypeObject>();
        return new(types.FirstOrDefault(type => type.Kind == TypeKind.Multirange && type.Base == range)?.Id ?? 0);
    }

    private bool Add(string name, TypeRef argument)
    {
        var types = _session.Types;
        var (family, shape) = Split(name);
        family.MustBeScalar |= shape == "nonarray";
        family.MustBeEnum |= shape == "enum";
        if (argument.Is("unknown"))
        {
            return true;
        }

        var actual = types.BaseOf(argument).Plain;
        if (shape == "multirange")
        {
            (actual, shape) = (types.DefinitionOf(actual) is { Kind: TypeKind.Multirange } multirange ? multirange.Base : default, "range");
        }

        TypeRef? element = shape switch
        {
            "array" => types.ElementOf(actual),
            "range" => types.DefinitionOf(actual) is { Kind: TypeKind.Range } range ? range.Base.Plain : null,
            _ => argument,
        };
        family.Range = shape == "range" ? actual : family.Range;
        if (element is { } known)
        {
            family.Elements.Add(known);
        }

        return element is not null;
    }

    private sealed class Family
    {
        public List<TypeRef> Elements { get; } = [];

        public TypeRef Element { get; set; }

        public TypeRef Range { get; set; }

        public bool MustBeScalar { get; set; }

        public bool MustBeEnum { get; set; }

        public bool IsSatisfied(TypeSystem types) =>
            !(MustBeScalar && types.BaseOf(Element).IsArray) && (!MustBeEnum || types.DefinitionOf(Element)?.Kind == TypeKind.Enum);
    }
}
