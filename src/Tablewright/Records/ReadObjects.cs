using System.Collections;
using System.Runtime.CompilerServices;

namespace Tablewright.Records;

/// <summary>
/// Remembers the text or bytes from which a converter has made an object. A record and its copy share such an object, so comparing
/// the two cannot show that it has been changed in place.
/// </summary>
internal static class ReadObjects
{
    private static readonly ConditionalWeakTable<object, Origin> Origins = [];

    /// <summary>A converter's function, which also notes where each object came from if that may be a document.</summary>
    public static Func<TStored, TValue> Remembering<TValue, TStored>(Func<TValue, TStored> toStored, Func<TStored, TValue> fromStored)
    {
        if (typeof(TValue).IsValueType || typeof(TValue) == typeof(string) || typeof(TStored).IsValueType)
        {
            return fromStored;
        }

        return stored =>
        {
            var value = fromStored(stored);
            if (value is not null)
            {
                Origins.AddOrUpdate(value, new Origin<TValue, TStored>(stored, toStored, fromStored));
            }

            return value;
        };
    }

    /// <summary>Whether storing the second value would change nothing in a column from which the first was read.</summary>
    public static bool AreEqual(object? before, object? after)
    {
        if (before is null || after is null
            || !Origins.TryGetValue(before, out var origin)
            || origin.Matches(before, after) is not { } matches)
        {
            return AreSame(before, after);
        }

        // The second record may be handed back as the stored one.
        if (matches)
        {
            Origins.TryAdd(after, origin);
        }

        return matches;
    }

    // Arrays compare by their items.
    private static bool AreSame(object? left, object? right) => StructuralComparisons.StructuralEqualityComparer.Equals(left, right);

    private abstract class Origin
    {
        /// <summary>Null if the stored forms cannot tell.</summary>
        public abstract bool? Matches(object read, object other);
    }

    private sealed class Origin<TValue, TStored>(TStored stored, Func<TValue, TStored> toStored, Func<TStored, TValue> fromStored) : Origin
    {
        /// <summary>Once it has been changed in place and perhaps saved, what it was read from says nothing of the row.</summary>
        private bool _isOutdated;

        public override bool? Matches(object read, object other)
        {
            // The engine may have respelled the text. A converter that encrypts never gives the same twice.
            var original = toStored(fromStored(stored));
            if (!AreSame(original, toStored(fromStored(stored))))
            {
                return null;
            }

            _isOutdated |= !AreSame(original, toStored((TValue)read));
            return !_isOutdated && (read == other || AreSame(original, toStored((TValue)other)));
        }
    }
}
