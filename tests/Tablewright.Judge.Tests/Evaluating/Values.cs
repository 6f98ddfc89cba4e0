using System.Collections;
using System.Text;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>How values compare, and the logic of three values, in which null is unknown.</summary>
internal static class Values
{
    /// <summary>Whether they are one value to DISTINCT and GROUP BY, for which NULL is a value too.</summary>
    public static bool Same(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => left is null && right is null,
        (Answer, _) => false,
        (Array first, Array second) =>
            first.Length == second.Length && first.Cast<object?>().Zip(second.Cast<object?>(), Same).All(same => same),
        (Settings, _) => left.Equals(right),
        _ => Compare(left, right) == 0,
    };

    public static int Compare(object left, object right) => (left, right) switch
    {
        (string first, string second) => Compare(Encoding.UTF8.GetBytes(first), Encoding.UTF8.GetBytes(second)),
        (Caseless first, Caseless second) => string.Compare(first.Text, second.Text, StringComparison.OrdinalIgnoreCase),
        (byte[] first, byte[] second) => first.AsSpan().SequenceCompareTo(second),
        (OwnerId first, OwnerId second) => first.Value.CompareTo(second.Value),
        (Guid first, Guid second) => Compare(first.ToString(), second.ToString()),
        _ when left is Inexact || left.GetType() != right.GetType() => Numbers.Compare(left, right),
        _ => Comparer.Default.Compare(left, right),
    };

    public static bool? All(IEnumerable<bool?> truths) => truths.Aggregate((bool?)true, (all, next) => all & next);

    public static bool? Any(IEnumerable<bool?> truths) => truths.Aggregate((bool?)false, (any, next) => any | next);

    /// <summary>The items in groups of those with the same key, in the order in which the keys first come.</summary>
    public static List<List<T>> Group<T>(IEnumerable<T> items, Func<T, object?> keyOf)
    {
        List<(object? Key, List<T> Items)> groups = [];
        foreach (var item in items)
        {
            var key = keyOf(item);
            var index = groups.FindIndex(group => Same(group.Key, key));
            if (index < 0)
            {
                groups.Add((key, [item]));
            }
            else
            {
                groups[index].Items.Add(item);
            }
        }

        return groups.ConvertAll(group => group.Items);
    }

    public static List<T> Distinct<T>(IEnumerable<T> items) => Group(items, item => item).ConvertAll(group => group[0]);
}
