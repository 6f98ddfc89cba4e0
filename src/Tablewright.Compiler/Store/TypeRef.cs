using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>A use of a type. The default value is the type that could not be inferred.</summary>
/// <param name="Id">The id of a <see cref="TypeObject"/>, or of the <see cref="RelationObject"/> whose rows it is.</param>
/// <param name="IsArray">Whether it is an array of that type.</param>
/// <param name="Modifier">What the engine prints after its name: <c>(10,2)</c>, <c> day to second</c>.</param>
internal readonly record struct TypeRef(int Id, bool IsArray = false, string? Modifier = null)
{
    /// <summary>The fields of a <c>record</c>, where the query tells them.</summary>
    public IReadOnlyList<(string Name, TypeRef Type)>? Fields { get; init; }

    /// <summary>The type itself, where the engine has no objects for types and so it has no id.</summary>
    public DataType Spelled
    {
        get => field ?? DataType.Unknown;
        private init;
    }

    public bool IsKnown => Id != 0;

    /// <summary>The type alone, as functions and operators see it.</summary>
    public TypeRef Plain => new(Id, IsArray);

    public TypeRef Array => IsKnown ? this with { IsArray = true } : this;

    public TypeRef Element => this with { IsArray = false };

    public static TypeRef Of(DataType type) => new() { Spelled = type };
}
