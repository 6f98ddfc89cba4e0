using System.Collections.Immutable;

namespace Tablewright.Compiler.Store;

/// <summary>An immutable index from keys to the ids of the objects that have them, in the order of their making.</summary>
internal readonly struct IdIndex<TKey>
    where TKey : notnull
{
    private readonly ImmutableDictionary<TKey, ImmutableSortedSet<int>> _ids;

    public IdIndex(IEqualityComparer<TKey> comparer) => _ids = ImmutableDictionary.Create<TKey, ImmutableSortedSet<int>>(comparer);

    private IdIndex(ImmutableDictionary<TKey, ImmutableSortedSet<int>> ids) => _ids = ids;

    public ImmutableSortedSet<int> this[TKey key] => _ids.TryGetValue(key, out var ids) ? ids : [];

    /// <summary>The index after the keys of one object have changed.</summary>
    public IdIndex<TKey> Change(int id, TKey[] before, TKey[] after)
    {
        // Most changes keep the keys at the start, if not all.
        var kept = 0;
        while (kept < before.Length && kept < after.Length && before[kept].Equals(after[kept]))
        {
            kept++;
        }

        var index = this;
        foreach (var key in kept == before.Length ? [] : before.Skip(kept).Except(after, _ids.KeyComparer))
        {
            index = index.With(key, index[key].Remove(id));
        }

        for (var i = kept; i < after.Length; i++)
        {
            index = index.With(after[i], index[after[i]].Add(id));
        }

        return index;
    }

    private IdIndex<TKey> With(TKey key, ImmutableSortedSet<int> ids) => new(ids.IsEmpty ? _ids.Remove(key) : _ids.SetItem(key, ids));
}
