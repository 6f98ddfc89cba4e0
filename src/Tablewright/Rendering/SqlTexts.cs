using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Tablewright.Rendering;

/// <summary>Keeps recent statement texts, so that a query that is built again makes no new string.</summary>
internal static class SqlTexts
{
    private const int Slots = 1024;
    private const int Longest = 2048;

    // A text simply replaces the one in its slot, which bounds the memory and needs no lock.
    private static readonly string?[] Recent = new string?[Slots];

    public static string Of(StringBuilder builder)
    {
        var chunks = builder.GetChunks();
        if (builder.Length > Longest || !chunks.MoveNext() || chunks.Current.Length < builder.Length)
        {
            return builder.ToString();
        }

        var text = chunks.Current.Span;
        var hash = (uint)text.Length;
        foreach (var part in MemoryMarshal.Cast<char, ulong>(text))
        {
            hash = BitOperations.Crc32C(hash, part);
        }

        ref var slot = ref Recent[hash % Slots];
        return slot is { } known && text.SequenceEqual(known) ? known : slot = new(text);
    }
}
