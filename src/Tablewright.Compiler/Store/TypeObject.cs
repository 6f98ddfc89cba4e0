using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <param name="Kind">Never <see cref="TypeKind.Array"/> or <see cref="TypeKind.Composite"/>.</param>
/// <param name="Category">Its <c>typcategory</c>, which guides implicit casts.</param>
internal sealed record TypeObject(TypeKind Kind, char Category) : DbObject
{
    public bool IsPreferred { get; init; }

    /// <summary>It has a name only, and awaits its definition.</summary>
    public bool IsShell { get; init; }

    /// <summary>The base of a domain, the subtype of a range, or the range of a multirange.</summary>
    public TypeRef Base { get; init; }

    public IReadOnlyList<StoredLabel> Labels { get; init; } = [];

    /// <summary>The name of a domain's NOT NULL constraint, if it has one.</summary>
    public string? NotNullName { get; init; }

    /// <summary>The default of a domain: its own, or the one that its base had when it was made.</summary>
    public StoredSql? Default { get; init; }

    public override string Noun => Kind == TypeKind.Domain ? "domain" : "type";

    protected override IEnumerable<Dependency> OwnDependencies => [new(Base.Id) { IsAutomatic = Kind == TypeKind.Multirange }];
}

/// <summary>A label of an enum. Its number stays the same through renames.</summary>
internal sealed record StoredLabel(int Number, string Text, EquatableArray<FormerName> FormerNames = default);

/// <summary>A cast, stored under <see cref="NameFor"/>. Its definition is all that follows the two types.</summary>
internal sealed record CastObject(TypeRef Source, TypeRef Target, bool IsImplicit) : DbObject
{
    /// <summary>It needs to be written even where a value is stored. That is known of the engine's own casts only.</summary>
    public bool IsExplicit { get; init; }

    public override string Noun => "cast";

    protected override IEnumerable<Dependency> OwnDependencies =>
        [new(Source.Id) { IsAutomatic = true }, new(Target.Id) { IsAutomatic = true }];

    public static CastObject Between(TypeRef source, TypeRef target, bool isImplicit) =>
        new(source, target, isImplicit) { Name = NameFor(source, target) };

    public static string NameFor(TypeRef source, TypeRef target) =>
        FormattableString.Invariant($"{source.Id} {source.IsArray} {target.Id} {target.IsArray}");
}
