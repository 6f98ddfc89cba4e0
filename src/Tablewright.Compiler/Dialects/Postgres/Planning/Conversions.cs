using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

/// <summary>How the values of a column get from one type to another. Both types are of one store.</summary>
internal sealed class Conversions(PostgresShapes shapes)
{
    private static readonly string[] Integers = ["int2", "int4", "int8"];

    private readonly PostgresSession _session = new(new(CancellationToken.None), PostgresSession.Start with { Store = shapes.Store });

    /// <summary>Whether a value compares and prints alike in both, so that what uses it need not be bound anew.</summary>
    public static bool AreAlike(TypeRef before, TypeRef after) =>
        before.Plain == after.Plain || (Integers.Any(name => before.Is(name)) && Integers.Any(name => after.Is(name)));

    /// <summary>Whether each value of a type is the same value in another. The second type is of a later store.</summary>
    public static bool KeepsValues(ObjectStore start, TypeRef before, ObjectStore end, TypeRef after)
    {
        (before, after) = (BaseOf(start, before), BaseOf(end, after));
        var (from, to) = (start.Find(before.Id), end.Find(after.Id));
        var (given, wanted) = (NumbersOf(before), NumbersOf(after));
        if (from is null || to is null || before.IsArray != after.IsArray)
        {
            return from is null && to is null;
        }

        return (from, to) switch
        {
            (TypeObject { Kind: TypeKind.Enum } old, TypeObject { Kind: TypeKind.Enum } type) =>
                !old.Labels.Select(label => label.Text).Except(type.Labels.Select(label => label.Text)).Any(),
            _ when before.Id == after.Id => after.Modifier is null || before.Modifier == after.Modifier || Widens(from.Name, given, wanted),
            (RelationObject, RelationObject) => from.Name == to.Name,
            (TypeObject { Kind: TypeKind.Range or TypeKind.Multirange } old, TypeObject type) when old.Kind == type.Kind =>
                KeepsValues(start, old.Base, end, type.Base),
            (_, { Name: "text" or "varchar" or "citext" }) => after.Modifier is null,
            ({ Name: "int2" }, { Name: "int4" or "int8" or "float4" or "float8" }) => true,
            ({ Name: "int4" }, { Name: "int8" or "float8" }) => true,
            ({ Name: "int2" or "int4" or "int8" }, { Name: "numeric" }) => after.Modifier is null,
            _ => (from.Name, to.Name) is ("float4", "float8") or ("date", "timestamp") or ("bit", "varbit"),
        };
    }

    /// <summary>The SQL of a column's value in the new type, or null if the engine converts it by itself.</summary>
    /// <remarks>A cast names no length and no domain: that would cut a long value short, where storing it fails.</remarks>
    public string? Using(string column, TypeRef before, TypeRef after)
    {
        var (from, to) = (BaseOf(shapes.Store, before), BaseOf(shapes.Store, after));
        var isExtension = new[] { from, to }.Any(type => shapes.Store.Find(type.Id) is TypeObject { Kind: TypeKind.Extension });
        var isText = _session.Types.CategoryOf(to) == 'S';
        if (from.Plain == to.Plain || isText || (!isExtension && new Coercion(_session).IsAssignable(from, to)))
        {
            return null;
        }

        var type = shapes.Writer.TypeOf(to.Plain);
        return to.IsArray && !from.IsArray && from.Id == to.Id ? $"CASE WHEN {column} IS NOT NULL THEN ARRAY[{column}] END"
            : !isExtension && new Coercion(_session).IsCastable(from, to) ? $"{column}::{type}"
            : $"{column}::text::{type}";
    }

    /// <summary>Whether a cast is known, or the text of each value is one of the other type too.</summary>
    public bool IsKnown(TypeRef before, TypeRef after)
    {
        var (from, to) = (BaseOf(shapes.Store, before), BaseOf(shapes.Store, after));
        return (shapes.Store.Find(from.Id), shapes.Store.Find(to.Id)) switch
        {
            _ when from.Id == to.Id && to.IsArray => true,
            (TypeObject { Kind: TypeKind.Enum or TypeKind.Range or TypeKind.Multirange } old, TypeObject type) when old.Kind == type.Kind =>
                from.IsArray == to.IsArray,
            (RelationObject old, RelationObject type) =>
                old.Columns.Select(field => field.Name).SequenceEqual(type.Columns.Select(field => field.Name)),
            _ => new Coercion(_session).IsCastable(from, to),
        };
    }

    /// <summary>The type under any domains, those of an array's elements included.</summary>
    public static TypeRef BaseOf(ObjectStore store, TypeRef type) => store.Find(type.Id) is TypeObject { Kind: TypeKind.Domain } domain
        ? BaseOf(store, domain.Base with { IsArray = domain.Base.IsArray || type.IsArray })
        : type;

    private static List<int> NumbersOf(TypeRef type) =>
        [.. (type.Modifier ?? "").Trim('(', ')').Split(',').Select(Ascii.ToInteger).OfType<int>()];

    private static bool Widens(string type, List<int> before, List<int> after) => (type, before, after) switch
    {
        ("numeric", [var digits, var scale], [var newDigits, var newScale]) => newScale >= scale && newDigits - newScale >= digits - scale,
        (not "bit", [var length], [var newLength]) => newLength >= length,
        ("timestamp" or "timestamptz" or "time" or "timetz", [], [6]) => true,
        _ => false,
    };
}
