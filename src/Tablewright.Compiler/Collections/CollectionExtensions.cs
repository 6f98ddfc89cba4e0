namespace Tablewright.Compiler.Collections;

/// <summary>Helpers for the immutable lists of the catalogs, and some that netstandard2.0 lacks.</summary>
internal static class CollectionExtensions
{
    public static TValue? Find<TKey, TValue>(this IReadOnlyDictionary<TKey, TValue> map, TKey key)
        where TKey : notnull
        where TValue : class => map.TryGetValue(key, out var value) ? value : null;

    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> map, TKey key)
        where TKey : notnull
        where TValue : new() => map.TryGetValue(key, out var value) ? value : map[key] = new();

    public static int IndexWhere<T>(this IReadOnlyList<T> items, Func<T, bool> match)
    {
        for (var i = 0; i < items.Count; i++)
        {
            if (match(items[i]))
            {
                return i;
            }
        }

        return -1;
    }

    public static IReadOnlyList<T> With<T>(this IReadOnlyList<T> items, int index, T item)
    {
        T[] copy = [.. items];
        copy[index] = item;
        return copy;
    }

    public static IEnumerable<T> NotNull<T>(this IEnumerable<T?> items)
        where T : class => items.OfType<T>();
}
