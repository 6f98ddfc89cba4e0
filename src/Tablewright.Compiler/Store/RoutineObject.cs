using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

internal sealed record RoutineParameter(TypeRef Type, ParameterMode Mode = ParameterMode.In, string? Name = null)
{
    public bool HasDefault { get; init; }

    /// <summary>The default of a routine that the files define.</summary>
    public (Expression Syntax, StoredSql Sql)? Default { get; init; }

    /// <summary>It is a column of <c>RETURNS TABLE</c>.</summary>
    public bool IsResultColumn { get; init; }

    public bool IsInput => Mode != ParameterMode.Out;

    public bool IsOutput => Mode is ParameterMode.Out or ParameterMode.InOut;
}

/// <summary>Something that is chosen by the types of its arguments.</summary>
internal abstract record Overload(IReadOnlyList<RoutineParameter> Parameters, TypeRef Returns) : DbObject
{
    public IEnumerable<TypeRef> InputTypes => Parameters.Where(parameter => parameter.IsInput).Select(parameter => parameter.Type);

    /// <summary>The function behind an operator or an aggregate, or the type that a constructor belongs to.</summary>
    public Dependency Basis { get; init; }

    protected override IEnumerable<Dependency> OwnDependencies => Parameters.Select(parameter => parameter.Type).Append(Returns)
        .Select(type => new Dependency(type.Id))
        .Prepend(Basis)
        .Concat(Definition?.Uses ?? []);
}

/// <summary>A function or procedure, whose definition is its body, or an aggregate, whose definition is all after its name.</summary>
internal sealed record RoutineObject(RoutineKind Kind, IReadOnlyList<RoutineParameter> Parameters, TypeRef Returns)
    : Overload(Parameters, Returns)
{
    public bool ReturnsSet { get; init; }

    public RoutineBody? Body { get; init; }

    public override string Noun => Kind == RoutineKind.Procedure ? "procedure" : "function";
}

/// <summary>An operator, whose definition is all that follows its name.</summary>
internal sealed record OperatorObject(IReadOnlyList<RoutineParameter> Parameters, TypeRef Returns) : Overload(Parameters, Returns)
{
    public override string Noun => "operator";
}

/// <summary>An operator class of an extension, which is known only so that the indexes on it go with the extension.</summary>
/// <param name="Method">The kind of index that it is for.</param>
/// <param name="DefaultFor">The type that takes it where an index names none.</param>
internal sealed record OperatorClassObject(string Method, TypeRef? DefaultFor) : DbObject
{
    public override string Noun => "operator class";

    public override IEnumerable<string> MentionedNames => [Method];
}
