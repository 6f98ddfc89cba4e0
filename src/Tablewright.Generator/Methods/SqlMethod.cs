using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Generator.Methods;

/// <summary>A method with <c>[GeneratedSql]</c>, as values.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Location">Where that stands.</param>
/// <param name="Sql">Its statement.</param>
/// <param name="SchemaNamespace">The schema that it chooses.</param>
internal sealed record SqlMethod(string Name, SourceLocation Location, SqlString Sql, string? SchemaNamespace)
{
    /// <summary>Why it cannot be given a body, in which case nothing else is known of it.</summary>
    public string? Fault { get; init; }

    /// <summary>Its namespace, which is empty for the global one.</summary>
    public string Namespace { get; init; } = "";

    /// <summary>The declarations of the types around it, the outermost first.</summary>
    public EquatableArray<string> Containers { get; init; }

    public string Modifiers { get; init; } = "";

    public EquatableArray<MethodParameter> Parameters { get; init; }

    /// <summary>The type of its rows, or null if it returns a command.</summary>
    public RowType? Row { get; init; }
}

/// <summary>A C# type.</summary>
/// <param name="Name">Its full name, without a <c>?</c> at the end. See <see cref="TypeNames"/> for the types that are generated.</param>
/// <param name="IsNullable">Whether it has that <c>?</c>.</param>
/// <param name="IsOblivious">Whether it is a reference type in code that says nothing of null.</param>
internal sealed record CSharpType(string Name, bool IsNullable, bool IsOblivious)
{
    public bool TakesNull => IsNullable || IsOblivious;

    public string Spelling => Name + (IsNullable ? "?" : "");
}

/// <param name="Name">Its name, without an at sign.</param>
/// <param name="Modifiers">Words such as <c>this</c>, each with a space after it.</param>
/// <param name="Type">Its type.</param>
/// <param name="Item">The type of its items, if it is a collection.</param>
/// <param name="Location">Where its name stands.</param>
internal sealed record MethodParameter(string Name, string Modifiers, CSharpType Type, CSharpType? Item, SourceLocation Location);

/// <summary>A type that rows are read into.</summary>
/// <param name="Type">The type.</param>
/// <param name="Constructors">The ways to make one. A tuple has one, whose parameters are its elements.</param>
/// <param name="Members">What an initializer can set.</param>
/// <param name="IsTuple">Whether it is a tuple.</param>
internal sealed record RowType(
    CSharpType Type, EquatableArray<RowConstructor> Constructors, EquatableArray<Slot> Members, bool IsTuple = false);

internal sealed record RowConstructor(EquatableArray<Slot> Parameters, bool SetsRequiredMembers = false);

/// <summary>Something that a column can go into.</summary>
/// <param name="Name">Its name, which is empty for an element of a tuple that has none.</param>
/// <param name="Type">Its type.</param>
/// <param name="IsOptional">Whether it may go without a column.</param>
/// <param name="IsRequired">Whether it is a <c>required</c> member.</param>
internal sealed record Slot(string Name, CSharpType Type, bool IsOptional = false, bool IsRequired = false);
