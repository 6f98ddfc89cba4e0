using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Dialects.Postgres.BuiltIns;

/// <summary>The engine's own types by their names in <c>pg_type</c>, and the way it prints any type.</summary>
internal static class PgTypes
{
    public static TypeRef Named(string builtIn) => new(BuiltInCatalog.TypeId(builtIn));

    public static bool Is(this TypeRef type, string builtIn) => !type.IsArray && type.Id == BuiltInCatalog.TypeId(builtIn);

    /// <summary>The type as <c>format_type</c> prints it with an empty search path.</summary>
    public static string Spell(ObjectStore store, TypeRef type)
    {
        if (store.Find(type.Id) is not { } item)
        {
            return "";
        }

        var spelling = item.SchemaId == BuiltInCatalog.SchemaId
            ? BuiltInCatalog.Spell(item.Name, type.Modifier ?? "")
            : $"{Identifiers.Quote(store.SchemaNameOf(item))}.{Identifiers.Quote(item.Name)}{type.Modifier}";
        return type.IsArray ? $"{spelling}[]" : spelling;
    }
}
