using Tablewright.Compiler.Dialects.Postgres.Planning;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Hazards;

/// <summary>When PostgreSQL can give a column another type without touching its rows.</summary>
internal static class Rewrites
{
    private const int MostSecondDigits = 6;

    public static bool IsNeeded(ObjectStore store, TypeRef before, TypeRef after)
    {
        if (before == after)
        {
            return false;
        }

        var (from, to) = (Conversions.BaseOf(store, before), Conversions.BaseOf(store, after));
        if (IsConstrained(store, after) || from.IsArray != to.IsArray)
        {
            return true;
        }

        if (from.IsArray)
        {
            return before.Id != after.Id || after.Modifier is not null;
        }

        var (old, name) = (store.Find(from.Id)?.Name, store.Find(to.Id)?.Name);
        if (from.Id != to.Id)
        {
            var isStoredAlike = (old, name) is ("varchar" or "xml" or "citext", "text") or ("text" or "xml" or "citext", "varchar")
                or ("text" or "varchar", "citext") or ("cidr", "inet") or ("bit", "varbit");
            return !isStoredAlike || to.Modifier is not null;
        }

        // The value of a domain does not carry the length of its base.
        var given = before.Id == from.Id ? NumbersOf(from) : [];
        return to.Modifier is not null && (name, given, NumbersOf(to)) switch
        {
            ("numeric", [var digits, var scale], [var newDigits, var newScale]) => newScale != scale || newDigits < digits,
            ("timestamp" or "timestamptz" or "time" or "timetz", _, [MostSecondDigits]) => false,
            ("varchar" or "varbit" or "timestamp" or "timestamptz" or "time" or "timetz", [var length], [var newLength]) =>
                newLength < length,
            _ => before.Id != from.Id || from.Modifier != to.Modifier,
        };
    }

    /// <summary>Whether it is a domain that each value has to be tested for.</summary>
    public static bool IsConstrained(ObjectStore store, TypeRef type) =>
        !type.IsArray && store.Find(type.Id) is TypeObject { Kind: TypeKind.Domain } domain
        && (domain.NotNullName is not null || store.DetailsOf<DomainCheckObject>(domain.Id).Count > 0 || IsConstrained(store, domain.Base));

    private static List<int> NumbersOf(TypeRef type) =>
        [.. (type.Modifier ?? "").Trim('(', ')').Split(',').Select(Ascii.ToInteger).OfType<int>()];
}
