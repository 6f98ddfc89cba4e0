using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>The SQL types that the schemas have for one of the application's own C# types, such as a generated enum.</summary>
internal static class UsualTypes<T>
{
    private static readonly Lock Gate = new();
    private static (string Dialect, Lazy<SqlType<T>> Type)[] s_known = [];

    public static void Add(string dialect, Func<SqlType<T>> type)
    {
        lock (Gate)
        {
            s_known = [.. s_known, (dialect, new(type))];
        }
    }

    /// <summary>The type, if the dialect's schemas have one and no other.</summary>
    public static SqlType<T>? Find(Dialect dialect)
    {
        if (s_known.Length == 0)
        {
            // The library that declares the type may not have run yet.
            RuntimeHelpers.RunModuleConstructor((Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T)).Module.ModuleHandle);
        }

        SqlType<T>? found = null;
        foreach (var (name, known) in s_known)
        {
            if (!dialect.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase) || IsTranslated(known.Value))
            {
                continue;
            }

            if (found is not null && !found.IsSameAs(known.Value) && !Values.Unit.Agree(found.Unit, known.Value.Unit))
            {
                return null;
            }

            found ??= known.Value;
        }

        return found;
    }

    /// <summary>SQL translates such values to the usual type, which therefore cannot be their own.</summary>
    private static bool IsTranslated(SqlType type) => type.Unit?.ToUsual is { } translate && translate(Functions.Null) != Functions.Null;
}
