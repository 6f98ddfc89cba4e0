using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres.Objects;

/// <summary>That an object, or a column or default of a table, needs another object or one of its columns.</summary>
internal readonly record struct Dependency(int Target, int TargetColumn = 0)
{
    /// <summary>It goes with the target even without CASCADE.</summary>
    public bool IsAutomatic { get; init; }

    /// <summary>The dependent's own column that has the need, or 0 if the whole object has it.</summary>
    public int Column { get; init; }

    /// <summary>Only that column's default has the need.</summary>
    public bool IsDefault { get; init; }
}

/// <summary>Something in the database. Objects refer to each other by id, so a rename reaches all who refer to them.</summary>
internal abstract record DbObject
{
    /// <summary>Negative for the engine's own objects, and 0 until it is stored.</summary>
    public int Id { get; init; }

    public int SchemaId { get; init; }

    public string Name { get; init; } = "";

    /// <summary>The extension that made it, or 0.</summary>
    public int ExtensionId { get; init; }

    public SourceLocation Location { get; init; }

    public string? Comment { get; init; }

    public EquatableArray<FormerName> FormerNames { get; init; }

    /// <summary>What messages call it.</summary>
    public abstract string Noun { get; }

    /// <summary>Whether the schema's files define it.</summary>
    public bool IsDeclared => Id > 0 && ExtensionId == 0;

    /// <summary>Whether its name is among those of the relations in its schema.</summary>
    public bool IsRelationOrIndex => this is RelationObject or ConstraintObject { HasIndex: true };

    /// <summary>Whether its name is among those of the types in its schema.</summary>
    public bool IsType => this is TypeObject or RelationObject { Kind: not ObjectKind.Sequence };

    public IEnumerable<Dependency> Dependencies =>
        OwnDependencies.Append(new(SchemaId)).Append(new(ExtensionId) { IsAutomatic = true }).Where(dependency => dependency.Target > 0);

    protected virtual IEnumerable<Dependency> OwnDependencies => [];
}

internal sealed record SchemaObject : DbObject
{
    public override string Noun => "schema";
}

/// <param name="IsKnown">Whether the types that it defines are known.</param>
internal sealed record ExtensionObject(bool IsKnown) : DbObject
{
    public override string Noun => "extension";
}

/// <param name="Kind">Never <see cref="TypeKind.Array"/> or <see cref="TypeKind.Composite"/>.</param>
/// <param name="Category">Its <c>typcategory</c>, which guides implicit casts.</param>
internal sealed record TypeObject(TypeKind Kind, char Category) : DbObject
{
    public bool IsPreferred { get; init; }

    /// <summary>It has a name only, and awaits its definition.</summary>
    public bool IsShell { get; init; }

    /// <summary>The base of a domain, the subtype of a range, or the range of a multirange.</summary>
    public PgType Base { get; init; }

    public IReadOnlyList<EnumLabel> Labels { get; init; } = [];

    /// <summary>The name of a domain's NOT NULL constraint, if it has one.</summary>
    public string? NotNullName { get; init; }

    public bool HasDefault { get; init; }

    public override string Noun => Kind == TypeKind.Domain ? "domain" : "type";

    protected override IEnumerable<Dependency> OwnDependencies => [new(Base.Id) { IsAutomatic = Kind == TypeKind.Multirange }];
}

internal sealed record RoutineParameter(PgType Type, ParameterMode Mode = ParameterMode.In, string? Name = null)
{
    public bool HasDefault { get; init; }

    /// <summary>The default of a routine that the files define.</summary>
    public Expression? Default { get; init; }

    public bool IsInput => Mode != ParameterMode.Out;

    public bool IsOutput => Mode is ParameterMode.Out or ParameterMode.InOut;
}

/// <summary>Something that is chosen by the types of its arguments.</summary>
internal abstract record Overload(IReadOnlyList<RoutineParameter> Parameters, PgType Returns) : DbObject
{
    public IEnumerable<PgType> InputTypes => Parameters.Where(parameter => parameter.IsInput).Select(parameter => parameter.Type);

    /// <summary>The function behind an operator or an aggregate, or the type that a constructor belongs to.</summary>
    public Dependency Basis { get; init; }

    protected override IEnumerable<Dependency> OwnDependencies =>
        Parameters.Select(parameter => parameter.Type).Append(Returns).Select(type => new Dependency(type.Id)).Prepend(Basis);
}

internal sealed record RoutineObject(RoutineKind Kind, IReadOnlyList<RoutineParameter> Parameters, PgType Returns)
    : Overload(Parameters, Returns)
{
    public bool ReturnsSet { get; init; }

    public bool IsVolatile { get; init; }

    public RoutineBody? Body { get; init; }

    /// <summary>What a body without quotes reads and calls, or the step function of an aggregate.</summary>
    public IReadOnlyList<Dependency> Uses { get; init; } = [];

    public override string Noun => Kind == RoutineKind.Procedure ? "procedure" : "function";

    protected override IEnumerable<Dependency> OwnDependencies => base.OwnDependencies.Concat(Uses);
}

internal sealed record OperatorObject(IReadOnlyList<RoutineParameter> Parameters, PgType Returns) : Overload(Parameters, Returns)
{
    public override string Noun => "operator";
}

/// <summary>An implicit cast, stored under <see cref="NameFor"/>.</summary>
internal sealed record CastObject : DbObject
{
    private readonly Dependency[] _types;

    public CastObject(PgType source, PgType target)
    {
        Name = NameFor(source, target);
        _types = [new(source.Id) { IsAutomatic = true }, new(target.Id) { IsAutomatic = true }];
    }

    public override string Noun => "cast";

    protected override IEnumerable<Dependency> OwnDependencies => _types;

    public static string NameFor(PgType source, PgType target) =>
        FormattableString.Invariant($"{source.Id} {source.IsArray} {target.Id} {target.IsArray}");
}
