using Tablewright.Compiler.Postgres.BuiltIns;

namespace Tablewright.Compiler.Postgres.Objects;

/// <summary>A use of a type. The default value is the type that could not be inferred.</summary>
/// <param name="Id">The id of a <see cref="TypeObject"/>, or of the <see cref="RelationObject"/> whose rows it is.</param>
/// <param name="IsArray">Whether it is an array of that type.</param>
/// <param name="Modifier">What the engine prints after its name: <c>(10,2)</c>, <c> day to second</c>.</param>
internal readonly record struct PgType(int Id, bool IsArray = false, string? Modifier = null)
{
    /// <summary>The fields of a <c>record</c>, where the query tells them.</summary>
    public IReadOnlyList<(string Name, PgType Type)>? Fields { get; init; }

    public bool IsKnown => Id != 0;

    /// <summary>The type alone, as functions and operators see it.</summary>
    public PgType Plain => new(Id, IsArray);

    public PgType Array => IsKnown ? this with { IsArray = true } : this;

    public PgType Element => this with { IsArray = false };

    public static PgType Named(string builtIn) => new(BuiltInCatalog.TypeId(builtIn));

    public bool Is(string builtIn) => !IsArray && Id == BuiltInCatalog.TypeId(builtIn);
}
